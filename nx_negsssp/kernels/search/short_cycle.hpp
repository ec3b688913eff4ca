// A negative closed walk of at most k edges. O(nkm).
//
// Some rotation of a negative cycle is negative after every edge. So each node in turn starts a
// k-step Bellman-Ford search that follows only negative walks, and most searches die at once.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// The walk's edges in order, or none. Needs max_edges <= nodes, which bounds the sums.
template <class T>
Buffer<Index> short_negative_walk(Rows graph, Column<T> costs, Index max_edges, Monitor& monitor) {
  struct WalkStep {
    Index node;
    Index edge;
    Word before;  // the previous step
    T weight;
  };
  const T zero = costs.number(0);
  Buffer<Word> latest(graph.nodes, none);
  Buffer<WalkStep> steps;
  for (Index start = 0; start < graph.nodes; ++start) {
    for (const WalkStep& step : steps) {
      latest[step.node] = none;
    }
    steps.assign(1, {start, none, none, zero});
    Word first = 0;
    for (Index length = 1; length <= max_edges && first < std::ssize(steps); ++length) {
      const Word end = std::ssize(steps);
      for (Word from = first; from < end; ++from) {
        const Index u = steps[from].node;
        const T so_far = steps[from].weight;
        monitor.tick(graph.degree(u) + 4);
        for (Index e = graph.begin(u); e < graph.end(u); ++e) {
          const Index v = graph.heads[e];
          const T weight = so_far + costs[e];
          if (!(weight < zero) || (latest[v] != none && !(weight < steps[latest[v]].weight))) {
            continue;
          }
          if (v == start) {
            Buffer<Index> walk(1, e);
            for (Word s = from; s > 0; s = steps[s].before) {
              walk.push_back(steps[s].edge);
            }
            std::reverse(walk.begin(), walk.end());
            return walk;
          }
          if (latest[v] < end) {
            latest[v] = std::ssize(steps);
            steps.emplace_back();
          }
          steps[latest[v]] = {v, e, from, weight};
        }
      }
      first = end;
    }
  }
  return {};
}

}  // namespace negsssp
