// The lightest walks of at most k edges, and their certificate. O(km), negative cycles or not.
//
// This is Bellman-Ford in strict rounds: round i extends only the walks that round i - 1 found.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// Walks that share their beginnings: step s extends step parents[s] by edges[s]. The sources come
// first, with neither. Then come the steps of each round, by parent and then by edge.
struct Steps {
  Buffer<Index> parents;
  Buffer<Index> edges;
  Word max_steps;
};

// Lowers the labels by up to `rounds` edges from `starts`, and returns how many edges it read.
// It records the walks in `steps` if given, and throws bad_alloc rather than pass their limit.
template <class T>
Word extend_walks(Rows graph, Column<T> costs, Column<T> labels, Buffer<Index> starts, Word rounds,
                  Steps* steps, Monitor& monitor) {
  Buffer<Index> front = std::move(starts);
  // Each relaxation of this round that lowered a label: its tail's place in `front`, and its edge.
  Buffer<Index> from;
  Buffer<Index> by;
  Buffer<Index> last_edge(graph.nodes);
  Buffer<T> so_far;
  if (steps) {
    steps->parents.assign(front.size(), none);
    steps->edges = steps->parents;
  }
  Word scanned = 0;
  for (; rounds > 0 && !front.empty(); --rounds) {
    so_far.resize(front.size());
    from.clear();
    by.clear();
    for (Index i = 0; i < count_of(front); ++i) {
      monitor.tick();
      so_far[i] = labels[front[i]];
    }
    for (Index i = 0; i < count_of(front); ++i) {
      const Index u = front[i];
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        const Index v = graph.heads[e];
        const T cost = so_far[i] + costs[e];
        if (!(cost < labels[v])) {
          continue;
        }
        labels.set(v, cost);
        last_edge[v] = e;
        from.push_back(i);
        by.push_back(e);
      }
      scanned += graph.degree(u);
      monitor.tick(graph.degree(u) + 4);
    }
    const Index first = steps ? count_of(steps->edges) - count_of(front) : 0;
    front.clear();
    for (Index i = 0; i < count_of(by); ++i) {
      monitor.tick();
      if (last_edge[graph.heads[by[i]]] != by[i]) {
        continue;
      }
      front.push_back(graph.heads[by[i]]);
      if (!steps) {
        continue;
      }
      if (count_of(steps->edges) >= steps->max_steps) {
        throw std::bad_alloc();
      }
      steps->parents.push_back(first + from[i]);
      steps->edges.push_back(by[i]);
    }
  }
  return scanned;
}

// Whether each node's last step ends a lightest walk of at most `rounds` edges. It does if every
// step is a real one that improves on those before it, and no edge out of one round's steps
// improves on the next round's.
template <class T>
bool certify_walks(Rows graph, Column<T> costs, Indices sources, Indices parents, Indices edges,
                   Word rounds, Monitor& monitor) {
  Buffer<T> best(graph.nodes, costs.unreached());
  Buffer<T> so_far(sources.size(), costs.number(0));
  Buffer<T> next;
  for (const Index s : sources) {
    best[s] = costs.number(0);
  }
  auto node = [&](Index s) { return s < count_of(sources) ? sources[s] : graph.heads[edges[s]]; };
  Index first = 0;
  Index end = count_of(sources);
  for (; rounds > 0 && first < end; --rounds) {
    Index s = end;
    next.clear();
    for (; s < count_of(edges) && parents[s] < end; ++s) {
      monitor.tick(4);
      if (parents[s] < first) {
        return false;
      }
      const Index u = node(parents[s]);
      const Index e = edges[s];
      if (e < graph.begin(u) || e >= graph.end(u)) {
        return false;
      }
      next.push_back(so_far[parents[s] - first] + costs[e]);
      if (!(next.back() < best[graph.heads[e]])) {
        return false;
      }
      best[graph.heads[e]] = next.back();
    }
    for (Index from = first; from < end; ++from) {
      const Index u = node(from);
      for (Index e = graph.begin(u); e < graph.end(u); ++e) {
        if (so_far[from - first] + costs[e] < best[graph.heads[e]]) {
          return false;
        }
      }
      monitor.tick(graph.degree(u) + 4);
    }
    first = end;
    end = s;
    so_far.swap(next);
  }
  return end == count_of(edges);
}

}  // namespace negsssp
