// A forest in which a node is cut from its parent, or linked to a new one, in constant time.
//
// The scan engine's tree in preorder is quicker, but cannot be cut without a visit to every
// descendant. At a hub on many cycles that would take quadratic time.
#pragma once

#include "base/support.hpp"

namespace negsssp {

class LinkedForest {
 public:
  explicit LinkedForest(Index nodes) : links_(nodes, Links{}) {}

  Index parent(Index v) const { return links_[v].parent; }
  Index edge_from_parent(Index v) const { return links_[v].edge; }

  // Makes the root v a child of u.
  void link(Index v, Index u, Index edge) {
    Links& child = links_[v];
    child.parent = u;
    child.edge = edge;
    child.previous = none;
    child.next = std::exchange(links_[u].first_child, v);
    if (child.next != none) {
      links_[child.next].previous = v;
    }
  }

  // Makes v a root. It keeps its descendants.
  void cut(Index v) {
    Links& child = links_[v];
    if (child.parent == none) {
      return;
    }
    if (child.previous == none) {
      links_[child.parent].first_child = child.next;
    } else {
      links_[child.previous].next = child.next;
    }
    if (child.next != none) {
      links_[child.next].previous = child.previous;
    }
    child.parent = none;
  }

  // True if u is v or one of its descendants. Otherwise each descendant becomes a lone root, and
  // goes to drop(x).
  //
  // It climbs from u one step for each descendant that it lists. So the answer "true" costs only
  // the length of the path from v to u.
  template <class Drop>
  bool find_or_disassemble(Index v, Index u, Drop drop) {
    descendants_.clear();
    for (Index x = v, above = u; x != none; x = next_in_preorder(x, v)) {
      if (above == v) {
        return true;
      }
      above = above == none ? none : parent(above);
      if (x != v) {
        descendants_.push_back(x);
      }
    }
    links_[v].first_child = none;
    for (const Index x : descendants_) {
      links_[x] = Links{};
      drop(x);
    }
    return false;
  }

 private:
  struct Links {
    Index parent = none;
    Index edge = none;
    Index first_child = none;
    Index previous = none;  // among its siblings
    Index next = none;
  };

  Index next_in_preorder(Index x, Index root) const {
    if (links_[x].first_child != none) {
      return links_[x].first_child;
    }
    while (x != root && links_[x].next == none) {
      x = parent(x);
    }
    return x == root ? none : links_[x].next;
  }

  Buffer<Links> links_;
  Buffer<Index> descendants_;
};

}  // namespace negsssp
