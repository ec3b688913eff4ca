// A multigraph whose nodes and links come and go in constant time, each node with a potential.
//
// A link joins two nodes and owns an edge each way: link k has edge 2k from its first node to its
// second, and edge 2k + 1 back. An edge is open until it is given a cost, and no search sees it
// then.
#pragma once

#include "incremental/pools.hpp"

namespace negsssp::incremental {

// A search goes forward along the edges that leave a node, or backward along those that enter it.
enum Direction { forward, backward };

inline Direction opposite(Direction direction) { return direction == forward ? backward : forward; }

// The length of a path. Among paths of one cost, `tie` prefers the one with fewer edges, and then
// goes by a hash of their ranks. It adds up along a path, so every kind of search chooses alike.
template <class T>
struct Length {
  T cost;
  std::uint64_t tie = 0;

  friend Length operator+(const Length& a, const Length& b) {
    return {a.cost + b.cost, a.tie + b.tie};
  }
  friend bool operator<(const Length& a, const Length& b) {
    return a.tie < b.tie ? !(b.cost < a.cost) : a.cost < b.cost;
  }
};

template <class T>
class LinkedGraph {
 public:
  struct Node {
    T potential;
    // Its lists of edges: by direction those with a cost, and then the open ones that leave it.
    ListPool::List lists[3];
    bool exists = false;
    bool is_placed = false;  // Whether its potential has been chosen.

    Index degree(Direction direction) const { return lists[direction].size; }
    Index links() const { return degree(forward) + lists[open_list].size; }
  };

  struct Edge {
    T cost;
    Index from[2] = {};   // By direction: its tail, then its head.
    Index place[2] = {};  // Where each of those lists it.
    std::uint32_t hash = 0;
    bool is_open = true;

    Index to(Direction direction) const { return from[1 - direction]; }
    std::uint64_t tie() const { return std::uint64_t{1} << 32 | hash; }
  };

  struct Link {
    Word rank = 0;  // Its place in the caller's order.
    bool exists = false;
  };

  Pool<Node> nodes;
  Pool<Link> links;
  std::vector<Edge> edges;

  bool has_cost(Index edge) const { return links.has(edge >> 1) && !edges[edge].is_open; }

  T reduced_cost(Index edge) const {
    const Edge& at = edges[edge];
    return at.cost + nodes[at.from[forward]].potential - nodes[at.to(forward)].potential;
  }

  // Calls visit(edge) for each edge with a cost that a search in that direction takes from a node.
  template <class Visit>
  void for_each_edge(Index node, Direction direction, Visit visit) const {
    for (const Index edge : lists_.items(nodes[node].lists[direction])) {
      visit(edge);
    }
  }

  // Calls visit(edge) for each edge that leaves a node, open or not: one for each end of a link.
  template <class Visit>
  void for_each_link(Index node, Visit visit) const {
    for_each_edge(node, forward, visit);
    for (const Index edge : lists_.items(nodes[node].lists[open_list])) {
      visit(edge);
    }
  }

  // The node has no link.
  void drop_node(Index node) {
    for (const ListPool::List& list : nodes[node].lists) {
      lists_.release(list);
    }
    nodes.drop(node);
  }

  Index link(Index first, Index second, Word rank) {
    const Index link = links.add();
    links[link].rank = rank;
    edges.resize(2 * static_cast<std::size_t>(links.size()));
    for (const Index side : {0, 1}) {
      Edge& edge = edges[2 * link + side];
      edge.from[side] = first;
      edge.from[1 - side] = second;
      edge.hash = hash_of(2 * static_cast<std::uint64_t>(rank) + side);
      enlist(2 * link + side, open_list);
    }
    return link;
  }

  // Both of its edges are open.
  void unlink(Index link) {
    delist(2 * link, open_list);
    delist(2 * link + 1, open_list);
    links.drop(link);
  }

  void close(Index edge, T cost) {
    delist(edge, open_list);
    enlist(edge, forward);
    enlist(edge, backward);
    edges[edge].is_open = false;
    edges[edge].cost = std::move(cost);
  }

  void open(Index edge) {
    delist(edge, forward);
    delist(edge, backward);
    enlist(edge, open_list);
    edges[edge].is_open = true;
    edges[edge].cost = T();
  }

 private:
  static constexpr int open_list = 2;

  // It has 24 bits, so paths of up to 256 edges are ordered by their number of edges first.
  static std::uint32_t hash_of(std::uint64_t key) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    key *= odd;
    key = (key ^ key >> 32) * odd;
    return static_cast<std::uint32_t>((key ^ key >> 29) * odd >> 40);
  }

  void enlist(Index edge, int list) {
    const int end = list % 2;
    edges[edge].place[end] = lists_.append(nodes[edges[edge].from[end]].lists[list], edge);
  }

  void delist(Index edge, int list) {
    const int end = list % 2;
    const Index place = edges[edge].place[end];
    edges[lists_.remove(nodes[edges[edge].from[end]].lists[list], place)].place[end] = place;
  }

  ListPool lists_;
};

}  // namespace negsssp::incremental
