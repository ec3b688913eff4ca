// What a search near its sources needs on a graph in arrays: costs that are made only for the edges
// that it reads, a rule for giving up, and the part of the graph that it found.
#pragma once

#include <cmath>

#include "base/structure.hpp"
#include "rules/costs.hpp"
#include "search/local_tree.hpp"

namespace negsssp {

// Costs from an array, or else made from floats as they are read.
template <class T>
struct CostsOnDemand {
  Column<T> made;
  const double* floats;  // null if the costs are in `made`
  Tolerance tolerance;
  Word unit;

  const void* at(Index e) const {
    return floats ? static_cast<const void*>(floats + e) : made.at(e);
  }
  T operator[](Index e) const {
    return floats ? float_cost(floats[e], tolerance, unit, made) : made[e];
  }
};

// Tells a search to give up where a solve of the whole graph is likely to be quicker. On roads,
// that costs as much as a search of half the graph in one limb, or of a quarter in two.
template <class T>
class WhileNear {
 public:
  // After `budget` edges it gives up, unless there is a target and that seems to be near.
  WhileNear(Rows graph, Indices sources, Index target, Word budget, const LocalTree<T>& tree,
            Monitor& monitor)
      : graph_(graph),
        sources_(sources),
        target_(target),
        tree_(tree),
        monitor_(monitor),
        edges_left_(budget + always_near),
        widest_front_(16 * static_cast<Word>(std::sqrt(graph.nodes)) + always_near) {}

  bool operator()(Index u) {
    ++settled_;
    // On roads, the front of a search grows as the square root of its area.
    if (std::ssize(tree_.labelled()) - settled_ > widest_front_ && settled_ > always_near) {
      return false;
    }
    edges_left_ -= graph_.degree(u);
    if (edges_left_ >= 0) {
      return true;
    }
    edges_left_ = graph_.edges();
    return target_ != none && target_seems_near();
  }

 private:
  static constexpr Word always_near = 1024;

  // Whether a breadth-first search meets the target before it has met that share of the nodes.
  bool target_seems_near() {
    Buffer<std::uint8_t> seen(graph_.nodes, false);
    Buffer<Index> queue;
    auto visit = [&](Index v) {
      if (!std::exchange(seen[v], true)) {
        queue.push_back(v);
      }
    };
    std::ranges::for_each(sources_, visit);
    const Index most = graph_.nodes / (std::is_same_v<T, Word> ? 2 : 4);
    for (Index at = 0; at < count_of(queue) && count_of(queue) < most && !seen[target_]; ++at) {
      const Index u = queue[at];
      std::for_each(graph_.heads + graph_.begin(u), graph_.heads + graph_.end(u), visit);
      monitor_.tick(graph_.degree(u) + 4);
    }
    return count_of(queue) < most;
  }

  Rows graph_;
  Indices sources_;
  Index target_;
  const LocalTree<T>& tree_;
  Monitor& monitor_;
  Word edges_left_;
  Word widest_front_;
  Word settled_ = 0;
};

// The edges among the nodes of a tree, which are numbered by their places in it.
template <class T>
Subgraph edges_among(Rows graph, const LocalTree<T>& tree, Monitor& monitor) {
  Subgraph part;
  for (const Step step : tree.steps) {
    for (Index e = graph.begin(step.node); e < graph.end(step.node); ++e) {
      if (const Index place = tree.place(graph.heads[e]); place != none) {
        part.add(place, e);
      }
    }
    part.end_row();
    monitor.tick(graph.degree(step.node) + 1);
  }
  return part;
}

struct RowRepair {
  bool finished;
  Buffer<Index> cycle;  // certified, from its least node
};

// Lowers a potential that holds on all rows but the stale ones, until it holds on those too. It is
// left unfinished if they close a negative cycle, or if that takes over `budget` edge scans.
template <class Problem, class T>
RowRepair repair_rows(const Problem& problem, Indices stale_rows, Word budget, LocalTree<T>& tree,
                      Monitor& monitor) {
  std::vector<bool> is_pending(problem.graph.nodes, false);
  for (const Index u : stale_rows) {
    is_pending[u] = true;
  }
  const Word limit = tree.scanned + budget;
  for (const Index u : stale_rows) {
    if (tree.scanned > limit) {
      return {false, {}};
    }
    if (Buffer<Index> cycle = tree.repair_row(problem, u, is_pending, monitor); !cycle.empty()) {
      auto cost_of = [&](Index e) { return problem.costs[e]; };
      require_certified(is_negative_cycle(problem.graph, cycle, T{0}, cost_of, monitor),
                        "a negative cycle");
      std::ranges::rotate(cycle, cycle.begin() + first_of_cycle(problem.graph, cycle));
      return {false, std::move(cycle)};
    }
    is_pending[u] = false;
  }
  return {true, {}};
}

}  // namespace negsssp
