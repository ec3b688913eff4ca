// Roots: nodes in a fixed order, such that each short negative cycle holds one. A cycle belongs to
// the first root that it holds. They are chosen one at a time, as the search for cycles needs them.
//
// Under any potential, a negative cycle has a node where it can end so that each of its suffixes
// is negative. So a node is cleared by a search that follows only such suffixes, and under a good
// potential most of those die at once. Where one closes, the root is its node that has been on such
// walks most often. That finds the few nodes that cause most cycles, and spoil most bounds.
#pragma once

#include <functional>

#include "hops/ways_back.hpp"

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
  // Unless `only` is none, it is the one root.
  Roots(Rows graph, WaysBack<T>& ways, Index max_edges, Index only, Monitor& monitor)
      : rank(graph.nodes, unranked),
        graph_(graph),
        ways_(ways),
        max_edges_(max_edges),
        zero_(ways.costs.number(0)),
        votes_(graph.nodes, 0) {
    for (Index v = 0; v < graph.nodes; ++v, monitor.tick(8)) {
      const T bound = ways.after[v] - ways.before[v];  // No cycle through v is lighter.
      if (v == only) {
        choose(v, bound);
      }
      if (only != none || !(bound < zero_)) {
        continue;
      }
      suspects_.push_back({bound, v, v});
      std::push_heap(suspects_.begin(), suspects_.end(), std::greater<>());
    }
  }

  // The root of this rank. None if no cycle below `ceiling` belongs to it or to a later one.
  Index at(Index place, const T& ceiling, Monitor& monitor) {
    while (place == count_of(chosen_) && !suspects_.empty() && suspects_[0].cost < ceiling) {
      const Index culprit = examine(suspects_[0].item, monitor);
      if (culprit != none) {
        choose(culprit, suspects_[0].cost);
      } else {
        std::pop_heap(suspects_.begin(), suspects_.end(), std::greater<>());
        suspects_.pop_back();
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

  // The next root, or none if the suspect is cleared or is a root already.
  Index examine(Index suspect, Monitor& monitor) {
    monitor.tick(graph_.degree(suspect) + 8);
    if (rank[suspect] != unranked) {
      return none;
    }
    ways_.fill(suspect, rank.data(), unranked, ways_.before, zero_, monitor);
    T least = zero_;
    Index v = none;
    for (Index e = graph_.begin(suspect); e < graph_.end(suspect); ++e) {
      const Index head = graph_.heads[e];
      if (head == suspect && ways_.costs[e] < zero_) {
        return suspect;
      }
      const auto* way = ways_.from(head, max_edges_ - 1, suspect);
      if (way && ways_.costs[e] + way->cost < least) {
        least = ways_.costs[e] + way->cost;
        v = head;
      }
    }
    if (v == none) {
      return none;
    }
    Index culprit = suspect;
    Index behind = suspect;
    ++votes_[suspect];
    for (Index edges = max_edges_ - 1; v != none; --edges, monitor.tick(edges)) {
      if (++votes_[v] > votes_[culprit]) {
        culprit = v;
      }
      behind = std::exchange(v, ways_.from(v, edges, behind)->next);
    }
    return culprit;
  }

  Rows graph_;
  WaysBack<T>& ways_;
  Index max_edges_;
  T zero_;
  Buffer<Word> votes_;
  Buffer<Ranked<T>> suspects_;
  Buffer<Ranked<T>> chosen_;
};

}  // namespace negsssp
