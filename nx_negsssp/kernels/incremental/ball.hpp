// The nodes nearest to a centre by reduced cost: Dijkstra's algorithm, one node at a time.
//
// Unlike rules/dijkstra.hpp it can take turns with another search, follows edges in either
// direction, and takes numbers of no fixed width.
#pragma once

#include "incremental/frontier.hpp"

namespace negsssp::incremental {

template <class T>
class Ball {
 public:
  explicit Ball(Direction way) : direction(way) {}
  // A search is scratch work, so the copy of a graph starts with none.
  Ball(const Ball& other) : direction(other.direction) {}

  const Direction direction;
  // The nodes whose distances are final, nearest first.
  std::vector<Index> settled;
  // The edges that will have been read once one more node is settled.
  Word work = 0;

  // Begins again, at a cost in proportion to the last search.
  void start(const LinkedGraph<T>& graph, Index centre) {
    for (const Label& label : labels_) {
      places_[label.node] = none;
    }
    labels_.clear();
    settled.clear();
    frontier_.clear();
    places_.resize(graph.nodes.size(), none);
    work = 0;
    offer({}, centre, none);
    find_next(graph);
  }

  bool is_finished() const { return frontier_.empty(); }
  // The distance of the next node to be settled.
  const Length<T>& radius() const { return frontier_.least_length(); }
  bool has(Index node) const { return places_[node] != none; }
  const Length<T>& distance(Index node) const { return labels_[places_[node]].distance; }

  // Relaxes the edges from the nearest node that is not settled to each node that is_allowed(node),
  // and calls on_gain(node) for each that this brings nearer.
  template <class Poll, class IsAllowed, class OnGain>
  [[gnu::flatten]] void settle_next(const LinkedGraph<T>& graph, Poll& poll, IsAllowed is_allowed,
                                    OnGain on_gain) {
    const Index node = frontier_.pop();
    const Length<T> so_far = distance(node);
    labels_[places_[node]].is_settled = true;
    settled.push_back(node);
    graph.for_each_edge(node, direction, [&](Index edge) {
      poll.tick();
      const Index other = graph.edges[edge].to(direction);
      if (is_settled(other) || !is_allowed(other)) {
        return;
      }
      const Length<T> step{graph.reduced_cost(edge), graph.edges[edge].tie()};
      if (offer(so_far + step, other, edge)) {
        on_gain(other);
      }
    });
    find_next(graph);
  }

  // The edges from a labelled node back to the centre.
  std::vector<Index> way_back(const LinkedGraph<T>& graph, Index node) const {
    std::vector<Index> edges;
    while (labels_[places_[node]].via != none) {
      edges.push_back(labels_[places_[node]].via);
      node = graph.edges[edges.back()].from[direction];
    }
    return edges;
  }

 private:
  struct Label {
    Length<T> distance;
    Index node;
    Index via;
    bool is_settled;
  };

  bool is_settled(Index node) const { return has(node) && labels_[places_[node]].is_settled; }

  bool offer(Length<T> length, Index node, Index via) {
    if (!has(node)) {
      labels_.push_back({length, node, via, false});
      places_[node] = count_of(labels_) - 1;
    } else if (length < distance(node)) {
      labels_[places_[node]] = {length, node, via, false};
    } else {
      return false;
    }
    frontier_.push(std::move(length), node);
    return true;
  }

  // Drops outdated entries from the front.
  void find_next(const LinkedGraph<T>& graph) {
    while (!frontier_.empty() && is_settled(frontier_.nearest())) {
      frontier_.pop();
    }
    if (!frontier_.empty()) {
      work += graph.nodes[frontier_.nearest()].degree(direction);
    }
  }

  std::vector<Label> labels_;
  std::vector<Index> places_;  // By node, where its label is.
  Frontier<T> frontier_;
};

}  // namespace negsssp::incremental
