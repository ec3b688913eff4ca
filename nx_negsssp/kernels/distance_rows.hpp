// Rows of a distance matrix, given a feasible potential.
#pragma once

#include "certificate.hpp"
#include "dijkstra.hpp"
#include "path_sums.hpp"

namespace negsssp {

enum class RowsOutcome { done, uncertified, overflow };

// One certified search from each source, with the scratch space shared between them.
template <class T>
RowsOutcome distance_rows(Rows graph, Column<T> costs, Column<T> potential, const double* weights,
                          Indices sources, double* distances, Index* parents, Pulse& pulse) {
  const std::size_t n = graph.nodes;
  Buffer<Word> storage(n * costs.limbs);
  const Column<T> labels{storage.data(), costs.limbs};
  const T unreached = labels.unreached();
  NodeHeap<T> heap(graph.nodes);
  Certifier tree;
  for (std::size_t row = 0; row < sources.size(); ++row) {
    for (std::size_t v = 0; v < n; ++v) labels.set(v, unreached);
    labels.set(sources[row], labels.number(0));
    dijkstra(graph, costs, potential, labels, heap, pulse);
    if (!tree.check(graph, costs, labels, sources.subspan(row, 1), {}, pulse)) {
      return RowsOutcome::uncertified;
    }
    const Forest forest{tree.order, tree.parent, tree.via};
    if (!sum_floats(forest, weights, {distances + row * n, n}, pulse)) return RowsOutcome::overflow;
    if (parents) std::copy_n(tree.parent.data(), n, parents + row * n);
  }
  return RowsOutcome::done;
}

}  // namespace negsssp
