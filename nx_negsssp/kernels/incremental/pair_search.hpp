// The shortest path between two nodes, by a ball around each, in reduced costs.
//
// The ball that has read fewer edges goes next. So the work is at most twice that of the cheaper
// side alone. A node that is tied to all the others is seldom settled: once it is next in both
// balls, no path can beat the one through it.
#pragma once

#include <optional>

#include "incremental/ball.hpp"

namespace negsssp::incremental {

template <class T>
class PairSearch {
 public:
  // The shortest path that is known from one centre to the other.
  struct Meeting {
    Length<T> length;
    Index node;
  };

  Ball<T> ahead{forward};
  Ball<T> behind{backward};
  Word scanned = 0;  // Edges read by all searches.

  // Grows the balls, among the nodes that is_allowed(node), until no unseen path can be shorter
  // than their meeting or than `enough`.
  template <class Poll, class IsAllowed>
  std::optional<Meeting> run(const LinkedGraph<T>& graph, Index from, Index to,
                             std::optional<Length<T>> enough, Poll& poll, IsAllowed is_allowed) {
    ahead.start(graph, from);
    behind.start(graph, to);
    std::optional<Meeting> meeting;
    auto try_meeting = [&](Index node) {
      if (!ahead.has(node) || !behind.has(node)) {
        return;
      }
      const Length<T> length = ahead.distance(node) + behind.distance(node);
      if (!meeting || length < meeting->length) {  // Strictly, so the halves share no other node.
        meeting = Meeting{length, node};
        enough = enough ? std::min(*enough, length) : length;
      }
    };
    try_meeting(from);
    while (can_both_grow() && (!enough || ahead.radius() + behind.radius() < *enough)) {
      Ball<T>& ball = ahead.work <= behind.work ? ahead : behind;
      ball.settle_next(graph, poll, is_allowed, try_meeting);
      scanned += graph.nodes[ball.settled.back()].degree(ball.direction);
    }
    return meeting;
  }

  bool can_both_grow() const { return !ahead.is_finished() && !behind.is_finished(); }

  // The edges of the last search's meeting, in order.
  std::vector<Index> path(const LinkedGraph<T>& graph, const Meeting& meeting) const {
    std::vector<Index> edges = ahead.way_back(graph, meeting.node);
    std::reverse(edges.begin(), edges.end());
    const std::vector<Index> rest = behind.way_back(graph, meeting.node);
    edges.insert(edges.end(), rest.begin(), rest.end());
    return edges;
  }
};

inline constexpr auto any_node = [](Index) { return true; };

}  // namespace negsssp::incremental
