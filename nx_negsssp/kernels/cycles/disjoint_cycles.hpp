// Many negative cycles from one scan: label correcting with subtree disassembly, from every node.
//
// Where the scan engine would stop at a cycle, this takes the cycle's edges out of the graph and
// goes on with the labels that it has. It proves nothing about the edges that are left.
//
// A relaxation lengthens one walk by one edge. So a label is the sum of at most `budget` costs and
// one row's more, and the caller's width must hold that.
#pragma once

#include "cycles/cycle_list.hpp"
#include "cycles/linked_forest.hpp"

namespace negsssp {

// The edges of one group leave together. A group is one edge, both directions of an undirected
// edge, or a whole strong component: so a later cycle cannot close over a tree edge that has left.
struct EdgeGroups {
  const Index* of_edge;
  Index count;
};

template <class T>
class DisjointCycles {
 public:
  CycleList found;
  Word scanned = 0;

  // The labels start at zero.
  DisjointCycles(Rows graph, Column<T> costs, Column<T> labels, EdgeGroups groups)
      : graph_(graph),
        costs_(costs),
        labels_(labels),
        group_of_(groups.of_edge),
        removed_(groups.count, false),
        forest_(graph.nodes),
        state_(graph.nodes, State{}) {}

  // Stops after about `budget` edges, or when no edge improves a label.
  void run(Word budget, Monitor& monitor) {
    for (Index v = 0; v < graph_.nodes; ++v) {
      enqueue(v);
    }
    Buffer<Index> pass;
    while (!next_pass_.empty() || resume_waiting()) {
      pass.clear();
      pass.swap(next_pass_);
      for (const Index u : pass) {
        if (scanned >= budget) {
          return;
        }
        state_[u].queued = false;
        if (state_[u].dropped) {
          wait(u);
        } else {
          scan(u, monitor);
        }
        monitor.tick(8);
      }
    }
  }

 private:
  struct State {
    bool queued = false;
    bool dropped = false;  // An ancestor's label has fallen, so its own is likely to.
    bool waiting = false;  // It was dropped when its turn came, and has not been scanned since.
  };

  void enqueue(Index v) {
    state_[v].dropped = false;
    if (!std::exchange(state_[v].queued, true)) {
      next_pass_.push_back(v);
    }
  }

  void wait(Index u) {
    if (!std::exchange(state_[u].waiting, true)) {
      waiting_.push_back(u);
    }
  }

  // The fall that a dropped node waits for never comes if an edge on its way has left.
  bool resume_waiting() {
    for (const Index u : waiting_) {
      if (state_[u].waiting) {
        enqueue(u);
      }
    }
    waiting_.clear();
    return !next_pass_.empty();
  }

  void scan(Index u, Monitor& monitor) {
    state_[u].waiting = false;
    const T from = labels_[u];
    auto drop = [&](Index x) { state_[x].dropped = true; };
    for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) {
      const Index v = graph_.heads[e];
      const T label = from + costs_[e];
      if (!(label < labels_[v]) || removed_[group_of_[e]]) {
        continue;
      }
      if (forest_.find_or_disassemble(v, u, drop)) {
        remove_cycle(u, e, v);
        continue;
      }
      forest_.cut(v);
      forest_.link(v, u, e);
      labels_.set(v, label);
      enqueue(v);
    }
    scanned += graph_.degree(u);
    monitor.tick(graph_.degree(u));
  }

  // The cycle is the tree's path from v to u, and the edge back.
  void remove_cycle(Index u, Index closing_edge, Index v) {
    found.edges.push_back(closing_edge);
    while (u != v) {
      const Index parent = forest_.parent(u);
      found.edges.push_back(forest_.edge_from_parent(u));
      forest_.cut(u);
      u = parent;
    }
    const auto cycle = std::span(found.edges).subspan(found.offsets.back());
    std::reverse(cycle.begin(), cycle.end());
    for (const Index e : cycle) {
      removed_[group_of_[e]] = true;
    }
    found.end_cycle();
  }

  Rows graph_;
  Column<T> costs_;
  Column<T> labels_;
  const Index* group_of_;
  Buffer<Flag> removed_;  // by group
  LinkedForest forest_;
  Buffer<State> state_;
  Buffer<Index> next_pass_;
  Buffer<Index> waiting_;
};

}  // namespace negsssp
