// What is made of each source's tree: a row of a matrix, or a forest of just the nodes that it
// holds.
#pragma once

#include <limits>

#include "pairs/source_tree.hpp"
#include "rules/path_sums.hpp"

namespace negsssp {

// Where rows go. A column stands for a node, or for `none`, which nothing reaches.
struct MatrixOut {
  const Index* rows;  // by source
  Indices columns;
  double* distances;
  Index* parents;  // null if they are not wanted
};

// It takes weights whose sums cannot overflow.
class RowWriter {
 public:
  RowWriter(Index nodes, const double* weights, MatrixOut out, Monitor& monitor)
      : weights_(weights), out_(out), monitor_(monitor), sums_(nodes + std::size_t{1}) {}

  void operator()(Index source_place, const SourceTree& tree) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    double* const sums = sums_.data() + 1;  // by place, from `none` on
    const double* const weights = weights_;
    sums[none] = infinity;
    auto extend = [&](double before, Index place) {
      return before + weights[tree.edge_into(place)];
    };
    Monitor own = monitor_;  // A copy can keep its count in a register.
    sum_from_roots(tree, 0.0, SumList<double>{sums}, extend, own);

    const Indices columns = out_.columns;
    const std::size_t first = out_.rows[source_place] * columns.size();
    double* const distances = out_.distances + first;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      distances[j] = sums[tree.place_of(columns[j])];
    }
    for (std::size_t j = 0; out_.parents && j < columns.size(); ++j) {
      const Index place = tree.place_of(columns[j]);
      out_.parents[first + j] = place > 0 ? tree.node_at(tree.parent_of(place)) : none;
    }
    monitor_.tick(std::ssize(columns) + tree.size());
  }

 private:
  const double* weights_;
  MatrixOut out_;
  Monitor& monitor_;
  Buffer<double> sums_;
};

// A Forest whose members are the entries of `nodes`.
struct ReachedForest {
  Buffer<Index> nodes;  // in rising order
  Buffer<Index> order;
  Buffer<Index> parent;
  Buffer<Index> via;
};

inline ReachedForest reached_forest(const SourceTree& tree, Index graph_nodes) {
  const std::size_t size = tree.size();
  ReachedForest forest{{}, Buffer<Index>(size), Buffer<Index>(size), Buffer<Index>(size)};
  forest.nodes.reserve(size);
  if (tree.size() > graph_nodes / 16) {
    for (Index v = 0; v < graph_nodes; ++v) {
      if (tree.holds(v)) {
        forest.nodes.push_back(v);
      }
    }
  } else {
    for (const SourceTree::Step step : tree.steps()) {
      forest.nodes.push_back(step.node);
    }
    std::ranges::sort(forest.nodes);
  }
  for (Index entry = 0; entry < tree.size(); ++entry) {
    forest.order[tree.place_of(forest.nodes[entry])] = entry;
  }
  for (const Index place : tree.in_order()) {
    const Index entry = forest.order[place];
    forest.parent[entry] = place == 0 ? none : forest.order[tree.parent_of(place)];
    forest.via[entry] = tree.edge_into(place);
  }
  return forest;
}

}  // namespace negsssp
