// Plain Bellman-Ford sweeps, with no tree: the scan engine's start on a scattered graph.
//
// Paths there are mostly short, so the tree saves few scans and costs more in cache misses than
// they do. Without the sweeps, a query on the sparse family is 1.7 times slower.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// Whether the graph is large, and by a sample its edges lead far across the nodes.
inline bool scattered(Rows graph) {
  if (!graph.large()) {
    return false;
  }
  int distant = 0;
  for (Word step = graph.nodes / 32, at = step / 2; at < graph.nodes; at += step) {
    const Index u = static_cast<Index>(at);
    const Index degree = graph.degree(u);
    distant += degree > 0 && std::abs(graph.heads[graph.begin(u) + degree / 2] - u) > 4096;
  }
  return distant > 4;
}

// What the sweeps have scanned. They cannot find a cycle, so they stop within 32 sweeps, 5n nodes
// and 5m edges.
struct SweepWork {
  int sweeps = 0;
  Word nodes = 0;
  Word edges = 0;

  bool allows_another(Rows graph) const {
    return sweeps < 32 && nodes < 4 * Word{graph.nodes} && edges < 4 * Word{graph.edges()};
  }
};

// Lists the due nodes from `first` up to `end`, without a branch, and returns their count.
inline Index list_due(const std::uint8_t* due, Index first, Index end, Index* listed) {
  Index count = 0;
  for (Index u = first; u < end; ++u) {
    listed[count] = u;
    count += due[u];
  }
  return count;
}

// Scans the nodes that are `due` by number, again and again, and returns the edges read. It may
// leave some due.
template <class T>
Word bellman_ford_sweeps(Rows graph, Column<T> costs, Column<T> labels, std::uint8_t* due,
                         Monitor& monitor) {
  // Offers wait in a batch while their heads' labels are fetched, and are then taken together.
  constexpr Index batch = 128;
  constexpr Index block = 4096;
  T offers[batch];
  Index heads[batch];
  Index waiting = 0;
  Index listed[block];
  auto take_offers = [&] {
    for (Index i = 0, count = std::exchange(waiting, 0); i < count; ++i) {
      const Index v = heads[i];
      const T known = labels[v];
      due[v] |= offers[i] < known;
      labels.set(v, std::min(offers[i], known));
    }
  };
  SweepWork done;
  for (; done.allows_another(graph); ++done.sweeps) {
    for (Index u = 0; (u = next_marked(due, u, graph.nodes)) < graph.nodes;) {
      const Index first = u;
      u += std::min(block, graph.nodes - u);
      const Index count = list_due(due, first, u, listed);
      for (Index i = 0; i < count; ++i) {
        if (i + 8 < count) {
          prefetch_row(graph, costs, listed[i + 8]);
        }
        const Index tail = listed[i];
        const T from = labels[tail];
        due[tail] = false;
        for (Index e = graph.begin(tail), end = graph.end(tail); e < end; ++e) {
          const Index v = graph.heads[e];
          heads[waiting] = v;
          prefetch(labels.at(v));
          prefetch(due + v);
          offers[waiting] = from + costs[e];
          if (++waiting == batch) {
            take_offers();
          }
        }
        done.edges += graph.degree(tail);
        monitor.tick(graph.degree(tail) + 1);
      }
      take_offers();
      done.nodes += count;
    }
  }
  return done.edges;
}

}  // namespace negsssp
