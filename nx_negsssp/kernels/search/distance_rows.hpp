// Rows of a distance matrix, given a feasible potential.
#pragma once

#include "certificate/certified_forest.hpp"
#include "rules/dijkstra.hpp"
#include "search/bucket_search.hpp"

namespace negsssp {

// Some sources, and where their rows go.
struct RowBlock {
  Indices sources;
  double* distances;
  Index* parents;  // null if they are not wanted
};

// One certified search from each source, with the scratch space shared between them.
// `shift` is the width of the buckets as the last call returned it, or `none`. It only affects the
// time.
template <class T>
Word distance_rows(Rows graph, Column<T> costs, Column<T> potential, const double* weights,
                   RowBlock block, Word shift, Monitor& monitor) {
  monitor.keep_to_one_thread();  // The caller shares out the sources instead.
  const std::size_t n = graph.nodes;
  Buffer<Word> storage(n * costs.limbs);
  const Column<T> labels{storage.data(), costs.limbs};
  NodeHeap<T> heap(graph.nodes);
  BucketSearch<T> buckets(graph, costs, potential, labels);
  TightEdges edges(graph);
  CertifiedForest forest;
  for (std::size_t row = 0; row < block.sources.size(); ++row) {
    const Index source = block.sources[row];
    start_labels(labels, n, {&source, 1}, monitor);
    if (shift == none || !buckets.run(source, shift, monitor)) {
      dijkstra(graph, costs, potential, labels, heap, monitor);
      shift = shift == none ? buckets.fitting_shift(source) : none;
    }
    edges.list(costs, labels, monitor);
    forest.certify(graph, edges, labels, {&source, 1}, monitor);
    sum_floats(forest.view(), weights, {block.distances + row * n, n}, SumOrder::from_root,
               monitor);
    if (block.parents) {
      std::copy_n(forest.parent.data(), n, block.parents + row * n);
    }
  }
  return shift;
}

}  // namespace negsssp
