// The scan engine's tree, as a ring in preorder: a subtree is the run of deeper nodes after its
// root.
#pragma once

#include "base/support.hpp"

namespace negsssp {

// A view of its links, cheap to copy into a loop.
struct PreorderTree {
  struct Link {
    Index before;
    Index after;
    Index depth;
    Index edge;
  };
  Link* links;
  Index root;  // one past the last node

  // Makes the links of a tree that holds only its root.
  static void plant(Buffer<Link>& links, Index root) {
    links.assign(root + std::size_t{2}, outside(root));
    links[root] = {root, root, 0, none};
  }

  bool holds(Index v) const { return links[v].depth >= 0; }

  void attach(Index v, Index parent, Index edge) const {
    const Index after = links[parent].after;
    links[v] = {parent, after, links[parent].depth + 1, edge};
    links[parent].after = v;
    links[after].before = v;
  }

  // Hangs v from u, and calls drop(x) for each of v's descendants as it leaves the tree. False if
  // u is v or one of them. The edges above u are then intact.
  template <class Drop>
  bool move(Index v, Index u, Index edge, Drop drop) const {
    if (v == u) {
      return false;
    }
    const Link old = links[v];
    Index x = old.after;
    while (links[x].depth > old.depth) {
      if (x == u) {
        return false;
      }
      drop(x);
      x = std::exchange(links[x], outside(root, links[x].edge)).after;
    }
    links[old.before].after = x;
    links[x].before = old.before;
    attach(v, u, edge);
    return true;
  }

 private:
  // A node outside the tree is linked to one spare place, so that moving it needs no branch.
  static Link outside(Index root, Index edge = none) { return {root + 1, root + 1, -1, edge}; }
};

}  // namespace negsssp
