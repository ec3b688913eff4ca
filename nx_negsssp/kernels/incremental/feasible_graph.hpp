// An editable graph with a potential that proves it has no negative cycle.
//
// Let a new edge from u to v have a reduced cost of minus some shortfall. It closes a negative
// cycle exactly if a path from v to u has a reduced cost below the shortfall. So a ball grows
// forward from v and another backward from u, until their radii add up to the shortfall. If no such
// path has appeared, the first ball is lowered and the second raised, each node by its depth in its
// ball.
//
// The ball that has read fewer edges goes next. So the work is at most twice that of the cheaper
// side alone, and joining two parts moves the smaller one.
#pragma once

#include <optional>

#include "incremental/ball.hpp"
#include "rules/certificate.hpp"

namespace negsssp::incremental {

// T is an exact number that never overflows. `poll.tick()` is called for each edge that is read.
template <class T>
class FeasibleGraph {
 public:
  LinkedGraph<T> graph;
  Word scanned = 0;  // Edges read by all insertions.

  struct Inserted {
    Index edge;
    // Empty, or the lightest cycle through the edge, from that edge on. The caller then unlinks it.
    std::vector<Index> negative_cycle;
  };

  template <class Poll>
  Inserted insert(Index tail, Index head, const T& cost, Poll& poll) {
    // An isolated node goes where the edge just holds, rounded so that fractions do not pile up.
    if (graph.nodes[tail].is_isolated()) {
      potential(tail) = T() - (cost - potential(head)).floor();
    } else if (graph.nodes[head].is_isolated()) {
      potential(head) = (potential(tail) + cost).floor();
    }
    const T size = cost < T() ? T() - cost : cost;
    if (T() < size) {
      stride_ = size;
    }
    const T shortfall = potential(head) - potential(tail) - cost;
    std::optional<std::vector<Index>> path;
    if (T() < shortfall) {
      path = make_room(tail, head, shortfall, poll);
    }
    const Index edge = graph.link(tail, head, cost);
    if (!path) {
      certify_feasible(edge);
      return {edge, {}};
    }
    path->insert(path->begin(), edge);
    certify_negative(*path);
    return {edge, std::move(*path)};
  }

  // Some edges near `first` that hold the shortest paths to `second` and back. They may repeat.
  template <class Poll>
  std::vector<Index> edges_between(Index first, Index second, Poll& poll) {
    std::vector<Index> found;
    for (Ball<T>* ball : {&ahead_, &behind_}) {
      ball->start(graph, first);
      do {
        ball->settle_next(graph, poll, [](Index) {});
        const std::vector<Index>& edges = graph.nodes[ball->settled.back()].edges[ball->direction];
        found.insert(found.end(), edges.begin(), edges.end());
      } while (ball->settled.back() != second && !ball->is_finished());
    }
    return found;
  }

 private:
  // The lightest path that is known from one centre to the other.
  struct Meeting {
    T length;
    Index node;
  };

  T& potential(Index node) { return graph.nodes[node].potential; }

  // Moves the potential. If that cannot be done, gives the lightest path from head to tail instead.
  template <class Poll>
  std::optional<std::vector<Index>> make_room(Index tail, Index head, const T& shortfall,
                                              Poll& poll) {
    const std::optional<Meeting> meeting = grow_balls(tail, head, shortfall, poll);
    if (meeting && meeting->length < shortfall) {
      std::vector<Index> path = ahead_.way_back(graph, meeting->node);
      std::reverse(path.begin(), path.end());
      const std::vector<Index> rest = behind_.way_back(graph, meeting->node);
      path.insert(path.end(), rest.begin(), rest.end());
      return path;
    }
    const T shift = shortfall + overshoot(shortfall, meeting);
    const T lowered = ahead_.is_finished() ? shift : std::min(shift, ahead_.radius());
    const T raised = shift - lowered;
    for_each_inside(ahead_, lowered, poll, [&](Index node) {
      potential(node) = potential(node) - (lowered - ahead_.distance(node));
    });
    for_each_inside(behind_, raised, poll, [&](Index node) {
      potential(node) = potential(node) + (raised - behind_.distance(node));
    });
    certify_moved(ahead_, lowered, poll);
    certify_moved(behind_, raised, poll);
    return std::nullopt;
  }

  template <class Poll>
  std::optional<Meeting> grow_balls(Index tail, Index head, const T& shortfall, Poll& poll) {
    ahead_.start(graph, head);
    behind_.start(graph, tail);
    std::optional<Meeting> meeting;
    T enough = shortfall;
    auto try_meeting = [&](Index node) {
      if (!ahead_.has(node) || !behind_.has(node)) {
        return;
      }
      const T length = ahead_.distance(node) + behind_.distance(node);
      if (!meeting || length < meeting->length) {  // Strictly, so the halves share no other node.
        meeting = Meeting{length, node};
        enough = std::min(shortfall, length);
      }
    };
    try_meeting(head);
    while (can_both_grow() && ahead_.radius() + behind_.radius() < enough) {
      Ball<T>& ball = ahead_.work <= behind_.work ? ahead_ : behind_;
      ball.settle_next(graph, poll, try_meeting);
      scanned += count_of(graph.nodes[ball.settled.back()].edges[ball.direction]);
    }
    return meeting;
  }

  bool can_both_grow() const { return !ahead_.is_finished() && !behind_.is_finished(); }

  // A costly repair goes further than it must, by up to half of the room that it has seen. Without
  // that, each link of a chain whose nodes are all tied to an origin would read the whole chain.
  T overshoot(const T& shortfall, const std::optional<Meeting>& meeting) const {
    const Word work = std::min({ahead_.work, behind_.work, Word{1} << 20});
    T extra = stride_.times(work * work / 16);
    if (meeting) {
      extra = std::min(extra, (meeting->length - shortfall).half());
    }
    if (can_both_grow()) {
      extra = std::min(extra, (ahead_.radius() + behind_.radius() - shortfall).half());
    }
    return extra;
  }

  template <class Poll, class Visit>
  static void for_each_inside(const Ball<T>& ball, const T& radius, Poll& poll, Visit visit) {
    for (const Index node : ball.settled) {
      if (!(ball.distance(node) < radius)) {
        break;
      }
      visit(node);
      poll.tick();
    }
  }

  // Checks each edge whose reduced cost may have fallen.
  template <class Poll>
  void certify_moved(const Ball<T>& ball, const T& radius, Poll& poll) const {
    for_each_inside(ball, radius, poll, [&](Index node) {
      for (const Index edge : graph.nodes[node].edges[ball.direction]) {
        certify_feasible(edge);
        poll.tick();
      }
    });
  }

  void certify_feasible(Index edge) const {
    require_certified(!(graph.reduced_cost(edge) < T()), "a repaired potential");
  }

  // Checks that the edges form a simple cycle of negative cost.
  void certify_negative(const std::vector<Index>& cycle) const {
    std::vector<Index> tails;
    T total;
    bool is_closed = true;
    Index reached = graph.edges[cycle.back()].to(forward);
    for (const Index edge : cycle) {
      tails.push_back(graph.edges[edge].from[forward]);
      is_closed = is_closed && tails.back() == reached;
      reached = graph.edges[edge].to(forward);
      total = total + graph.edges[edge].cost;
    }
    std::sort(tails.begin(), tails.end());
    const bool is_simple = std::adjacent_find(tails.begin(), tails.end()) == tails.end();
    require_certified(is_closed && is_simple && total < T(), "a negative cycle");
  }

  Ball<T> ahead_{forward};
  Ball<T> behind_{backward};
  T stride_;  // The size of the latest cost that was not zero.
};

}  // namespace negsssp::incremental
