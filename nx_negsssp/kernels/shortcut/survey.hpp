// Passes over every edge that show how far some labels are from a feasible potential.
#pragma once

#include "edges.hpp"

namespace negsssp {

// For each node, the least label that it could have without improving one along its row. That is
// -infinite if the row is empty.
inline Buffer<Word> least_idle_labels(WeightedRows graph, const Word* labels, Monitor& monitor) {
  Buffer<Word> least(graph.nodes);
  for (Index u = 0; u < graph.nodes; ++u) {
    Word needed = -infinite;
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      needed = std::max(needed, labels[graph.heads[e]] - graph.weights[e]);
    }
    least[u] = needed;
    monitor.tick(graph.degree(u) + 1);
  }
  return least;
}

// The edges that are tight or improve a label, each with its reduced weight. An edge into v is
// written as one into leaves_from[v].
inline OwnedRows admissible_rows(WeightedRows graph, const Word* labels, const Index* leaves_from,
                                 Monitor& monitor) {
  OwnedRows found{Buffer<Index>(graph.nodes + std::size_t{1}, 0),
                  Buffer<Index>(graph.edges() + std::size_t{1}),
                  Buffer<Word>(graph.edges() + std::size_t{1})};
  Index* const heads = found.heads.data();
  Word* const weights = found.weights.data();
  Index kept = 0;
  for (Index u = 0; u < graph.nodes; ++u) {
    const Word from = labels[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const Word reduced = from + graph.weights[e] - labels[graph.heads[e]];
      heads[kept] = graph.heads[e];
      weights[kept] = reduced;
      kept += reduced <= 0;
    }
    found.offsets[u + 1] = kept;
    monitor.tick(graph.degree(u) + 1);
  }
  found.heads.resize(kept);
  found.weights.resize(kept);
  for (Index& v : found.heads) {
    v = leaves_from[v];
    monitor.tick();
  }
  return found;
}

}  // namespace negsssp
