// The scan engine: label correcting with Tarjan's subtree disassembly. O(nm), resumable.
//
// When a label falls, the node's descendants leave the tree, since their labels will fall too.
// Meeting the scanned node among them proves a negative cycle.
//
// A label is a start label, plus at most 5n edges of the sweeps, plus a simple path, which bounds
// the arithmetic.
#pragma once

#include "base/numbers.hpp"
#include "scan/binned_sweeps.hpp"
#include "scan/flooding_cycle.hpp"
#include "scan/pass_order.hpp"
#include "scan/preorder_tree.hpp"
#include "scan/sweeps.hpp"

namespace negsssp {

class ScanEngine {
 public:
  virtual ~ScanEngine() = default;
  // Scans about `budget` more edges, and the first time up to 7m whatever the budget. True once
  // the labels are final or `cycle` is filled.
  virtual bool run(Word budget, Monitor& monitor) = 0;

  Word scanned = 0;
  Buffer<Index> cycle;  // edges, in order
};

template <class T>
class Scan final : public ScanEngine {
 public:
  // The labels are lowered in place. Only the `starts` may have an edge that improves one.
  Scan(Rows graph, Column<T> costs, Column<T> labels, Indices starts)
      : graph_(graph), costs_(costs), labels_(labels), starts_(starts) {}

  bool run(Word budget, Monitor& monitor) override {
    const Word started = scanned;
    if (state_.empty()) {
      start(monitor);
    }
    if (!cycle.empty()) {
      return true;
    }
    while (scanned - started < budget) {
      if (position_ == pass_.size()) {
        if (next_end_ == next_pass_.data()) {
          return true;
        }
        begin_pass(monitor);
        continue;
      }
      look_ahead();
      const Index u = pass_[position_++];
      const bool wanted = std::exchange(state_[u], 0) & due;
      monitor.tick(wanted ? graph_.degree(u) + 8 : 1);
      if (wanted && !scan(u)) {
        return true;
      }
    }
    return false;
  }

 private:
  // A node's state: whether it must be scanned, and whether it has a place in this pass or the
  // next.
  static constexpr std::uint8_t due = 1;
  static constexpr std::uint8_t listed = 2;

  // An acyclic graph takes one pass, in topological order, and a scattered one a few sweeps.
  // Neither needs the tree. What is then still due makes the first pass.
  void start(Monitor& monitor) {
    state_.assign(graph_.nodes + std::size_t{1}, 0);  // Never empty again.
    for (const Index v : starts_) {
      state_[v] = due;
    }
    if (settle_acyclic(graph_, costs_, labels_, starts_, state_.data(), scanned, monitor)) {
      return;
    }
    const bool swept = scattered(graph_);
    if (swept) {
      scanned += sweep(monitor);
    }
    for (Index v = 0; (v = next_marked(state_.data(), v, graph_.nodes)) < graph_.nodes; ++v) {
      state_[v] = listed | due;
      *next_end_++ = v;
    }
    if (swept) {
      const Indices still_due(next_pass_.data(), next_end_);
      cycle = flooding_cycle(graph_, costs_, labels_, still_due, scanned, monitor);
    }
    if (cycle.empty() && next_end_ != next_pass_.data()) {
      PreorderTree::plant(tree_, graph_.nodes);
    }
  }

  Word sweep(Monitor& monitor) {
    if constexpr (!std::is_same_v<T, Big>) {
      if (suits_bins(graph_)) {
        return BinnedSweeps<T>(graph_, costs_, labels_, state_.data()).run(monitor);
      }
    }
    return bellman_ford_sweeps(graph_, costs_, labels_, state_.data(), monitor);
  }

  // A pass takes the nodes that fell due during the last one, first in, first out. That finishes
  // most graphs in a few scans an edge. Where it has not, turns of such passes alternate with turns
  // in Goldberg and Radzik's order, and each pair of turns is twice as long as the one before.
  void begin_pass(Monitor& monitor) {
    pass_.assign(next_pass_.data(), std::exchange(next_end_, next_pass_.data()));
    position_ = 0;
    const bool new_turn = scanned >= turn_ends_;
    if (new_turn) {
      ordered_ = !ordered_;
      if (ordered_) {
        turn_ *= 2;
      }
      turn_ends_ = scanned + turn_;
    }
    if (!ordered_) {
      return;
    }
    std::erase_if(pass_, [&](Index v) { return !(state_[v] &= due); });
    GoldbergRadzikSearch<T> search{graph_, costs_,  labels_, state_.data(),
                                   listed, scanned, monitor};
    pass_ = search.order(pass_, new_turn ? Follow::every_edge : Follow::admissible_edges);
  }

  // False if it closes a cycle.
  bool scan(Index u) {
    const Column<T> costs = costs_;
    const Column<T> labels = labels_;
    const Index* const heads = graph_.heads;
    const PreorderTree tree{tree_.data(), graph_.nodes};
    std::uint8_t* const state = state_.data();
    const T from = labels[u];
    // A node that is scanned while outside the tree is a start.
    if (!tree.holds(u)) {
      tree.attach(u, tree.root, none);
    }
    scanned += graph_.degree(u);
    for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) {
      const Index v = heads[e];
      const T label = from + costs[e];
      if (!(label < labels[v])) [[likely]] {
        continue;
      }
      // Descendants will fall as far as v. Lowering them to just above that spares the
      // relabelling by paths that are already beaten.
      auto drop = [&](Index x) {
        state[x] &= listed;
        labels.set(x, labels[x] - just_under(labels[v] - label));
      };
      if (!tree.move(v, u, e, drop)) {
        close_cycle(u, e, v);
        return false;
      }
      labels.set(v, label);
      *next_end_ = v;
      next_end_ += !(state[v] & listed);
      state[v] = listed | due;
    }
    return true;
  }

  // A little less than a positive decrease. Among floats, by more than rounding is likely to
  // matter.
  T just_under(const T& decrease) const {
    if constexpr (std::is_same_v<T, double>) {
      return 0.999 * decrease;
    } else {
      return decrease - labels_.number(1);
    }
  }

  void close_cycle(Index u, Index edge, Index v) {
    cycle.push_back(edge);
    for (; u != v; u = graph_.tail(tree_[u].edge)) {
      cycle.push_back(tree_[u].edge);
    }
    std::reverse(cycle.begin(), cycle.end());
  }

  // Fetches what the coming scans will read, one dependent load at a time. On a large sparse
  // graph the time goes to cache misses, and this lets them overlap. Without it, a query on a grid
  // with shuffled nodes is 1.5 times slower.
  void look_ahead() const {
    if (!graph_.large() || position_ + 32 >= pass_.size()) {
      return;
    }
    const Index* coming = pass_.data() + position_;
    // In an ordered pass, a node falls due only just before its turn.
    auto likely_due = [&](Index u) { return ordered_ || state_[u] & due; };
    prefetch(graph_.offsets + coming[32]);
    if (const Index u = coming[20]; likely_due(u)) {
      prefetch(labels_.at(u));
      prefetch_row(graph_, costs_, u);
    }
    if (const Index u = coming[8]; likely_due(u)) {
      for (const Index v :
           Indices(graph_.heads + graph_.begin(u), std::min(graph_.degree(u), 12))) {
        prefetch(labels_.at(v));
        prefetch(&state_[v]);
        prefetch(&tree_[v]);
      }
    }
  }

  Rows graph_;
  Column<T> costs_;
  Column<T> labels_;
  Indices starts_;
  Buffer<PreorderTree::Link> tree_;
  Buffer<std::uint8_t> state_;
  Buffer<Index> pass_;
  Buffer<Index> next_pass_ = Buffer<Index>(graph_.nodes + std::size_t{1});
  Index* next_end_ = next_pass_.data();
  std::size_t position_ = 0;
  // in edges scanned
  Word turn_ = 3 * (Word{graph_.edges()} + graph_.nodes);
  Word turn_ends_ = turn_;
  bool ordered_ = false;
};

}  // namespace negsssp
