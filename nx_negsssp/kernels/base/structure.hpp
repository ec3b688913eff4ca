// Kernels on a graph's shape alone: grouping, subgraphs, reachability and components. All linear.
#pragma once

#include <numeric>
#include <optional>
#include <unordered_map>

#include "base/support.hpp"

namespace negsssp {

// A graph made of another's edges: edge i here is edge `edges[i]` there.
struct Subgraph {
  Buffer<Index> offsets;
  Buffer<Index> heads;
  Buffer<Index> edges;

  Subgraph() : offsets(1, 0) {}
  void add(Index head, Index edge) {
    heads.push_back(head);
    edges.push_back(edge);
  }
  void end_row() { offsets.push_back(count_of(heads)); }
};

// Groups an edge list by tail, keeping its order within each row. Without fetching ahead,
// `from_edges` on the sparse family is twice as slow.
inline Subgraph group_by_tail(Index nodes, Indices tails, Indices heads, Monitor& monitor) {
  Subgraph graph;
  graph.offsets.assign(nodes + std::size_t{2}, 0);
  Index* next = graph.offsets.data() + 1;  // Filling each row moves its start to its end.
  for (const Index u : tails) {
    ++next[u + 1];
    monitor.tick();
  }
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  graph.heads.resize(tails.size());
  graph.edges.resize(tails.size());
  const Index fetch_until = nodes >= many_nodes ? count_of(tails) - 32 : 0;
  for (Index e = 0; e < count_of(tails); ++e) {
    if (e < fetch_until) {
      prefetch(next + tails[e + 32]);
      const Index coming = next[tails[e + 16]];
      prefetch(&graph.heads[coming]);
      prefetch(&graph.edges[coming]);
    }
    const Index place = next[tails[e]]++;
    graph.heads[place] = heads[e];
    graph.edges[place] = e;
    monitor.tick();
  }
  graph.offsets.pop_back();
  return graph;
}

// The same nodes, and the edges for which keep(tail, edge) holds.
template <class Predicate>
Subgraph filter_edges(Rows graph, Predicate keep, Monitor& monitor) {
  Subgraph kept;
  kept.offsets.reserve(graph.nodes + std::size_t{1});
  kept.heads.reserve(graph.edges());
  kept.edges.reserve(graph.edges());
  for (Index u = 0; u < graph.nodes; ++u) {
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      if (keep(u, e)) {
        kept.add(graph.heads[e], e);
      }
    }
    kept.end_row();
    monitor.tick(graph.degree(u) + 1);
  }
  return kept;
}

struct Located {
  Buffer<Index> places;  // in rising order
  Buffer<Index> which;   // for each place, which of the wanted ids is there
};

// Where in `ids` a few `wanted` ids are, all below `count`. Of equal wanted ids the last counts.
inline Located locate(Indices ids, Indices wanted, Index count, Monitor& monitor) {
  Buffer<std::uint32_t> is_wanted(count / 32 + 1, 0);  // As bits, to stay in the cache.
  std::unordered_map<Index, Index> rank;
  for (Index i = 0; i < count_of(wanted); ++i) {
    is_wanted[wanted[i] / 32] |= 1u << wanted[i] % 32;
    rank[wanted[i]] = i;
    monitor.tick(16);
  }
  Buffer<Index> places;
  Buffer<Index> which;
  auto test = [mask = is_wanted.data()](std::uint32_t id) { return mask[id / 32] >> id % 32 & 1; };
  for (auto at = ids.begin(); (at = std::find_if(at, ids.end(), test)) != ids.end(); ++at) {
    places.push_back(static_cast<Index>(at - ids.begin()));
    which.push_back(rank[*at]);
    monitor.tick(16);
  }
  return {std::move(places), std::move(which)};
}

// Marks in `seen` what `starts` reach, and returns it in breadth-first order. Nodes marked before
// are not entered.
inline Buffer<Index> mark_reached(Rows graph, Indices starts, bool* seen, Monitor& monitor) {
  Buffer<Index> queue;
  auto visit = [&](Index v) {
    if (!seen[v]) {
      seen[v] = true;
      queue.push_back(v);
    }
  };
  for (const Index s : starts) {
    visit(s);
  }
  for (std::size_t i = 0; i < queue.size() && count_of(queue) < graph.nodes; ++i) {
    const Index u = queue[i];
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      visit(graph.heads[e]);
    }
    monitor.tick(graph.degree(u) + 4);
  }
  return queue;
}

// What `starts` reach, renumbered in order of discovery, or nothing if that has more than `limit`
// edges. Its cost does not depend on the size of the graph.
inline std::optional<Subgraph> small_reach(Rows graph, Indices starts, Word limit,
                                           Buffer<Index>& nodes, Monitor& monitor) {
  std::unordered_map<Index, Index> numbers;
  auto number = [&](Index v) {
    const auto [entry, fresh] = numbers.try_emplace(v, count_of(nodes));
    if (fresh) {
      nodes.push_back(v);
    }
    monitor.tick(16);
    return entry->second;
  };
  if (count_of(starts) > limit) {
    return std::nullopt;
  }
  for (const Index s : starts) {
    number(s);
  }
  Subgraph part;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Index u = nodes[i];
    limit -= graph.degree(u);
    if (limit < 0) {
      return std::nullopt;
    }
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      part.add(number(graph.heads[e]), e);
    }
    part.end_row();
  }
  return part;
}

// Tarjan's strong components. Every edge leads to a component of the same or a lower number.
inline Buffer<Index> strong_components(Rows graph, Monitor& monitor) {
  struct Frame {
    Index node;
    Index edge;
    Index low;
  };
  Buffer<Index> component(graph.nodes, none);
  Buffer<Index> place(graph.nodes, none);
  Buffer<Index> open;
  Buffer<Frame> stack;
  Index components = 0;
  auto enter = [&](Index v) {
    place[v] = count_of(open);
    open.push_back(v);
    stack.push_back({v, graph.begin(v), place[v]});
  };
  for (Index start = 0; start < graph.nodes; ++start) {
    if (place[start] == none) {
      enter(start);
    }
    while (!stack.empty()) {
      monitor.tick(2);
      Frame& top = stack.back();
      if (top.edge < graph.end(top.node)) {
        const Index v = graph.heads[top.edge++];
        if (place[v] == none) {
          enter(v);
        } else if (component[v] == none) {
          top.low = std::min(top.low, place[v]);
        }
        continue;
      }
      const Frame done = top;
      stack.pop_back();
      if (done.low == place[done.node]) {
        for (; count_of(open) > done.low; open.pop_back()) {
          component[open.back()] = components;
        }
        ++components;
      } else {
        stack.back().low = std::min(stack.back().low, done.low);
      }
    }
  }
  return component;
}

}  // namespace negsssp
