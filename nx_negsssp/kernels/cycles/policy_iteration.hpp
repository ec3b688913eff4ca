// Howard's policy iteration, as a search for negative cycles. A pass takes O(n + m).
//
// A policy is one edge out of each node that has any. A node's value is the least cost of following
// the policy from there and stopping anywhere. To stop is free, and at one node, the anchor, earns
// more than any path costs. So the nodes that have found a way to the anchor, which lies on the
// best cycle so far, act as in Howard's method. The others need no such way to find cycles of their
// own.
//
// A value is the anchor's reward, a quarter of the width's range, plus at most 3n costs.
#pragma once

#include "cycles/cycle_list.hpp"

namespace negsssp {

template <class T>
class PolicyIteration {
 public:
  CycleList negative_cycles;
  Word scanned = 0;

  // The policy is improved in place. It is `none` at a node without edges, to which none may lead.
  // The anchor may be `none`.
  PolicyIteration(Rows graph, Column<T> costs, Index* policy, Column<T> values, Index anchor)
      : graph_(graph),
        costs_(costs),
        policy_(policy),
        values_(values),
        anchor_(anchor),
        anchor_value_(values.number(0) - (values.unreached() >> 2)),
        successor_(graph.nodes) {}

  // Stops when the policy has negative cycles, when no edge improves a value, or after so many
  // passes.
  void run(Index max_passes, Monitor& monitor) {
    for (Index pass = 0;; ++pass) {
      evaluate(monitor);
      if (negative_cycles.size() > 0 || pass == max_passes) {
        return;
      }
      const bool backward = pass % 2 == 0;
      if (!improve(backward, monitor)) {
        return;
      }
    }
  }

 private:
  T stop_value(Index u) const { return u == anchor_ ? anchor_value_ : values_.number(0); }

  void take_value_from_successor(Index u) {
    values_.set(u, std::min(stop_value(u), costs_[policy_[u]] + values_[successor_[u]]));
  }

  // Lists the policy's negative cycles, and if there is none sets every value.
  void evaluate(Monitor& monitor) {
    order_trees(monitor);
    for (Index u = 0; u < graph_.nodes; ++u) {
      if (in_degree_[u] > 0) {
        evaluate_cycle(u, monitor);
      }
    }
    if (negative_cycles.size() > 0) {
      return;
    }
    for (auto u = off_cycles_.rbegin(); u != off_cycles_.rend(); ++u) {
      take_value_from_successor(*u);
      monitor.tick(4);
    }
  }

  // Lists the nodes that are on no cycle of the policy, each before its successor. Only the others
  // keep an in-degree.
  void order_trees(Monitor& monitor) {
    in_degree_.assign(graph_.nodes, 0);
    for (Index u = 0; u < graph_.nodes; ++u) {
      if (policy_[u] != none) {
        successor_[u] = graph_.heads[policy_[u]];
        ++in_degree_[successor_[u]];
      }
      monitor.tick(4);
    }
    off_cycles_.clear();
    for (Index u = 0; u < graph_.nodes; ++u) {
      if (policy_[u] != none && in_degree_[u] == 0) {
        off_cycles_.push_back(u);
      }
    }
    for (std::size_t i = 0; i < off_cycles_.size(); ++i) {
      const Index v = successor_[off_cycles_[i]];
      if (--in_degree_[v] == 0) {
        off_cycles_.push_back(v);
      }
      monitor.tick(4);
    }
  }

  void evaluate_cycle(Index start, Monitor& monitor) {
    const T zero = values_.number(0);
    T total = zero;
    T start_value = zero;
    cycle_.clear();
    for (Index u = start; in_degree_[u] > 0; u = successor_[u]) {
      in_degree_[u] = 0;
      cycle_.push_back(u);
      start_value = std::min(start_value, total + stop_value(u));
      total = total + costs_[policy_[u]];
      monitor.tick(8);
    }
    if (total < zero) {
      for (const Index u : cycle_) {
        negative_cycles.edges.push_back(policy_[u]);
      }
      negative_cycles.end_cycle();
      return;
    }
    values_.set(start, start_value);
    for (std::size_t i = cycle_.size() - 1; i > 0; --i) {
      take_value_from_successor(cycle_[i]);
    }
  }

  // Gives each node its best edge, and returns whether a value fell. Later nodes see the new
  // values, so passes alternate in direction.
  bool improve(bool backward, Monitor& monitor) {
    bool fell = false;
    for (Index i = 0; i < graph_.nodes; ++i) {
      const Index u = backward ? graph_.nodes - 1 - i : i;
      if (policy_[u] == none) {
        continue;
      }
      Index best = policy_[u];
      T least = costs_[best] + values_[successor_[u]];
      for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) {
        const T value = costs_[e] + values_[graph_.heads[e]];
        if (value < least) {
          least = value;
          best = e;
        }
      }
      policy_[u] = best;
      if (least < values_[u]) {
        values_.set(u, least);
        fell = true;
      }
      monitor.tick(graph_.degree(u) + 4);
    }
    scanned += graph_.edges();
    return fell;
  }

  Rows graph_;
  Column<T> costs_;
  Index* policy_;
  Column<T> values_;
  Index anchor_;
  T anchor_value_;
  Buffer<Index> successor_;
  Buffer<Index> in_degree_;
  Buffer<Index> off_cycles_;
  Buffer<Index> cycle_;
};

}  // namespace negsssp
