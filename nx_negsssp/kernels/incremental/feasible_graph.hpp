// An editable graph with a potential that proves it has no negative cycle.
//
// Let a new edge from u to v have a reduced cost of minus some shortfall. It closes a negative
// cycle exactly if a path from v to u has a reduced cost below the shortfall. So a ball grows
// forward from v and another backward from u, until their radii add up to the shortfall. If no such
// path has appeared, the first ball is lowered and the second raised, each node by its depth in its
// ball. Joining two parts thus moves the smaller one.
#pragma once

#include "incremental/pair_search.hpp"
#include "rules/certificate.hpp"

namespace negsssp::incremental {

// T is an exact number that never overflows. `poll.tick()` is called for each edge that is read.
template <class T>
class FeasibleGraph {
 public:
  LinkedGraph<T> graph;
  PairSearch<T> search;

  struct Cycle {
    std::vector<Index> edges;
    T cost;
  };

  // Gives an open edge its cost. Or leaves it open, and gives the lightest cycle that it would
  // close, from that edge on.
  template <class Poll>
  std::optional<Cycle> close(Index edge, const T& cost, Poll& poll) {
    const Index tail = graph.edges[edge].from[forward];
    const Index head = graph.edges[edge].to(forward);
    place(tail, head, cost);
    const T size = cost < T() ? T() - cost : cost;
    if (T() < size) {
      stride_ = size;
    }
    const T shortfall = potential(head) - potential(tail) - cost;
    if (T() < shortfall) {
      const auto meeting = search.run(graph, head, tail, Length<T>{shortfall}, poll, any_node);
      if (meeting && meeting->length.cost < shortfall) {
        return certified_cycle(edge, cost, search.path(graph, *meeting));
      }
      move_apart(shortfall + overshoot(shortfall, meeting), poll);
    }
    graph.close(edge, cost);
    certify_feasible(edge);
    return std::nullopt;
  }

  // Multiplies every cost by a positive integer.
  template <class Poll>
  void rescale(const T& factor, Poll& poll) {
    for (auto& edge : graph.edges) {
      edge.cost = edge.cost * factor;
      poll.tick();
    }
    for (Index node = 0; node < graph.nodes.size(); ++node) {
      potential(node) = potential(node) * factor;
      poll.tick();
    }
    stride_ = stride_ * factor;
  }

 private:
  using Meeting = typename PairSearch<T>::Meeting;

  T& potential(Index node) { return graph.nodes[node].potential; }

  // A new node goes where its first edge just holds, rounded so that fractions do not pile up.
  void place(Index tail, Index head, const T& cost) {
    if (!graph.nodes[tail].is_placed) {
      potential(tail) = T() - (cost - potential(head)).floor();
    } else if (!graph.nodes[head].is_placed) {
      potential(head) = (potential(tail) + cost).floor();
    }
    graph.nodes[tail].is_placed = true;
    graph.nodes[head].is_placed = true;
  }

  // Lowers one ball of the last search and raises the other, by `shift` between them.
  template <class Poll>
  void move_apart(const T& shift, Poll& poll) {
    const Ball<T>& ahead = search.ahead;
    const Ball<T>& behind = search.behind;
    const T lowered = ahead.is_finished() ? shift : std::min(shift, ahead.radius().cost);
    const T raised = shift - lowered;
    for_each_inside(ahead, lowered, poll, [&](Index node) {
      potential(node) = potential(node) + ahead.distance(node).cost - lowered;
    });
    for_each_inside(behind, raised, poll, [&](Index node) {
      potential(node) = potential(node) + raised - behind.distance(node).cost;
    });
    certify_moved(ahead, lowered, poll);
    certify_moved(behind, raised, poll);
  }

  // A costly repair goes further than it must, by up to half of the room that it has seen. Without
  // that, each link of a chain whose nodes are all tied to an origin would read the whole chain.
  T overshoot(const T& shortfall, const std::optional<Meeting>& meeting) const {
    const Word work = std::min({search.ahead.work, search.behind.work, Word{1} << 20});
    T extra = stride_.floor() * T(work * work / 16);
    if (meeting) {
      extra = std::min(extra, (meeting->length.cost - shortfall).half());
    }
    if (search.can_both_grow()) {
      const T radii = search.ahead.radius().cost + search.behind.radius().cost;
      extra = std::min(extra, (radii - shortfall).half());
    }
    return extra;
  }

  template <class Poll, class Visit>
  static void for_each_inside(const Ball<T>& ball, const T& radius, Poll& poll, Visit visit) {
    for (const Index node : ball.settled) {
      if (!(ball.distance(node).cost < radius)) {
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
      graph.for_each_edge(node, ball.direction, [&](Index edge) {
        certify_feasible(edge);
        poll.tick();
      });
    });
  }

  void certify_feasible(Index edge) const {
    const auto& at = graph.edges[edge];
    const T reach = graph.nodes[at.from[forward]].potential + at.cost;
    require_certified(!(reach < graph.nodes[at.to(forward)].potential), "a repaired potential");
  }

  // Checks that an open edge of this cost, and then a path, form a simple cycle of negative cost.
  Cycle certified_cycle(Index first, const T& cost, std::vector<Index> edges) const {
    edges.insert(edges.begin(), first);
    std::vector<Index> tails;
    T total = cost;
    bool is_closed = true;
    Index reached = graph.edges[edges.back()].to(forward);
    for (const Index edge : edges) {
      tails.push_back(graph.edges[edge].from[forward]);
      is_closed = is_closed && tails.back() == reached;
      reached = graph.edges[edge].to(forward);
      total = total + graph.edges[edge].cost;
    }
    std::sort(tails.begin(), tails.end());
    const bool is_simple = std::adjacent_find(tails.begin(), tails.end()) == tails.end();
    require_certified(is_closed && is_simple && total < T(), "a negative cycle");
    return {std::move(edges), std::move(total)};
  }

  T stride_;  // The size of the latest cost that was not zero.
};

}  // namespace negsssp::incremental
