// The best way to the target that leaves a path at one of its nodes, the spur, and never returns to
// the spur or to a node before it.
//
// It is an A* search under the exact distances of a TargetTree. It ends at the first nodes that are
// clear, which means that their way in the tree avoids the path up to the spur (Feng's node
// classification). So it costs what it touches, which is mostly a few nodes.
#pragma once

#include <optional>

#include "base/heap.hpp"
#include "ranking/target_tree.hpp"

namespace negsssp {

// Where a detour starts: the tail of the path's edge at `position`.
struct Spur {
  Index position;
  Index node;
  Indices banned;  // edges out of it that the detour may not take, in rising order
};

template <class T>
class DetourSearch {
 public:
  using Length = PathLength<T>;
  Word scanned = 0;

  explicit DetourSearch(const TargetTree<T>& tree)
      : tree_(tree),
        graph_(tree.graph),
        position_(graph_.nodes, off_path),
        first_met_(graph_.nodes, unknown),
        state_(graph_.nodes, State::unseen),
        lengths_(graph_.nodes),
        heap_(graph_.nodes) {}

  // Makes this the path that later calls leave.
  void set_path(Index source, Indices edges, Monitor& monitor) {
    for (const Index v : noted_) {
      position_[v] = off_path;
      first_met_[v] = unknown;
    }
    noted_.assign(1, source);
    for (const Index e : edges) {
      noted_.push_back(graph_.heads[e]);
    }
    for (Index i = 0; i < count_of(noted_); ++i) {
      position_[noted_[i]] = i;
    }
    first_met_[tree_.target] = position_[tree_.target];
    monitor.tick(count_of(noted_));
  }

  // The edge out of the spur with the best way on in the tree, or `none`. No detour is better.
  Index best_first_edge(const Spur& spur, Monitor& monitor) {
    Index best = none;
    for_each_open_edge(spur, spur.node, monitor, [&](Index e, Index) {
      if (best == none || tree_.rest_by(e) < tree_.rest_by(best)) {
        best = e;
      }
    });
    return best;
  }

  // The length of the best detour, if there is one. Its edges, up to a clear node, go in `edges`.
  std::optional<Length> search(const Spur& spur, Buffer<Index>& edges, Monitor& monitor) {
    const std::optional<Length> best = settle(spur, monitor);
    if (best) {
      trace_first(spur, edges, monitor);
    }
    while (!heap_.empty()) {
      heap_.pop();
    }
    for (const Index v : touched_) {
      state_[v] = State::unseen;
    }
    touched_.clear();
    return best;
  }

 private:
  enum class State : std::uint8_t { unseen, labelled, settled, traced };
  static constexpr Index off_path = std::numeric_limits<Index>::max();
  static constexpr Index unknown = -1;

  bool is_open(const Spur& spur, Index u, Index e) const {
    const Index v = graph_.heads[e];
    return tree_.leads_to_target(v) && position_[v] > spur.position &&
           (u != spur.node || !std::binary_search(spur.banned.begin(), spur.banned.end(), e));
  }

  template <class Visit>
  void for_each_open_edge(const Spur& spur, Index u, Monitor& monitor, Visit visit) {
    for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) {
      if (is_open(spur, u, e)) {
        visit(e, graph_.heads[e]);
      }
    }
    scanned += graph_.degree(u);
    monitor.tick(graph_.degree(u) + 8);
  }

  bool is_clear(const Spur& spur, Index v) {
    const std::size_t known = noted_.size();
    for (Index x = v; first_met_[x] == unknown; x = tree_.next_node(x)) {
      noted_.push_back(x);
    }
    for (std::size_t i = noted_.size(); i > known; --i) {
      const Index x = noted_[i - 1];
      first_met_[x] = std::min(position_[x], first_met_[tree_.next_node(x)]);
    }
    return first_met_[v] > spur.position;
  }

  void label(Index v, const Length& length) {
    if (state_[v] == State::unseen) {
      state_[v] = State::labelled;
      touched_.push_back(v);
    }
    lengths_[v] = length;
    heap_.lower(v, length + tree_.rest(v));
  }

  // Settles every node that a best detour can pass, up to its first clear one.
  std::optional<Length> settle(const Spur& spur, Monitor& monitor) {
    std::optional<Length> best;
    label(spur.node, tree_.zero());
    while (!heap_.empty()) {
      const Index u = heap_.pop();
      const Length so_far = lengths_[u];
      if (best && *best < so_far + tree_.rest(u)) {
        break;
      }
      state_[u] = State::settled;
      if (is_clear(spur, u)) {
        best = so_far + tree_.rest(u);
        continue;
      }
      for_each_open_edge(spur, u, monitor, [&](Index e, Index v) {
        const Length length = so_far + tree_.step(e);
        if (state_[v] == State::unseen || length < lengths_[v]) {
          label(v, length);
        }
      });
    }
    return best;
  }

  // Of the best detours, the first in adjacency order: a depth-first search of the tight edges
  // among settled nodes. Those hold no cycle, since a length counts edges.
  void trace_first(const Spur& spur, Buffer<Index>& edges, Monitor& monitor) {
    edges.clear();
    Index u = spur.node;
    Index e = graph_.begin(u);
    while (!is_clear(spur, u)) {
      monitor.tick();
      if (e == graph_.end(u)) {
        e = edges.back() + 1;
        edges.pop_back();
        u = edges.empty() ? spur.node : graph_.heads[edges.back()];
        continue;
      }
      const Index v = graph_.heads[e];
      if (state_[v] == State::settled && is_open(spur, u, e) &&
          lengths_[u] + tree_.step(e) == lengths_[v]) {
        state_[v] = State::traced;
        edges.push_back(e);
        u = v;
        e = graph_.begin(v);
      } else {
        ++e;
      }
    }
  }

  const TargetTree<T>& tree_;
  Rows graph_;
  // By node: its position on the path, and the least such on its way in the tree.
  Buffer<Index> position_;
  Buffer<Index> first_met_;
  Buffer<Index> noted_;  // the nodes that have either
  Buffer<State> state_;
  Buffer<Length> lengths_;  // from the spur
  Buffer<Index> touched_;
  NodeHeap<Length> heap_;
};

}  // namespace negsssp
