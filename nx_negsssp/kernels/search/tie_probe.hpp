// A short look round the source for paths that nearly tie, among which floats cannot choose.
//
// Weights that all differ may still tie in sum, as when a potential shifts round numbers, or an
// equality is given as two constraints. A search in floats would then be wasted.
#pragma once

#include "certificate/float_certificate.hpp"

namespace negsssp {

// Adds the weights along a breadth-first tree, over a thirty-second of the edges. True if some
// other edge leads to a node by the same sum, to within slack and rounding.
inline bool probe_finds_tie(Rows graph, const double* weights, Index source, Tolerance tolerance,
                            Monitor& monitor) {
  constexpr double unreached = std::numeric_limits<double>::infinity();
  Buffer<double> sums(graph.nodes, unreached);
  Buffer<Index> queue(1, source);
  sums[source] = 0;
  Word edges_left = graph.edges() / 32 + 256;
  for (std::size_t place = 0; place < queue.size() && edges_left > 0; ++place) {
    const Index u = queue[place];
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      const Index v = graph.heads[e];
      const double sum = sums[u] + weights[e];
      if (!(std::fabs(sum) <= float_limit)) {
        continue;
      }
      const double rounding = 0x1p-48 * (std::fabs(sums[u]) + std::fabs(weights[e]));
      if (std::fabs(sum - sums[v]) <= tolerance.slack(weights[e]) + rounding) {
        return true;
      }
      if (sums[v] == unreached) {
        sums[v] = sum;
        queue.push_back(v);
      }
    }
    edges_left -= graph.degree(u);
    monitor.tick(graph.degree(u) + 8);
  }
  return false;
}

}  // namespace negsssp
