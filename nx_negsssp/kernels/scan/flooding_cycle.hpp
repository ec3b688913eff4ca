// A look for the short negative cycle that has kept the opening sweeps from ending.
//
// Each time that the labels go round such a cycle, all that hangs from it falls again. The tree
// would need as many more passes over that flood as the cycle has edges. This takes one, and makes
// the search five times quicker.
#pragma once

#include <bit>

#include "base/numbers.hpp"

namespace negsssp {

// For each node, the tail of some edge into it that is tight or improves its label, or `none`.
template <class T>
Buffer<Index> admissible_parents(Rows graph, Column<T> costs, Column<T> labels, Monitor& monitor) {
  constexpr Index ahead = 32;
  const T unreached = labels.unreached();
  const Index fetch_until = graph.edges() - ahead;
  Buffer<Index> parents(graph.nodes, none);
  for (Index u = 0; u < graph.nodes; ++u) {
    monitor.tick(graph.degree(u) + 1);
    const T from = labels[u];
    if (!(from < unreached)) {
      continue;
    }
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      if (e < fetch_until) {
        prefetch(labels.at(graph.heads[e + ahead]));
      }
      if (const Index v = graph.heads[e]; v != u && !(labels[v] < from + costs[e])) {
        parents[v] = u;
      }
    }
  }
  return parents;
}

// A node on a cycle of parents a short way above v, or `none`. This is Brent's method.
inline Index on_cycle_above(Index v, const Index* parents) {
  constexpr unsigned most_steps = 512;
  Index mark = none;
  for (unsigned step = 1; v != mark; ++step) {
    if (step > most_steps || parents[v] == none) {
      return none;
    }
    if (std::has_single_bit(step)) {
      mark = v;
    }
    v = parents[v];
  }
  return v;
}

// The lightest edges around the cycle of parents through `first`, in order. Empty unless their sum
// is negative.
template <class T>
Buffer<Index> edges_if_negative(Index first, const Index* parents, Rows graph, Column<T> costs) {
  Buffer<Index> cycle;
  T sum = costs.number(0);
  Index v = first;
  do {
    const Index u = parents[v];
    Index lightest = none;
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      if (graph.heads[e] == v && (lightest == none || costs[e] < costs[lightest])) {
        lightest = e;
      }
    }
    cycle.push_back(lightest);
    sum = sum + costs[lightest];
    v = u;
  } while (v != first);
  std::reverse(cycle.begin(), cycle.end());
  return sum < costs.number(0) ? cycle : Buffer<Index>();
}

// The edges of a negative cycle above one of a sample of the nodes that are `due`, or none. It adds
// the edges that it reads to `scanned`.
template <class T>
Buffer<Index> flooding_cycle(Rows graph, Column<T> costs, Column<T> labels, Indices due,
                             Word& scanned, Monitor& monitor) {
  constexpr std::size_t samples = 8;
  if (count_of(due) <= graph.nodes / 64) {  // The tree's passes over so few are cheaper.
    return {};
  }
  const Buffer<Index> parents = admissible_parents(graph, costs, labels, monitor);
  scanned += graph.edges();
  for (std::size_t i = 0; i < samples; ++i) {
    const Index v = on_cycle_above(due[due.size() * i / samples], parents.data());
    if (v == none) {
      continue;
    }
    if (Buffer<Index> cycle = edges_if_negative(v, parents.data(), graph, costs); !cycle.empty()) {
      return cycle;
    }
  }
  return {};
}

}  // namespace negsssp
