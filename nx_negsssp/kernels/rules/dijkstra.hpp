// Dijkstra's algorithm under a feasible potential. O(m log n).
//
// Labels stay in the graph's own costs: the potential only orders the search.
#pragma once

#include "base/heap.hpp"
#include "base/numbers.hpp"

namespace negsssp {

// What a search does with a node that leaves the heap, or with an edge that improves a label.
enum class Action { take, skip, stop };

// The visitor that takes everything. Another derives from it, and replaces what it needs.
struct DijkstraVisitor {
  Action on_settle(Index /*node*/) { return Action::take; }

  // It is called before the head's label is lowered.
  template <class T>
  Action on_relax(Index /*tail*/, Index /*edge*/, Index /*head*/, const T& /*label*/) {
    return Action::take;
  }
};

// Lowers labels from the nodes in the heap, whose keys are label - potential, until it is empty or
// the visitor stops the search. Returns the edges scanned.
template <RowView Graph, class Costs, class T, class Visitor>
Word continue_dijkstra(const Graph graph, const Costs costs, Column<T> potential, Column<T> labels,
                       NodeHeap<T>& heap, Visitor&& visitor, Monitor& monitor) {
  Word scanned = 0;
  while (!heap.empty()) {
    const Index u = heap.pop();
    const Action at_node = visitor.on_settle(u);
    if (at_node == Action::stop) {
      break;
    }
    if (at_node == Action::skip) {
      continue;
    }
    if (!heap.empty()) {
      prefetch(graph.heads + graph.begin(heap.top()));
      prefetch(costs.at(graph.begin(heap.top())));
    }
    const T from = labels[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const Index v = graph.heads[e];
      const T label = from + costs[e];
      if (!(label < labels[v])) {
        continue;
      }
      const Action at_edge = visitor.on_relax(u, e, v, label);
      if (at_edge == Action::stop) {
        return scanned;
      }
      if (at_edge == Action::take) {
        labels.set(v, label);
        heap.lower(v, label - potential[v]);
      }
    }
    scanned += graph.degree(u);
    monitor.tick(graph.degree(u) + 8);
  }
  return scanned;
}

// The whole search, with every labelled node as a start.
template <RowView Graph, class T>
Word dijkstra(const Graph graph, Column<T> costs, Column<T> potential, Column<T> labels,
              NodeHeap<T>& heap, Monitor& monitor) {
  const T unreached = labels.unreached();
  for (Index v = 0; v < graph.nodes; ++v) {
    if (labels[v] < unreached) {
      heap.lower(v, labels[v] - potential[v]);
    }
    monitor.tick();
  }
  return continue_dijkstra(graph, costs, potential, labels, heap, DijkstraVisitor{}, monitor);
}

}  // namespace negsssp
