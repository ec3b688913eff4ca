// The rule of distances: each is the sum of its path's weights, added from left to right.
#pragma once

#include <cmath>

#include "base/support.hpp"

namespace negsssp {

// A forest whose members are numbered: as nodes, or by their places in a list. `in_order` lists
// them breadth first, and a root has `none` for its parent.
template <class Forest>
concept ForestView = requires(const Forest forest, Index member) {
  forest.in_order();
  { forest.parent_of(member) } -> std::same_as<Index>;
  { forest.edge_into(member) } -> std::same_as<Index>;
};

// Sums of any type, behind the interface of a Column.
template <class Sum>
struct SumList {
  Sum* sums;

  const Sum& operator[](Index member) const { return sums[member]; }
  void set(Index member, Sum sum) const { sums[member] = std::move(sum); }
};

// Sets sums[member] for paths that start at the roots. extend(sum, member) adds the weight of the
// edge into that member to its parent's sum.
template <ForestView Forest, class Sum, class Sums, class Extend>
void sum_from_roots(const Forest& forest, const Sum& zero, Sums sums, Extend extend,
                    Monitor& monitor) {
  for (const Index member : forest.in_order()) {
    const Index parent = forest.parent_of(member);
    sums.set(member, parent == none ? zero : extend(sums[parent], member));
    monitor.tick();
  }
}

// The float sum of one path in a forest of reversed edges, where a path ends at the root. No two
// paths share such a sum, so it takes a step for each edge.
template <ForestView Forest, class WeightAt>
double sum_to_root(const Forest& forest, Index member, WeightAt weight_at, Monitor& monitor) {
  double sum = 0;
  for (; forest.parent_of(member) != none; member = forest.parent_of(member)) {
    sum += weight_at(forest.edge_into(member));
    monitor.tick();
  }
  return sum;
}

}  // namespace negsssp
