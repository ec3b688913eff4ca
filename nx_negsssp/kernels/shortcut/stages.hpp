// Wide costs cut down to one machine word, for one stage of the shortcut engine.
#pragma once

#include "base/numbers.hpp"
#include "edges.hpp"

namespace negsssp {

template <class T>
struct Deficit {
  // The sum over nodes of the most negative reduced cost out of each, as a magnitude.
  // No simple path's reduced cost is below minus this.
  T total;
  Index negative_vertices = 0;
};

// How far a potential is from being feasible.
template <class T>
Deficit<T> deficit(Rows graph, Column<T> costs, Column<T> potential, Monitor& monitor) {
  const T zero = costs.number(0);
  Deficit<T> found{zero};
  for (Index u = 0; u < graph.nodes; ++u) {
    const T from = potential[u];
    T least = zero;
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const T reduced = costs[e] + from - potential[graph.heads[e]];
      if (reduced < least) {
        least = reduced;
      }
    }
    if (least < zero) {
      found.total = found.total - least;
      ++found.negative_vertices;
    }
    monitor.tick(graph.degree(u) + 1);
  }
  return found;
}

// The edges of reduced cost below `limit`, with that cost divided by 2^shift and rounded up.
template <class T>
OwnedRows coarsen(Rows graph, Column<T> costs, Column<T> potential, const T& limit, Word shift,
                  Buffer<Index>& edges, Monitor& monitor) {
  const T zero = costs.number(0);
  OwnedRows coarse{Buffer<Index>(graph.nodes + std::size_t{1}, 0), Buffer<Index>(graph.edges()),
                   Buffer<Word>(graph.edges())};
  edges.resize(graph.edges());
  Index kept = 0;
  for (Index u = 0; u < graph.nodes; ++u) {
    const T from = potential[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const T reduced = costs[e] + from - potential[graph.heads[e]];
      if (!(reduced < limit)) {
        continue;
      }
      edges[kept] = e;
      coarse.heads[kept] = graph.heads[e];
      coarse.weights[kept] = -static_cast<Word>((zero - reduced) >> shift);
      ++kept;
    }
    coarse.offsets[u + 1] = kept;
    monitor.tick(graph.degree(u) + 1);
  }
  edges.resize(kept);
  coarse.heads.resize(kept);
  coarse.weights.resize(kept);
  return coarse;
}

// Sets the potential along a forest, so that each of its edges has reduced cost zero. `order` has
// parents first, and the roots keep their values.
template <class T>
void sum_from_roots(Indices order, Indices parent, Indices via, Column<T> costs,
                    Column<T> potential, Monitor& monitor) {
  for (const Index v : order) {
    if (parent[v] != none) {
      potential.set(v, potential[parent[v]] + costs[via[v]]);
    }
    monitor.tick(4);
  }
}

}  // namespace negsssp
