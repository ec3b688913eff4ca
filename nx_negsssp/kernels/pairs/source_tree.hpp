// One source's tree, listed breadth first. Clearing it costs only as much as it holds.
#pragma once

#include <ranges>

#include "base/support.hpp"

namespace negsssp {

// It is a GrowingTree, and a ForestView whose members are its places.
class SourceTree {
 public:
  struct Step {
    Index node;
    Index parent;  // a place
    Index edge;
  };

  explicit SourceTree(Index nodes) : steps_(nodes), places_(nodes + std::size_t{1}, none) {}

  void clear() {
    if (size_ > count_of(places_) / 8) {
      std::ranges::fill(places_, none);
    } else {
      for (const Step step : steps()) {
        places_[step.node + 1] = none;
      }
    }
    size_ = 0;
  }

  std::span<const Step> steps() const { return {steps_.data(), static_cast<std::size_t>(size_)}; }
  // A node's place. It is `none` if the node is not held, or is itself `none`.
  Index place_of(Index node) const { return places_[node + 1]; }

  // The most edges on a path.
  Index depth() const {
    Index edges = 0;
    for (Index place = size_ - 1; place > 0; place = steps_[place].parent) {
      ++edges;
    }
    return edges;
  }

  Index size() const { return static_cast<Index>(size_); }
  bool holds(Index node) const { return place_of(node) != none; }
  void add(Index node, Index parent_place, Index edge) {
    places_[node + 1] = size();
    steps_[size_++] = {node, parent_place, edge};
  }

  // Adds the head of each edge for which joins(tail's place, edge, head) holds, unless the tree has
  // that node by then. Returns how many it had.
  template <class Joins>
  Word add_heads(Indices edges, const Index* tail_places, const Index* heads, Joins joins) {
    Step* const steps = steps_.data();
    Index* const places = places_.data() + 1;
    Word size = size_;
    Word repeats = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const Index e = edges[i];
      const Index v = heads[e];
      if (!joins(tail_places[i], e, v)) {
        continue;
      }
      if (places[v] != none) [[unlikely]] {
        ++repeats;
        continue;
      }
      places[v] = static_cast<Index>(size);
      steps[size++] = {v, tail_places[i], e};
    }
    size_ = size;
    return repeats;
  }

  auto in_order() const { return std::views::iota(Index{0}, size()); }
  Index node_at(Index place) const { return steps_[place].node; }
  Index parent_of(Index place) const { return steps_[place].parent; }
  Index edge_into(Index place) const { return steps_[place].edge; }

 private:
  Buffer<Step> steps_;
  Buffer<Index> places_;  // by node, from `none` on
  Word size_ = 0;
};

}  // namespace negsssp
