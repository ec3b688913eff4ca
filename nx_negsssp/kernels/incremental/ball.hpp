// The nodes nearest to a centre by reduced cost: Dijkstra's algorithm, one node at a time.
//
// Unlike rules/dijkstra.hpp it can take turns with another search, follows edges in either
// direction, and takes numbers of no fixed width. Among ties it takes the fewest edges.
#pragma once

#include "incremental/linked_graph.hpp"

namespace negsssp::incremental {

template <class T>
class Ball {
 public:
  explicit Ball(Direction way) : direction(way) {}

  const Direction direction;
  // The nodes whose distances are final, nearest first.
  std::vector<Index> settled;
  // The edges that will have been read once one more node is settled.
  Word work = 0;

  // Begins again, at a cost in proportion to the last search.
  void start(const LinkedGraph<T>& graph, Index centre) {
    for (const Index node : labelled_) {
      labels_[node] = {};
    }
    labelled_.clear();
    settled.clear();
    heap_.clear();
    labels_.resize(graph.nodes.size());
    work = 0;
    offer({T(), 0, centre}, none);
    find_next(graph);
  }

  bool is_finished() const { return heap_.empty(); }
  // The distance of the next node to be settled.
  const T& radius() const { return heap_.front().distance; }
  bool has(Index node) const { return labels_[node].hops != none; }
  const T& distance(Index node) const { return labels_[node].distance; }

  // Relaxes the edges of the nearest node that is not settled, and calls on_gain(node) for each
  // node that this brings nearer.
  template <class Poll, class OnGain>
  void settle_next(const LinkedGraph<T>& graph, Poll& poll, OnGain on_gain) {
    const Entry nearest = pop();
    labels_[nearest.node].is_settled = true;
    settled.push_back(nearest.node);
    for (const Index edge : graph.nodes[nearest.node].edges[direction]) {
      poll.tick();
      const Index other = graph.edges[edge].to(direction);
      if (!labels_[other].is_settled &&
          offer({nearest.distance + graph.reduced_cost(edge), nearest.hops + 1, other}, edge)) {
        on_gain(other);
      }
    }
    find_next(graph);
  }

  // The edges from a labelled node back to the centre.
  std::vector<Index> way_back(const LinkedGraph<T>& graph, Index node) const {
    std::vector<Index> edges;
    while (labels_[node].via != none) {
      edges.push_back(labels_[node].via);
      node = graph.edges[edges.back()].from[direction];
    }
    return edges;
  }

 private:
  struct Label {
    T distance;
    Index hops = none;
    Index via = none;
    bool is_settled = false;
  };

  struct Entry {
    T distance;
    Index hops;
    Index node;
  };

  template <class First, class Second>
  static bool is_farther(const First& first, const Second& second) {
    if (first.hops > second.hops) {
      return !(first.distance < second.distance);
    }
    return second.distance < first.distance;
  }

  bool offer(Entry entry, Index via) {
    if (!has(entry.node)) {
      labelled_.push_back(entry.node);
    } else if (!is_farther(labels_[entry.node], entry)) {
      return false;
    }
    labels_[entry.node] = {entry.distance, entry.hops, via, false};
    heap_.push_back(std::move(entry));
    std::push_heap(heap_.begin(), heap_.end(), is_farther<Entry, Entry>);
    return true;
  }

  Entry pop() {
    std::pop_heap(heap_.begin(), heap_.end(), is_farther<Entry, Entry>);
    Entry nearest = std::move(heap_.back());
    heap_.pop_back();
    return nearest;
  }

  // Drops outdated entries from the top of the heap.
  void find_next(const LinkedGraph<T>& graph) {
    while (!heap_.empty() && labels_[heap_.front().node].is_settled) {
      pop();
    }
    if (!heap_.empty()) {
      work += count_of(graph.nodes[heap_.front().node].edges[direction]);
    }
  }

  std::vector<Label> labels_;
  std::vector<Index> labelled_;
  std::vector<Entry> heap_;
};

}  // namespace negsssp::incremental
