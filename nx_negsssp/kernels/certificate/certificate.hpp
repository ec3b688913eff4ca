// The check on every set of distances, and the tree that it leaves behind. O(n + m).
#pragma once

#include <optional>

#include "certificate/tight_rows.hpp"

namespace negsssp {

// Paths with the fewest edges, then first in adjacency order, whoever computed the labels.
class Certifier {
 public:
  Buffer<Index> order;        // the reached nodes, each after its parent
  Buffer<Index> parent, via;  // by node: `none` at roots and at unreached nodes

  // True if the labels are the distances from `sources`: none of those is above zero, no edge
  // improves a label, and tight edges lead from sources at zero to every labelled node.
  // `edges` must have been listed for these labels. `likely_order` may hold the order of a similar
  // tree. It saves time, and is not trusted.
  template <class T>
  bool check(Rows graph, const TightEdges& edges, Column<T> labels, Indices sources,
             Indices likely_order, Pulse& pulse) {
    if (!edges.settled()) return false;
    const Index labelled = edges.labelled();
    order.clear();
    order.reserve(labelled + std::size_t{TightRows::stride});
    seen_.assign(graph.nodes, Seen::no);
    const T zero = labels.number(0);
    for (const Index s : sources) {
      if (zero < labels[s]) return false;
      if (labels[s] == zero && seen_[s] == Seen::no) seen_[s] = Seen::yes, order.push_back(s);
    }
    parent.resize(graph.nodes), via.resize(graph.nodes);
    const bool scattered = graph.scattered();
    if (edges.count() > labelled - count_of(order)) {
      settle_ties(graph, edges, scattered, pulse);
      return count_of(order) == labelled;
    }
    // With no tight edge to spare, each must be in the tree, and it remains to order the nodes.
    // On a scattered graph the cache misses of a search overlap, and those of a climb do not.
    std::optional<TightRows> rows;
    if (scattered && edges.in_order) rows.emplace(graph, edges, pulse);
    auto record = [&](Index Edge::* field, Buffer<Index>& by_node, Pulse& beat) {
      std::ranges::fill(by_node, none);
      for (const int part : {0, 1}) {
        const std::span<const Edge> tight = edges.halves[part].tight;
        auto put_at = [&](auto head) { put(tight, field, head, by_node, scattered, beat); };
        if (rows) put_at([heads = rows->heads(part)](std::size_t i) { return heads[i]; });
        else put_at([heads = graph.heads, tight](std::size_t i) { return heads[tight[i].number]; });
      }
    };
    bool rooted = true;
    in_halves(labelled, pulse, [&](int half, Pulse& beat) {
      if (half == 0 && rows) return rows->search(order, beat);
      if (half == 0 || rows) record(&Edge::tail, parent, beat);
      if (half == 0) rooted = climb_to_roots(likely_order, labelled, beat);
      else record(&Edge::number, via, beat);
    });
    return rooted && count_of(order) == labelled;
  }

 private:
  enum class Seen : std::uint8_t { no, climbing, yes };
  using Edge = TightEdges::Edge;
  struct Range {
    Index first, end;
  };
  struct Step {
    Index head, number;
  };

  void settle_ties(Rows graph, const TightEdges& edges, bool scattered, Pulse& pulse) {
    list_steps(graph, edges, pulse);
    search_breadth_first(edges.labelled(), pulse);
    auto head = [found = Indices(order).last(chosen_.size())](std::size_t i) { return found[i]; };
    in_halves(std::ssize(order), pulse, [&](int half, Pulse& beat) {
      Buffer<Index>& by_node = half ? via : parent;
      std::ranges::fill(by_node, none);
      put(chosen_, half ? &Edge::number : &Edge::tail, head, by_node, scattered, beat);
    });
  }

  void list_steps(Rows graph, const TightEdges& edges, Pulse& pulse) {
    ranges_.resize(graph.nodes);
    steps_.resize(edges.count() + std::size_t{1});
    steps_[0] = {0, 0};  // An empty range points here.
    Range* const ranges = ranges_.data();
    Step* const steps = steps_.data();
    in_halves(edges.count(), pulse, [&](int half, Pulse& beat) {
      const auto [first, last] = half_of(graph, half);
      std::fill(ranges + first, ranges + last, Range{0, 0});
      Index at = half ? count_of(edges.halves[0].tight) : 0, row = at, last_tail = none;
      for (const auto [u, e] : edges.halves[half].tight) {
        row = u == last_tail ? row : at, last_tail = u;
        steps[at] = {graph.heads[e], e};
        ranges[u] = {row, ++at};
        beat.tick();
      }
    });
  }

  // From the roots along tight edges. It notes the edge by which it finds each node.
  void search_breadth_first(Index labelled, Pulse& pulse) {
    const Range* const ranges = ranges_.data();
    const Step* const steps = steps_.data();
    const Index roots = count_of(order);
    order.resize(labelled);
    chosen_.resize(labelled);
    Index* const listed = order.data();
    Edge* const chosen = chosen_.data();
    Seen* const seen = seen_.data();
    Index count = roots;
    for (Index i = 0; i < count; ++i) {
      if (i < count - 48) {
        prefetch(ranges + listed[i + 48]);
        prefetch(steps + ranges[listed[i + 24]].first);
        prefetch(seen + steps[ranges[listed[i + 8]].first].head);
      }
      const Index u = listed[i];
      const auto [first, end] = ranges[u];
      for (Index t = first; t < end; ++t) {
        const auto [v, e] = steps[t];
        if (seen[v] == Seen::yes) continue;
        chosen[count - roots] = {u, e};
        seen[v] = Seen::yes, listed[count++] = v;
      }
      pulse.tick(end - first + 4);
    }
    order.resize(count);
    chosen_.resize(count - roots);
  }

  // Puts one field of each edge at the place of its head.
  template <class Head>
  static void put(std::span<const Edge> edges, Index Edge::* field, Head head,
                  Buffer<Index>& by_node, bool scattered, Pulse& pulse) {
    auto put_some = [=, result = by_node.data()](std::size_t first, std::size_t end) {
      const bool fetch = scattered && end + 32 < edges.size();
      for (std::size_t i = first; i < end; ++i) {
        if (fetch) prefetch(result + head(i + 32));
        result[head(i)] = edges[i].*field;
      }
    };
    in_steps(0, edges.size(), pulse, put_some);
  }

  // Climbs from every node to a root. Taken by number, they mostly read memory in order, and so
  // do sums along the result.
  bool climb_to_roots(Indices likely_order, Index labelled, Pulse& pulse) {
    const Index* const above = parent.data();
    Seen* const seen = seen_.data();
    Index count = count_of(order);
    order.resize(labelled);
    Index* const listed = order.data();
    bool rooted = true;
    auto climb_from = [&](std::size_t nodes, auto node) {
      in_steps(0, nodes, pulse, [&, above, seen, listed](std::size_t first, std::size_t end) {
        Index* next = listed + count;
        for (std::size_t i = first; i < end && rooted; ++i) {
          const Index v = node(i), u = above[v];
          if (seen[v] == Seen::yes || u == none) continue;
          if (seen[u] == Seen::yes) [[likely]] {
            seen[v] = Seen::yes, *next++ = v;
          } else if (Index* const after = climb(v, next, pulse)) {
            next = after;
          } else {
            rooted = false;
          }
        }
        count = static_cast<Index>(next - listed);
      });
    };
    climb_from(likely_order.size(), [=](std::size_t i) { return likely_order[i]; });
    auto by_number = [](std::size_t v) { return static_cast<Index>(v); };
    if (count < labelled) climb_from(parent.size(), by_number);
    order.resize(count);
    return rooted;
  }

  // Lists v and those above it that are not yet listed, from the top. Null if no root is there.
  Index* climb(Index v, Index* const first, Pulse& pulse) {
    const Index* const above = parent.data();
    Seen* const seen = seen_.data();
    Index* end = first;
    for (; seen[v] != Seen::yes; v = above[v], pulse.tick()) {
      if (seen[v] == Seen::climbing || above[v] == none) return nullptr;
      seen[v] = Seen::climbing, *end++ = v;
    }
    std::reverse(first, end);
    for (const Index u : Indices(first, end)) seen[u] = Seen::yes;
    return end;
  }

  Buffer<Seen> seen_;
  Buffer<Range> ranges_;  // by node, where its tight edges are among the steps
  Buffer<Step> steps_;
  Buffer<Edge> chosen_;  // among ties, the edge to each node of `order` after the roots
};

}  // namespace negsssp
