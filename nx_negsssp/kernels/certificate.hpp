// The check on every set of distances, and the tree that it leaves behind. O(n + m).
#pragma once

#include "numbers.hpp"
#include "parallel.hpp"

namespace negsssp {

// Paths with the fewest edges, then first in adjacency order, whoever computed the labels.
class Certifier {
 public:
  Buffer<Index> order;        // the reached nodes, each after its parent
  Buffer<Index> parent, via;  // by node: `none` at roots and at unreached nodes

  // True if the labels are the distances from `sources`: none of those is above zero, no edge
  // improves a label, and tight edges lead from sources at zero to every labelled node.
  // `likely_order` may hold the order of a similar tree. It saves time, and is not trusted.
  template <class T>
  bool check(Rows graph, Column<T> costs, Column<T> labels, Indices sources, Indices likely_order,
             Pulse& pulse) {
    tight_.resize(graph.edges());
    Half halves[2];
    in_halves(graph.edges(), pulse, [&](int half, Pulse& beat) {
      halves[half] = list_tight(graph, costs, labels, half, beat);
    });
    if (halves[0].improves || halves[1].improves) return false;
    const Index labelled = halves[0].labelled + halves[1].labelled;

    order.clear();
    order.reserve(labelled);
    parent.assign(graph.nodes, none);
    via.assign(graph.nodes, none);
    seen_.assign(graph.nodes, Seen::no);
    const T zero = labels.number(0);
    for (const Index s : sources) {
      if (zero < labels[s]) return false;
      if (labels[s] == zero && seen_[s] == Seen::no) seen_[s] = Seen::yes, order.push_back(s);
    }
    if (halves[0].tight.size() + halves[1].tight.size() + order.size() > std::size_t(labelled)) {
      search_among_ties(graph, halves, pulse);
    } else if (!link_without_ties(graph, halves, likely_order, labelled, pulse)) {
      return false;
    }
    return count_of(order) == labelled;
  }

 private:
  enum class Seen : std::uint8_t { no, climbing, yes };
  struct Edge {
    Index node, number;  // `node` is listed as the tail
  };
  struct Range {
    Index first, end;
  };
  struct Half {
    std::span<Edge> tight;
    Index labelled;
    bool improves;
  };

  // Lists the tight edges of half of the graph, from the place of its first edge. In a short row
  // it does not branch on an edge: the outcomes are random.
  template <class T>
  Half list_tight(Rows graph, Column<T> costs, Column<T> labels, int half, Pulse& pulse) {
    const auto [first, last] = half_of(graph, half);
    const T unreached = labels.unreached();
    Edge* tight = tight_.data();
    Index labelled = 0, at = graph.begin(first);
    const Index far_apart_until = graph.nodes > (1 << 15) ? graph.edges() - 32 : 0;
    bool improves = false;
    for (Index u = first; u < last; ++u) {
      const T from = labels[u];
      pulse.tick(graph.degree(u) + 1);
      if (from == unreached) continue;
      ++labelled;
      const bool far_apart = graph.end(u) < far_apart_until;
      auto list_row = [&](auto few_tight) {
        for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
          if (far_apart) prefetch(labels.at(graph.heads[e + 32]));
          const T label = from + costs[e], known = labels[graph.heads[e]];
          if (few_tight && known < label) [[likely]]
            continue;
          improves |= label < known;
          tight[at] = {u, e};
          at += !(known < label);
        }
      };
      graph.degree(u) > 32 ? list_row(std::true_type{}) : list_row(std::false_type{});
    }
    return {{tight + graph.begin(first), tight + at}, labelled, improves};
  }

  // Breadth first from the roots, which settles the ties.
  void search_among_ties(Rows graph, std::span<const Half> halves, Pulse& pulse) {
    // Each node's tight edges become a range of the list, and each edge's tail gives way to its
    // head.
    ranges_.assign(graph.nodes, {0, 0});
    for (const Half& half : halves) {
      for (Edge& edge : half.tight) {
        Range& range = ranges_[edge.node];
        const auto at = static_cast<Index>(&edge - tight_.data());
        range = {range.end ? range.first : at, at + 1};
        edge.node = graph.heads[edge.number];
        pulse.tick();
      }
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i + 16 < order.size()) {
        prefetch(&ranges_[order[i + 16]]);
        prefetch(tight_.data() + ranges_[order[i + 8]].first);
      }
      const Index u = order[i];
      const auto [first, end] = ranges_[u];
      for (Index t = first; t < end; ++t) {
        const auto [v, e] = tight_[t];
        if (seen_[v] == Seen::yes) continue;
        seen_[v] = Seen::yes, parent[v] = u, via[v] = e;
        order.push_back(v);
      }
      pulse.tick(end - first + 4);
    }
  }

  // With no tight edge to spare, each must be in the tree. It remains to climb from every node to
  // a root. Taken by number, they mostly read memory in order, and so do sums along the result.
  bool link_without_ties(Rows graph, std::span<const Half> halves, Indices likely_order,
                         Index labelled, Pulse& pulse) {
    Index *const above = parent.data(), *const edge = via.data();
    for (const Half& half : halves) {
      for (const auto [u, e] : half.tight) {
        above[graph.heads[e]] = u, edge[graph.heads[e]] = e, pulse.tick();
      }
    }
    Seen* const seen = seen_.data();
    Index count = count_of(order);
    order.resize(labelled);
    Index* const listed = order.data();
    auto climb = [&](Index v) {
      pulse.tick();
      if (seen[v] == Seen::yes || above[v] == none) return true;
      if (seen[above[v]] == Seen::yes) return seen[v] = Seen::yes, listed[count++] = v, true;
      const Index foot = count;
      for (Index u = v; seen[u] != Seen::yes; u = above[u], pulse.tick()) {
        if (seen[u] == Seen::climbing || above[u] == none) return false;
        seen[u] = Seen::climbing, listed[count++] = u;
      }
      std::reverse(listed + foot, listed + count);
      for (Index i = foot; i < count; ++i) seen[listed[i]] = Seen::yes;
      return true;
    };
    for (const Index v : likely_order) {
      if (!climb(v)) return false;
    }
    for (Index v = 0, nodes = count_of(parent); v < nodes && count < labelled; ++v) {
      if (v + 16 < nodes) prefetch(above + std::max(above[v + 16], 0));
      if (!climb(v)) return false;
    }
    order.resize(count);
    return true;
  }

  Buffer<Edge> tight_;
  Buffer<Range> ranges_;  // by node, where its tight edges are listed
  Buffer<Seen> seen_;
};

}  // namespace negsssp
