// A few light edges out of each node. On most dense graphs their paths beat nearly all other edges.
#pragma once

#include "base/structure.hpp"

namespace negsssp {

// Deals each node's edges into so many `hands` in turn, and keeps the lightest of each hand. That
// finds most of the lightest edges in one pass. A loop is never kept.
inline Subgraph light_edges(Rows graph, const double* costs, Index hands, Monitor& monitor) {
  Subgraph light;
  Buffer<Index> best(hands);
  Buffer<double> least(hands);
  for (Index u = 0; u < graph.nodes; ++u) {
    std::ranges::fill(best, none);
    std::ranges::fill(least, std::numeric_limits<double>::infinity());
    for (Index e = graph.begin(u), hand = 0; e < graph.end(u); ++e) {
      if (costs[e] < least[hand] && graph.heads[e] != u) {
        least[hand] = costs[e];
        best[hand] = e;
      }
      hand = hand + 1 == hands ? 0 : hand + 1;
    }
    for (const Index e : best) {
      if (e != none) {
        light.add(graph.heads[e], e);
      }
    }
    light.end_row();
    monitor.tick(graph.degree(u) + hands);
  }
  return light;
}

}  // namespace negsssp
