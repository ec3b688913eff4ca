// The scan engine: label correcting with Tarjan's subtree disassembly. O(nm), resumable.
//
// When a label falls, the node's descendants leave the tree, since their labels will fall too.
// Meeting the scanned node among them proves a negative cycle. A label is therefore always a
// start label plus a simple path, which bounds the arithmetic.
//
// First-in first-out passes finish most graphs in a few scans an edge. When they have not, the
// engine takes turns, each twice as long as the last, with two other pass orders:
//   - one pass in topological order of all edges, which finishes any acyclic graph;
//   - passes in topological order of the edges that are tight or improve a label, after Goldberg
//     and Radzik, which carry a fall down a long path at once.
#pragma once

#include "numbers.hpp"

namespace negsssp {

class ScanEngine {
 public:
  virtual ~ScanEngine() = default;
  // Scans about `budget` more edges. True once the labels are final or `cycle` is filled.
  virtual bool run(Word budget, Pulse& pulse) = 0;

  Word scanned = 0;
  Buffer<Index> cycle;  // edges, in order
};

template <class T>
class Scan final : public ScanEngine {
 public:
  // Every labelled node is a start. The labels are lowered in place.
  Scan(Rows graph, Column<T> costs, Column<T> labels)
      : graph_(graph), costs_(costs), labels_(labels),
        tree_(graph.nodes + std::size_t{1}, Link{none, none, detached, none}),
        state_(graph.nodes, 0),
        turn_(first_turn * (Word{graph.edges()} + graph.nodes)), turn_ends_(turn_) {
    const Index root = graph.nodes;
    tree_[root] = {root, root, 0, none};
    const T unreached = labels.unreached();
    for (Index v = 0; v < graph.nodes; ++v) {
      if (labels[v] < unreached) attach(v, tree_[root].before, 1, none);
    }
  }

  bool run(Word budget, Pulse& pulse) override {
    const Word started = scanned;
    if (!cycle.empty()) return true;
    while (scanned - started < budget) {
      if (position_ == pass_.size()) {
        if (next_pass_.empty()) return true;
        begin_pass(pulse);
        continue;
      }
      look_ahead();
      const Index u = pass_[position_++];
      const bool wanted = state_[u] & due;
      state_[u] = 0;
      pulse.tick(wanted ? graph_.degree(u) + 8 : 1);
      if (wanted && !scan(u)) return true;
    }
    return false;
  }

 private:
  // The tree as a ring in preorder: a subtree is the run of deeper nodes after its root.
  struct Link {
    Index before, after, depth, edge;
  };
  static constexpr Index detached = -1;
  static constexpr std::uint8_t listed = 1, due = 2;
  static constexpr Word first_turn = 3;

  bool scan(Index u) {
    const Column<T> costs = costs_, labels = labels_;
    const Index* heads = graph_.heads;
    const T from = labels[u];
    scanned += graph_.degree(u);
    for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) {
      const Index v = heads[e];
      const T label = from + costs[e];
      if (label < labels[v]) [[unlikely]] {
        if (!relabel(u, e, v, label)) return false;
      }
    }
    return true;
  }

  bool relabel(Index u, Index edge, Index v, const T& label) {
    if (tree_[v].depth != detached) {
      if (v == u) return close_cycle(u, edge, v);
      // Descendants will fall as far as v. Lowering them to just above that spares the
      // relabelling by paths that are already beaten.
      const T fall = labels_[v] - label - labels_.number(1);
      Index x = tree_[v].after;
      for (; tree_[x].depth > tree_[v].depth; x = tree_[x].after) {
        if (x == u) return close_cycle(u, edge, v);
        tree_[x].depth = detached;
        state_[x] &= listed;
        labels_.set(x, labels_[x] - fall);
      }
      tree_[tree_[v].before].after = x;
      tree_[x].before = tree_[v].before;
    }
    labels_.set(v, label);
    attach(v, u, tree_[u].depth + 1, edge);
    return true;
  }

  void attach(Index v, Index before, Index depth, Index edge) {
    const Index after = tree_[before].after;
    tree_[v] = {before, after, depth, edge};
    tree_[before].after = tree_[after].before = v;
    if (!(state_[v] & listed)) next_pass_.push_back(v);
    state_[v] = listed | due;
  }

  bool close_cycle(Index u, Index edge, Index v) {
    cycle.push_back(edge);
    for (; u != v; u = graph_.tail(tree_[u].edge)) cycle.push_back(tree_[u].edge);
    std::reverse(cycle.begin(), cycle.end());
    return false;
  }

  // Fetches what the coming scans will read, one dependent load at a time.
  void look_ahead() const {
    if (position_ + 12 >= pass_.size()) return;
    const Index far = pass_[position_ + 12], middle = pass_[position_ + 8];
    const Index near = pass_[position_ + 4];
    __builtin_prefetch(graph_.offsets + far);
    __builtin_prefetch(labels_.at(far));
    __builtin_prefetch(&tree_[far]);
    if (state_[middle] & due) {
      __builtin_prefetch(graph_.heads + graph_.begin(middle));
      __builtin_prefetch(costs_.at(graph_.begin(middle)));
      __builtin_prefetch(costs_.at(graph_.end(middle)));
    }
    if (graph_.nodes < (1 << 15) || !(state_[near] & due)) return;
    const Index* row = graph_.heads + graph_.begin(near);
    for (const Index v : Indices(row, std::min(graph_.degree(near), 8))) {
      __builtin_prefetch(labels_.at(v));
      __builtin_prefetch(&tree_[v]);
    }
  }

  void begin_pass(Pulse& pulse) {
    pass_.swap(next_pass_);
    next_pass_.clear();
    position_ = 0;
    if (scanned >= turn_ends_) {
      ordered_ = !ordered_;
      if (ordered_) turn_ *= 2;
      turn_ends_ = scanned + turn_;
      if (ordered_) order_pass(true, pulse);
    } else if (ordered_) {
      order_pass(false, pulse);
    }
  }

  // Replaces the pass by what its due nodes reach, in reverse postorder of a depth-first search.
  // The search carries the label that its path would give, so it follows a fall to the end.
  void order_pass(bool every_edge, Pulse& pulse) {
    struct Frame {
      Index node, edge;
      T label;
    };
    Buffer<Index> order;
    Buffer<Frame> stack;
    auto enter = [&](Index v, const T& label) {
      state_[v] |= listed;
      stack.push_back({v, graph_.begin(v), label});
      scanned += graph_.degree(v);
      pulse.tick(graph_.degree(v) + 8);
    };
    for (const Index v : pass_) state_[v] &= due;
    for (const Index start : pass_) {
      if (state_[start] == due) enter(start, labels_[start]);
      while (!stack.empty()) {
        auto [u, e, from] = stack.back();
        const Index end = graph_.end(u);
        for (; e < end; ++e) {
          const Index v = graph_.heads[e];
          if (!(state_[v] & listed) && (every_edge || !(labels_[v] < from + costs_[e]))) break;
        }
        if (e < end) {
          stack.back().edge = e + 1;
          enter(graph_.heads[e], from + costs_[e]);
        } else {
          order.push_back(u);
          stack.pop_back();
        }
      }
    }
    pass_.assign(order.rbegin(), order.rend());
  }

  Rows graph_;
  Column<T> costs_, labels_;
  Buffer<Link> tree_;
  Buffer<std::uint8_t> state_;
  Buffer<Index> pass_, next_pass_;
  std::size_t position_ = 0;
  Word turn_, turn_ends_;
  bool ordered_ = false;
};

}  // namespace negsssp
