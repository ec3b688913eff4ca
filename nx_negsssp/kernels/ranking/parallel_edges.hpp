// A multigraph without its parallel edges. O(n + m).
#pragma once

#include "base/numbers.hpp"
#include "base/structure.hpp"

namespace negsssp {

// Keeps, from each node to each other, the first of the lightest edges.
template <class T>
Subgraph lightest_parallel_edges(Rows graph, Column<T> costs, Monitor& monitor) {
  Buffer<Index> lightest(graph.nodes, none);  // by head, in the row at hand or an earlier one
  auto keep = [&](Index u, Index edge) {
    if (edge == graph.begin(u)) {
      for (Index e = edge; e < graph.end(u); ++e) {
        Index& best = lightest[graph.heads[e]];
        if (best < edge || costs[e] < costs[best]) {
          best = e;
        }
      }
    }
    return lightest[graph.heads[edge]] == edge;
  };
  return filter_edges(graph, keep, monitor);
}

}  // namespace negsssp
