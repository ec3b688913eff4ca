// Orders for a pass of the scan engine that carry a decrease down a long path at once. Each is the
// reverse postorder of a depth-first search, and adds the edges that it reads to `scanned`.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// What `starts` reach, in topological order. Empty if that holds a cycle: the search ends at the
// first, which most graphs show within a few steps.
inline Buffer<Index> acyclic_order(Rows graph, Indices starts, Word& scanned, Monitor& monitor) {
  enum Mark : std::uint8_t { unseen, open, closed };
  struct Frame {
    Index node;
    Index edge;
  };
  Buffer<Mark> marks(graph.nodes, unseen);
  Buffer<Index> order;
  Buffer<Frame> stack;
  for (const Index start : starts) {
    if (marks[start] != unseen) {
      continue;
    }
    marks[start] = open;
    for (Index u = start, e = graph.begin(u);; monitor.tick(2)) {
      if (e < graph.end(u)) {
        const Index v = graph.heads[e++];
        ++scanned;
        if (marks[v] == open) {
          return {};
        }
        if (marks[v] == closed) {
          continue;
        }
        stack.push_back({u, e});
        u = v;
        marks[u] = open;
        e = graph.begin(v);
      } else {
        marks[u] = closed;
        order.push_back(u);
        if (stack.empty()) {
          break;
        }
        u = stack.back().node;
        e = stack.back().edge;
        stack.pop_back();
      }
    }
  }
  std::reverse(order.begin(), order.end());
  return order;
}

// Makes the labels final in one pass over the nodes that are `due`. False, with nothing changed,
// if `starts` reach a cycle.
template <class T>
bool settle_acyclic(Rows graph, Column<T> costs, Column<T> labels, Indices starts,
                    std::uint8_t* due, Word& scanned, Monitor& monitor) {
  const Buffer<Index> order = acyclic_order(graph, starts, scanned, monitor);
  for (const Index u : order) {
    monitor.tick(graph.degree(u) + 1);
    if (!due[u]) {
      continue;
    }
    const T from = labels[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const Index v = graph.heads[e];
      if (const T label = from + costs[e]; label < labels[v]) {
        labels.set(v, label);
        due[v] = true;
      }
    }
    scanned += graph.degree(u);
  }
  return !order.empty();
}

// Admissible edges are tight or improve a label. Going on along the others too suits a graph of few
// cycles.
enum class Follow { admissible_edges, every_edge };

// Goldberg and Radzik's search along admissible edges, with two changes. It carries the label that
// its path would give, so it follows a decrease to the end. And it takes the steepest decrease
// first: a lesser one that got ahead would cut that path in pieces.
template <class T>
struct GoldbergRadzikSearch {
  Rows graph;
  Column<T> costs;
  Column<T> labels;
  std::uint8_t* marks;  // By node. The search sets the bit `seen`, and enters no node that has it.
  std::uint8_t seen;
  Word& scanned;
  Monitor& monitor;

  Buffer<Index> order(Indices starts, Follow follow) {
    const bool every_edge = follow == Follow::every_edge;
    Buffer<Index> postorder;
    Buffer<Frame> stack;
    auto descend = [&](Index v, T label) {
      while (true) {
        marks[v] |= seen;
        const Index e = steepest(v, label).edge;
        stack.push_back({v, e == none && !every_edge ? graph.end(v) : graph.begin(v), label});
        if (e == none) {
          return;
        }
        v = graph.heads[e];
        label = label + costs[e];
      }
    };
    auto search = [&](Index start) {
      if (!(marks[start] & seen)) {
        descend(start, labels[start]);
      }
      while (!stack.empty()) {
        auto [u, e, from] = stack.back();
        const Index end = graph.end(u);
        for (; e < end; ++e) {
          const Index v = graph.heads[e];
          if ((every_edge || !(labels[v] < from + costs[e])) && !(marks[v] & seen)) {
            break;
          }
        }
        if (e < end) {
          stack.back().edge = e + 1;
          descend(graph.heads[e], from + costs[e]);
        } else {
          postorder.push_back(u);
          stack.pop_back();
          monitor.tick(graph.degree(u) + 8);
        }
      }
    };
    if (!starts.empty()) {
      search(steepest_start(starts));
    }
    for (const Index start : starts) {
      search(start);
    }
    std::reverse(postorder.begin(), postorder.end());
    return postorder;
  }

 private:
  struct Frame {
    Index node;
    Index edge;
    T label;
  };
  struct Decrease {
    Index edge;
    T size;
  };

  // Of u's tight or improving edges to nodes not yet seen, the one that lowers its head most.
  // Reaching a node for the first time counts as a decrease of zero.
  Decrease steepest(Index u, const T& from) {
    const T unreached = labels.unreached();
    Decrease most{none, labels.number(0)};
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      const Index v = graph.heads[e];
      const T decrease = labels[v] < unreached ? labels[v] - (from + costs[e]) : labels.number(0);
      const bool steeper = most.edge == none ? !(decrease < most.size) : most.size < decrease;
      if (steeper && !(marks[v] & seen)) {
        most = {e, decrease};
      }
    }
    scanned += graph.degree(u);
    monitor.tick(graph.degree(u) + 8);
    return most;
  }

  Index steepest_start(Indices starts) {
    Index best = starts.front();
    T most = labels.number(0);
    for (const Index u : starts) {
      if (const T decrease = steepest(u, labels[u]).size; most < decrease) {
        most = decrease;
        best = u;
      }
    }
    return best;
  }
};

}  // namespace negsssp
