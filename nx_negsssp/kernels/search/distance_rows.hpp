// Rows of a distance matrix, given a feasible potential.
#pragma once

#include "certificate/certificate.hpp"
#include "certificate/path_sums.hpp"
#include "search/bucket_search.hpp"
#include "search/dijkstra.hpp"

namespace negsssp {

enum class RowsOutcome { done, uncertified, overflow };

// One certified search from each source, with the scratch space shared between them.
// `shift` carries the width of the buckets from call to call, or `none`. It only affects the time.
template <class T>
RowsOutcome distance_rows(Rows graph, Column<T> costs, Column<T> potential, const double* weights,
                          Indices sources, double* distances, Index* parents, Word& shift,
                          Monitor& monitor) {
  monitor.keep_to_one_thread();  // The caller shares out the sources instead.
  const std::size_t n = graph.nodes;
  Buffer<Word> storage(n * costs.limbs);
  const Column<T> labels{storage.data(), costs.limbs};
  NodeHeap<T> heap(graph.nodes);
  BucketSearch<T> buckets(graph, costs, potential, labels);
  TightEdges edges(graph);
  Certifier tree;
  for (std::size_t row = 0; row < sources.size(); ++row) {
    const Indices source = sources.subspan(row, 1);
    start_labels(labels, n, source, monitor);
    if (shift == none || !buckets.run(sources[row], shift, monitor)) {
      dijkstra(graph, costs, potential, labels, heap, monitor);
      shift = shift == none ? buckets.fitting_shift(sources[row]) : none;
    }
    edges.list(costs, labels, monitor);
    if (!tree.check(graph, edges, labels, source, monitor)) {
      return RowsOutcome::uncertified;
    }
    const Forest forest{tree.order, tree.parent, tree.via};
    if (!sum_floats(forest, weights, {distances + row * n, n}, monitor)) {
      return RowsOutcome::overflow;
    }
    if (parents) {
      std::copy_n(tree.parent.data(), n, parents + row * n);
    }
  }
  return RowsOutcome::done;
}

}  // namespace negsssp
