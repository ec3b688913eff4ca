// Where a simple path between two nodes can go, if it avoids the hub: the node with the most links.
//
// Without the hub, and with parallel links taken as one, a link on no cycle is a bridge. Bridges
// join the graph's blocks into a forest, and a simple path keeps to the blocks between its ends.
// No potential can show that: along a tight chain every reduced cost is zero, so a search between
// two neighbours would read the whole of it.
//
// Each block is a subtree of a spanning forest, named by its top node. A new link merges blocks,
// and one that goes splits none, so they may be larger than need be but are never too small.
#pragma once

#include "incremental/linked_graph.hpp"

namespace negsssp::incremental {

class Blocks {
 public:
  template <class T, class Poll>
  Blocks(const LinkedGraph<T>& graph, Poll& poll) {
    for (Index node = 0; node < graph.nodes.size(); ++node) {
      if (graph.nodes[node].links() > graph.nodes[hub_].links()) {
        hub_ = node;
      }
    }
    grow_to(graph.nodes.size());
    std::vector<Index> queue;
    for (Index start = 0; start < graph.nodes.size(); ++start) {
      queue.assign(start != hub_ && nodes_[start].is_alone(), start);
      for (std::size_t i = 0; i < queue.size(); ++i) {
        const Index node = queue[i];
        graph.for_each_link(node, [&](Index edge) {
          poll.tick();
          const Index other = graph.edges[edge].to(forward);
          if (other != hub_ && other != node && nodes_[other].is_alone()) {
            queue.push_back(other);
          }
          join(other, node);
        });
      }
    }
  }

  Index hub() const { return hub_; }
  std::size_t backlog() const { return new_links_.size(); }
  void note_link(Index link) { new_links_.push_back(link); }

  // A leaf of the forest is cut off, or the next node to get its number would seem to be tied to
  // it.
  void note_dropped(Index node) {
    if (node < count_of(nodes_) && nodes_[node].children == 0 && nodes_[node].parent != none) {
      --nodes_[top(node)].size;
      --nodes_[nodes_[node].parent].children;
      nodes_[node] = {node, node};
    }
  }

  // Takes in the new links that are still there. False if one joins two trees of the forest: the
  // blocks must then be found again.
  template <class T>
  bool catch_up(const LinkedGraph<T>& graph) {
    grow_to(graph.nodes.size());
    return std::ranges::all_of(std::exchange(new_links_, {}), [&](Index link) {
      const auto& ends = graph.edges[2 * link].from;
      return !graph.links.has(link) || join(ends[0], ends[1]);
    });
  }

  // Chooses the blocks between two nodes, and gives the number of nodes in them.
  Index choose_between(Index first, Index second) {
    ++choice_;
    if (nodes_[first].root != nodes_[second].root) {
      return 0;
    }
    Index size = 0;
    auto choose = [&](Index block) {
      nodes_[block].choice = choice_;
      size += nodes_[block].size;
    };
    choose(climb(first, second, [&](Index block, Index) { choose(block); }));
    return size;
  }

  bool is_chosen(Index node) { return nodes_[top(node)].choice == choice_; }

 private:
  struct Node {
    Index root;    // of its tree in the forest
    Index leader;  // A node that is nearer the top of its block, or else itself.
    Index parent = none;
    Index depth = 0;
    Index size = 1;  // of the block whose top it is
    Index children = 0;
    Word choice = 0;

    bool is_alone() const { return parent == none && children == 0; }
  };

  void grow_to(Index count) {
    for (Index node = count_of(nodes_); node < count; ++node) {
      nodes_.push_back({node, node});
    }
  }

  Index top(Index node) {
    while (nodes_[node].leader != node) {
      nodes_[node].leader = nodes_[nodes_[node].leader].leader;
      node = nodes_[node].leader;
    }
    return node;
  }

  // Climbs from two nodes of one tree to the block where they meet, and gives it. It calls
  // leave(block, block above) on the way.
  template <class Leave>
  Index climb(Index first, Index second, Leave leave) {
    Index lower = top(first);
    Index upper = top(second);
    while (lower != upper) {
      if (nodes_[lower].depth < nodes_[upper].depth) {
        std::swap(lower, upper);
      }
      const Index above = top(nodes_[lower].parent);
      leave(lower, above);
      lower = above;
    }
    return lower;
  }

  bool join(Index first, Index second) {
    const bool is_parallel = nodes_[first].parent == second || nodes_[second].parent == first;
    if (first == hub_ || second == hub_ || is_parallel) {
      return true;
    }
    if (nodes_[first].root == nodes_[second].root) {
      climb(first, second, [&](Index block, Index above) {
        nodes_[block].leader = above;
        nodes_[above].size += nodes_[block].size;
      });
      return true;
    }
    if (!nodes_[first].is_alone()) {
      std::swap(first, second);
    }
    Node& leaf = nodes_[first];
    Node& parent = nodes_[second];
    if (!leaf.is_alone()) {
      return false;
    }
    leaf.root = parent.root;
    leaf.parent = second;
    leaf.depth = parent.depth + 1;
    ++parent.children;
    return true;
  }

  Index hub_ = 0;
  Word choice_ = 0;
  std::vector<Node> nodes_;
  std::vector<Index> new_links_;
};

}  // namespace negsssp::incremental
