// An enumeration of every simple negative cycle of at most k edges, lightest first, in batches.
//
// Each batch is one branch-and-bound search, depth first from each root, for the lightest cycles
// that have not been given yet. So memory follows the batch, never the number of cycles. Cycles
// of equal weight keep the order in which the search meets them, which is the same every time:
// a full batch prunes its ties, and the next one counts its way past those that were given.
//
// Cycles are ordered by `weights`. Where there are `costs`, which are never lower, a cycle must be
// negative in those too.
#pragma once

#include <optional>

#include "hops/guards.hpp"
#include "hops/roots.hpp"

namespace negsssp {

struct CycleBatch {
  Buffer<Index> edges;
  Buffer<Index> lengths;
};

struct CycleSource {
  virtual ~CycleSource() = default;
  // Fewer than `count` means that there are no more. After an exception, it must not be called.
  virtual CycleBatch next(Index count, Monitor& monitor) = 0;
};

template <class T>
class LightestCycles final : public CycleSource {
 public:
  // Edges that share an id are the two directions of an undirected one. Their cycles come once.
  // There must be an edge.
  LightestCycles(TwoWayGraph graph, const Index* ids, Column<T> weights, Column<T> costs,
                 CycleQuery query, Monitor& monitor)
      : graph_(graph),
        ids_(ids),
        max_edges_(query.max_edges),
        zero_(weights.number(0)),
        by_weight_(graph, weights, query, monitor),
        roots_(graph.out, by_weight_, query, monitor),
        on_path_(graph.out.nodes, 0),
        exhausted_in_(*std::max_element(ids, ids + graph.out.edges()) + 1, 0),
        guards_(graph.out.nodes) {
    if (costs.words != weights.words) {
      by_cost_.emplace(graph, costs, query, monitor);
    }
  }

  CycleBatch next(Index count, Monitor& monitor) override {
    wanted_ = count;
    ceiling_ = zero_;
    met_ = 0;
    ties_met_ = 0;
    for (Index rank = 0; (root_ = roots_.at(rank, ceiling_, monitor)) != none; ++rank) {
      guards_.restart(fill_by_weight(by_weight_, monitor));
      if (by_cost_) {
        by_cost_->fill(root_, roots_.rank.data(), rank, by_cost_->after, zero_, monitor);
      }
      search(monitor);
    }
    for (auto end = kept_.end(); end != kept_.begin(); --end) {
      monitor.tick(64);
      std::pop_heap(kept_.begin(), end);
    }
    CycleBatch batch;
    for (const Ranked<T>& cycle : kept_) {
      const Index* slot = slot_of(cycle);
      batch.lengths.push_back(slot[0]);
      for (Index i = 1; i <= slot[0]; ++i) {
        monitor.tick(4);
        batch.edges.push_back(slot[i]);
      }
      ties_given_ = ties_given_ && cycle.cost == last_given_ ? ties_given_ + 1 : 1;
      last_given_ = cycle.cost;
    }
    kept_.clear();
    slots_.clear();
    return batch;
  }

 private:
  // A node of the path. Its edges that are yet to be tried are a heap in branches_, from `first`.
  struct Frame {
    T weight;
    T cost;
    Index node;
    Index edge;
    Word first;
  };

  Word fill_by_weight(CycleWalks<T>& walks, Monitor& monitor) {
    const Index* rank = roots_.rank.data();
    return walks.fill(root_, rank, rank[root_], by_weight_.after, ceiling_, monitor);
  }

  void search(Monitor& monitor) {
    ++searches_;
    enter({.weight = zero_, .cost = zero_, .node = root_, .edge = none, .first = 0}, monitor);
    while (!path_.empty()) {
      monitor.tick(16);
      guards_.add_if_stalled(by_weight_, [&](auto& walks) { fill_by_weight(walks, monitor); });
      const Frame& top = path_.back();
      const auto first = branches_.begin() + top.first;
      if (first == branches_.end() || !(first->cost < ceiling_)) {
        on_path_[top.node] = 0;
        if (path_.size() == 2) {
          exhausted_in_[ids_[top.edge]] = searches_;
        }
        branches_.resize(top.first);
        path_.pop_back();
        continue;
      }
      std::pop_heap(first, branches_.end(), std::greater<>());
      const Index e = branches_.back().item;
      const Index v = graph_.out.heads[e];
      branches_.pop_back();
      const T weight = top.weight + by_weight_.costs[e];
      if (v != root_) {
        const Index left = max_edges_ - count_of(path_);
        auto is_light = [&](const auto& walk) { return weight + walk.cost < ceiling_; };
        if (guards_.table &&
            !guards_.table->any_off_path(v, left, top.node, on_path_.data(), is_light)) {
          continue;
        }
        const T cost = by_cost_ ? top.cost + by_cost_->costs[e] : zero_;
        enter(
            {.weight = weight, .cost = cost, .node = v, .edge = e, .first = std::ssize(branches_)},
            monitor);
      } else if (exhausted_in_[ids_[e]] != searches_) {  // Or else its mirror image has been met.
        record_cycle(weight, e, monitor);
        if (path_.size() == 1) {
          exhausted_in_[ids_[e]] = searches_;
        }
      }
    }
  }

  // Extends the path, and lists the edges by which it may still become a cycle that is wanted.
  void enter(const Frame& frame, Monitor& monitor) {
    const Index u = frame.node;
    const Index left = max_edges_ - count_of(path_) - 1;
    path_.push_back(frame);
    on_path_[u] = 1;
    auto branch = [&](Index e, const T& weight_back, const T& cost_back) {
      const T bound = frame.weight + by_weight_.costs[e] + weight_back;
      if (!(bound < ceiling_)) {
        return;
      }
      if (by_cost_ && !(frame.cost + by_cost_->costs[e] + cost_back < zero_)) {
        return;
      }
      branches_.push_back({bound, e, e});
      std::push_heap(branches_.begin() + frame.first, branches_.end(), std::greater<>());
    };
    const Index* tails = graph_.back.heads;
    const Index* end = tails + graph_.back.end(root_);
    const Index* at = std::lower_bound(tails + graph_.back.begin(root_), end, u);
    for (; at != end && *at == u; ++at) {
      monitor.tick(4);
      branch(graph_.back_edges[at - tails], zero_, zero_);
    }
    if (left == 0) {
      return;
    }
    guards_.note_read(graph_.out.degree(u));
    for (Index e = graph_.out.begin(u); e < graph_.out.end(u); ++e) {
      monitor.tick(count_of(path_));
      const Index v = graph_.out.heads[e];
      const auto* weight = v == root_ ? nullptr : by_weight_.from(v, left, u);
      if (weight && on_path_[v]) {
        if (frame.weight + by_weight_.costs[e] + weight->cost < ceiling_) {
          guards_.note_revisit(v);
        }
        continue;
      }
      const auto* cost = weight && by_cost_ ? by_cost_->from(v, left, u) : weight;
      if (cost) {
        branch(e, weight->cost, cost->cost);
      }
    }
  }

  // Keeps the cycle that this edge closes, unless it has been given before.
  void record_cycle(const T& weight, Index last_edge, Monitor& monitor) {
    guards_.note_find();
    if (ties_given_ && weight < last_given_) {
      return;
    }
    if (ties_given_ && weight == last_given_ && ++ties_met_ <= ties_given_) {
      return;
    }
    if (count_of(kept_) < wanted_) {
      kept_.push_back({weight, met_++, count_of(kept_)});
      slots_.resize(slots_.size() + max_edges_ + 1);
    } else {
      std::pop_heap(kept_.begin(), kept_.end());
      kept_.back() = {weight, met_++, kept_.back().item};
    }
    Index* slot = slot_of(kept_.back());
    slot[0] = count_of(path_);
    slot[slot[0]] = last_edge;
    for (Index i = 1; i < slot[0]; ++i) {
      monitor.tick(4);
      slot[i] = path_[i].edge;
    }
    std::push_heap(kept_.begin(), kept_.end());
    if (count_of(kept_) == wanted_) {
      ceiling_ = kept_[0].cost;
    }
  }

  // A kept cycle's length, and then its edges.
  Index* slot_of(const Ranked<T>& cycle) { return &slots_[cycle.item * (Word{max_edges_} + 1)]; }

  TwoWayGraph graph_;
  const Index* ids_;
  Index max_edges_;
  T zero_;
  CycleWalks<T> by_weight_;
  std::optional<CycleWalks<T>> by_cost_;
  Roots<T> roots_;

  // The search from one root. An id is exhausted once every cycle that begins with it has been met.
  Index root_ = none;
  Word searches_ = 0;
  Buffer<Frame> path_;
  Buffer<Ranked<T>> branches_;
  Buffer<std::uint8_t> on_path_;
  Buffer<Word> exhausted_in_;
  Guards<CycleWalks<T>> guards_;

  // The batch: a heap with its heaviest on top. Only a cycle below the ceiling can join it.
  Index wanted_ = 0;
  T ceiling_{};
  Word met_ = 0;
  Word ties_met_ = 0;
  Buffer<Ranked<T>> kept_;
  Buffer<Index> slots_;

  // The weight of the last cycle given, and how many of that weight have been.
  T last_given_{};
  Word ties_given_ = 0;
};

}  // namespace negsssp
