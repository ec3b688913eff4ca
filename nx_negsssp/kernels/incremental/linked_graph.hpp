// A multigraph whose nodes and edges come and go in constant time, each node with a potential.
#pragma once

#include <limits>
#include <stdexcept>

#include "base/support.hpp"

namespace negsssp::incremental {

// Items by number. The number of one that has gone is given out again.
template <class Item>
class Pool {
 public:
  Index add(Item item) {
    if (!vacant_.empty()) {
      const Index number = vacant_.back();
      vacant_.pop_back();
      items_[number] = std::move(item);
      return number;
    }
    if (size() == std::numeric_limits<Index>::max() - 1) {
      throw std::length_error("a graph may have at most 2**31 - 2 nodes, and as many edges");
    }
    items_.push_back(std::move(item));
    return size() - 1;
  }

  void drop(Index number) {
    items_[number] = {};
    vacant_.push_back(number);
  }

  bool has(Index number) const { return number >= 0 && number < size() && items_[number].exists; }
  Index size() const { return count_of(items_); }
  Item& operator[](Index number) { return items_[number]; }
  const Item& operator[](Index number) const { return items_[number]; }

 private:
  std::vector<Item> items_;
  std::vector<Index> vacant_;
};

// A search goes forward along the edges that leave a node, or backward along those that enter it.
enum Direction { forward, backward };

template <class T>
struct LinkedGraph {
  struct Node {
    bool exists = false;
    T potential;
    std::vector<Index> edges[2];  // by direction

    bool is_isolated() const { return edges[forward].empty() && edges[backward].empty(); }
  };

  struct Edge {
    bool exists = false;
    Index from[2] = {};   // By direction: its tail, then its head.
    Index place[2] = {};  // Where each of those lists it.
    T cost;

    Index to(Direction direction) const { return from[1 - direction]; }
  };

  Pool<Node> nodes;
  Pool<Edge> edges;

  T reduced_cost(Index edge) const {
    const Edge& at = edges[edge];
    return at.cost + nodes[at.from[forward]].potential - nodes[at.to(forward)].potential;
  }

  Index link(Index tail, Index head, T cost) {
    std::vector<Index>& leaving = nodes[tail].edges[forward];
    std::vector<Index>& entering = nodes[head].edges[backward];
    const Index edge =
        edges.add({true, {tail, head}, {count_of(leaving), count_of(entering)}, std::move(cost)});
    leaving.push_back(edge);
    entering.push_back(edge);
    return edge;
  }

  void unlink(Index edge) {
    for (const Direction direction : {forward, backward}) {
      std::vector<Index>& list = nodes[edges[edge].from[direction]].edges[direction];
      const Index place = edges[edge].place[direction];
      list[place] = list.back();
      edges[list[place]].place[direction] = place;
      list.pop_back();
    }
    edges.drop(edge);
  }
};

}  // namespace negsssp::incremental
