// The roots of a search for cycles: nodes in order, such that each short negative cycle holds one.
// A cycle belongs to the first root that it holds. They are chosen one at a time, as needed.
//
// Under any potential, a negative cycle has a node where it can end so that each of its suffixes
// is negative. So a node is cleared by a search that follows only such suffixes, and under a good
// potential most of those die at once. Where one closes, the root is its node that has been on such
// walks most often. That finds the few nodes that cause most cycles, and spoil most bounds.
#pragma once

#include <functional>

#include "hops/cycle_walks.hpp"

namespace negsssp {

// What the cycle search keeps in heaps. It sorts by cost, then by order.
template <class T>
struct Ranked {
  T cost;
  Word order;
  Index item;

  bool operator<(const Ranked& other) const {
    return cost == other.cost ? order < other.order : cost < other.cost;
  }
  bool operator>(const Ranked& other) const { return other < *this; }
};

template <class T>
class Roots {
 public:
  // If the cycles must pass through a node, that is the one root.
  Roots(Rows graph, CycleWalks<T>& walks, CycleQuery query, Monitor& monitor)
      : rank(graph.nodes, unranked),
        graph_(graph),
        walks_(walks),
        max_edges_(query.max_edges),
        zero_(walks.costs.number(0)),
        visits_(graph.nodes, 0) {
    for (Index v = 0; v < graph.nodes; ++v) {
      monitor.tick(8);
      const T bound = walks.after[v] - walks.before[v];  // No cycle through v is lighter.
      if (v == query.through) {
        choose(v, bound);
      }
      if (query.through != none || !(bound < zero_)) {
        continue;
      }
      candidates_.push_back({bound, v, v});
      std::push_heap(candidates_.begin(), candidates_.end(), std::greater<>());
    }
  }

  // The root of this rank. None if no cycle below `ceiling` belongs to it or to a later one.
  Index at(Index place, const T& ceiling, Monitor& monitor) {
    while (place == count_of(chosen_) && !candidates_.empty() && candidates_[0].cost < ceiling) {
      const Index root = find_root(candidates_[0].item, monitor);
      if (root != none) {
        choose(root, candidates_[0].cost);
      } else {
        std::pop_heap(candidates_.begin(), candidates_.end(), std::greater<>());
        candidates_.pop_back();
      }
    }
    return place < count_of(chosen_) && chosen_[place].cost < ceiling ? chosen_[place].item : none;
  }

  Buffer<Index> rank;  // By node.

 private:
  static constexpr Index unranked = std::numeric_limits<Index>::max();

  void choose(Index v, const T& bound) {
    rank[v] = count_of(chosen_);
    chosen_.push_back({bound, 0, v});
  }

  // The next root, or none if the candidate is cleared or is a root already.
  Index find_root(Index candidate, Monitor& monitor) {
    monitor.tick(graph_.degree(candidate) + 8);
    if (rank[candidate] != unranked) {
      return none;
    }
    walks_.fill(candidate, rank.data(), unranked, walks_.before, zero_, monitor);
    T least = zero_;
    Index v = none;
    for (Index e = graph_.begin(candidate); e < graph_.end(candidate); ++e) {
      const Index head = graph_.heads[e];
      if (head == candidate && walks_.costs[e] < zero_) {
        return candidate;
      }
      const auto* walk = walks_.from(head, max_edges_ - 1, candidate);
      if (walk && walks_.costs[e] + walk->cost < least) {
        least = walks_.costs[e] + walk->cost;
        v = head;
      }
    }
    if (v == none) {
      return none;
    }
    Index root = candidate;
    Index behind = candidate;
    ++visits_[candidate];
    for (Index edges = max_edges_ - 1; v != none; --edges) {
      monitor.tick(edges);
      if (++visits_[v] > visits_[root]) {
        root = v;
      }
      behind = std::exchange(v, walks_.from(v, edges, behind)->next);
    }
    return root;
  }

  Rows graph_;
  CycleWalks<T>& walks_;
  Index max_edges_;
  T zero_;
  Buffer<Word> visits_;
  Buffer<Ranked<T>> candidates_;
  Buffer<Ranked<T>> chosen_;
};

}  // namespace negsssp
