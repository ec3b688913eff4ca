// Dijkstra's algorithm under a feasible potential. O(m log n).
#pragma once

#include "base/heap.hpp"
#include "base/numbers.hpp"

namespace negsssp {

// Lowers `labels` until no edge improves one, and returns the edges scanned. Every labelled node
// is a start. Labels stay in the graph's own costs: the potential only orders the search.
template <class T>
Word dijkstra(Rows graph, Column<T> costs, Column<T> potential, Column<T> labels, NodeHeap<T>& heap,
              Monitor& monitor) {
  const T unreached = labels.unreached();
  for (Index v = 0; v < graph.nodes; ++v) {
    if (labels[v] < unreached) {
      heap.lower(v, labels[v] - potential[v]);
    }
    monitor.tick();
  }
  Word scanned = 0;
  while (!heap.empty()) {
    const Index u = heap.pop();
    if (!heap.empty()) {
      prefetch(graph.heads + graph.begin(heap.top()));
      prefetch(costs.at(graph.begin(heap.top())));
    }
    const T from = labels[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const Index v = graph.heads[e];
      const T label = from + costs[e];
      if (label < labels[v]) {
        labels.set(v, label);
        heap.lower(v, label - potential[v]);
      }
    }
    scanned += graph.degree(u);
    monitor.tick(graph.degree(u) + 8);
  }
  return scanned;
}

}  // namespace negsssp
