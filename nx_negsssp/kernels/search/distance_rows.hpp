// Rows of a distance matrix, given a feasible potential.
#pragma once

#include "search/bucket_search.hpp"
#include "certificate/certificate.hpp"
#include "search/dijkstra.hpp"
#include "certificate/path_sums.hpp"

namespace negsssp {

enum class RowsOutcome { done, uncertified, overflow };

// One certified search from each source, with the scratch space shared between them.
// `shift` carries the width of the buckets from call to call, or `none`. It only affects the time.
template <class T>
RowsOutcome distance_rows(Rows graph, Column<T> costs, Column<T> potential, const double* weights,
                          Indices sources, double* distances, Index* parents, Word& shift,
                          Pulse& pulse) {
  const std::size_t n = graph.nodes;
  Buffer<Word> storage(n * costs.limbs);
  const Column<T> labels{storage.data(), costs.limbs};
  NodeHeap<T> heap(graph.nodes);
  BucketSearch<T> buckets(graph, costs, potential, labels);
  TightEdges edges;
  Certifier tree;
  for (std::size_t row = 0; row < sources.size(); ++row) {
    const Indices source = sources.subspan(row, 1);
    start_labels(labels, n, source, pulse);
    const bool done = shift != none && buckets.run(sources[row], shift, pulse);
    if (!done) {
      dijkstra(graph, costs, potential, labels, heap, pulse);
      shift = shift == none ? buckets.fitting_shift(sources[row]) : none;
    }
    const Indices likely_order = done ? Indices(buckets.order) : Indices();
    edges.list(graph, costs, labels, pulse);
    if (!tree.check(graph, edges, labels, source, likely_order, pulse)) {
      return RowsOutcome::uncertified;
    }
    const Forest forest{tree.order, tree.parent, tree.via};
    if (!sum_floats(forest, weights, {distances + row * n, n}, pulse)) return RowsOutcome::overflow;
    if (parents) std::copy_n(tree.parent.data(), n, parents + row * n);
  }
  return RowsOutcome::done;
}

}  // namespace negsssp
