// Plain Bellman-Ford sweeps, with no tree: the scan engine's start on a scattered graph.
//
// Paths there are mostly short, so the tree saves few scans and costs more in cache misses than
// they do. Without the sweeps, a query on the sparse family is 1.7 times slower.
#pragma once

#include <bit>

#include "base/numbers.hpp"

namespace negsssp {

// Whether the graph is large, and by a sample its edges lead far across the nodes.
inline bool scattered(Rows graph) {
  if (!graph.large()) {
    return false;
  }
  int distant = 0;
  for (Word step = graph.nodes / 32, at = step / 2; at < graph.nodes; at += step) {
    const Index u = static_cast<Index>(at);
    const Index degree = graph.degree(u);
    distant += degree > 0 && std::abs(graph.heads[graph.begin(u) + degree / 2] - u) > 4096;
  }
  return distant > 4;
}

// What the sweeps have scanned. They can miss a cycle, so they stop within 32 sweeps, 5n nodes and
// 5m edges.
struct SweepWork {
  int sweeps = 0;
  Word nodes = 0;
  Word edges = 0;

  bool allows_another(Rows graph) const {
    return sweeps < 32 && nodes < 4 * Word{graph.nodes} && edges < 4 * Word{graph.edges()};
  }
};

// Lists the due nodes from `first` up to `end`, without a branch, and returns their count.
inline Index list_due(const std::uint8_t* due, Index first, Index end, Index* listed) {
  Index count = 0;
  for (Index u = first; u < end; ++u) {
    listed[count] = u;
    count += due[u];
  }
  return count;
}

// The edges of a cycle of parents a short way above v, in order, or none. A node's parent is the
// one that last lowered its label, so such a cycle is negative. This is Brent's method.
template <class T>
Buffer<Index> cycle_above(Index v, Rows graph, Column<T> costs, const Index* parents) {
  constexpr int most_steps = 256;
  Index mark = none;
  for (int step = 1; v != mark; ++step) {
    if (step > most_steps || parents[v] == none) {
      return {};
    }
    if (std::has_single_bit(static_cast<unsigned>(step))) {
      mark = v;
    }
    v = parents[v];
  }
  Buffer<Index> cycle;
  do {
    const Index u = parents[v];
    Index lightest = none;
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      if (graph.heads[e] == v && (lightest == none || costs[e] < costs[lightest])) {
        lightest = e;
      }
    }
    cycle.push_back(lightest);
    v = u;
  } while (v != mark);
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

// Scans the nodes that are `due` by number, again and again, and returns the edges read. It may
// leave some due, or stop with the edges of a negative cycle in `cycle`.
//
// Once a short cycle is reached, more and more of the labels that fall hang from it. So a look
// above the latest one, now and then, finds it about as soon as the tree would.
template <class T>
Word bellman_ford_sweeps(Rows graph, Column<T> costs, Column<T> labels, std::uint8_t* due,
                         Buffer<Index>& cycle, Monitor& monitor) {
  // Offers wait in a batch while their heads' labels are fetched, and are then taken together.
  constexpr Index batch = 128;
  constexpr Index block = 4096;
  constexpr Word edges_between_looks = 1 << 13;
  struct Ends {
    Index tail;
    Index head;
  };
  T offers[batch];
  Ends ends[batch];
  Index waiting = 0;
  Index listed[block];
  Buffer<Index> parents(graph.nodes, none);
  Index latest = none;
  auto take_offers = [&] {
    Index better[batch];
    Index count = 0;
    for (Index i = 0, end = std::exchange(waiting, 0); i < end; ++i) {
      better[count] = i;
      count += offers[i] < labels[ends[i].head];
    }
    for (const Index i : Indices(better, count)) {
      if (const auto [tail, v] = ends[i]; offers[i] < labels[v]) {
        labels.set(v, offers[i]);
        parents[v] = tail;
        due[v] = true;
        latest = v;
      }
    }
  };
  SweepWork done;
  Word next_look = 0;
  for (; done.allows_another(graph); ++done.sweeps) {
    for (Index u = 0; (u = next_marked(due, u, graph.nodes)) < graph.nodes;) {
      const Index first = u;
      u += std::min(block, graph.nodes - u);
      const Index count = list_due(due, first, u, listed);
      for (Index i = 0; i < count; ++i) {
        if (i + 8 < count) {
          prefetch_row(graph, costs, listed[i + 8]);
        }
        const Index tail = listed[i];
        const T from = labels[tail];
        due[tail] = false;
        for (Index e = graph.begin(tail), end = graph.end(tail); e < end; ++e) {
          const Index v = graph.heads[e];
          ends[waiting] = {tail, v};
          prefetch(labels.at(v));
          offers[waiting] = from + costs[e];
          if (++waiting == batch) {
            take_offers();
          }
        }
        done.edges += graph.degree(tail);
        monitor.tick(graph.degree(tail) + 1);
      }
      take_offers();
      done.nodes += count;
      if (done.edges >= next_look && latest != none) {
        next_look = done.edges + std::min(done.edges / 4, edges_between_looks);
        cycle = cycle_above(latest, graph, costs, parents.data());
        if (!cycle.empty()) {
          return done.edges;
        }
      }
    }
  }
  return done.edges;
}

}  // namespace negsssp
