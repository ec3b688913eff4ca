// Certified searches under a feasible potential, each at the cost of what it touches.
//
// A LocalTree owns only its working memory, which resets in the time that the last search took. The
// graph, the costs and the potential come with each call, so one serves any graph of its size.
#pragma once

#include <functional>
#include <optional>
#include <ranges>

#include "rules/certificate.hpp"
#include "rules/dijkstra.hpp"

namespace negsssp {

template <class T>
Column<T> as_column(const Buffer<T>& numbers) {
  return {reinterpret_cast<Word*>(const_cast<T*>(numbers.data())), sizeof(T) / sizeof(Word)};
}

// A graph with its costs, and a potential that is feasible wherever a search will go.
template <RowView Graph, class Costs, class T>
struct GraphWithPotential {
  Graph graph;
  Costs costs;
  Column<T> potential;
};

// A node of a tree and the edge into it, or a node of a cycle and the edge out of it.
struct Step {
  Index node;
  Index before;  // the parent's place in the tree; `none` at a root, and in a cycle
  Index edge;
};

// A list of steps as a ForestView, whose members are places in it.
struct StepForest {
  std::span<const Step> steps;

  auto in_order() const { return std::views::iota(Index{0}, count_of(steps)); }
  Index parent_of(Index place) const { return steps[place].before; }
  Index edge_into(Index place) const { return steps[place].edge; }
};

// T is Word or TwoWords. A node's key is its label less its potential.
template <class T>
class LocalTree {
 public:
  static constexpr T unreached = ~(T{1} << (8 * sizeof(T) - 1));

  Buffer<Step> steps;  // breadth first along shortest paths, as the certificate chooses them
  Word scanned = 0;

  // No graph that it serves may have more nodes than this.
  explicit LocalTree(Index max_nodes) : max_nodes_(max_nodes) {}

  // These describe the last search.
  Column<T> labels() const { return as_column(labels_); }
  Index place(Index v) const { return place_[v]; }  // in `steps`, or `none`
  Indices labelled() const { return touched_; }

  // Clears every label. It comes first in each search, so an interrupted one leaves no trace.
  void reset(Index nodes) {
    if (heap_) {
      heap_->clear();
    }
    for (const Index v : touched_) {
      labels_[v] = unreached;
      place_[v] = none;
    }
    touched_.clear();
    steps.clear();
    labels_.resize(nodes, unreached);
    place_.resize(nodes, none);
  }

  // Takes note of the labels that an engine has written into `labels()`.
  void adopt_labels() {
    for (Index v = 0; v < count_of(labels_); ++v) {
      if (labels_[v] != unreached) {
        touched_.push_back(v);
      }
    }
  }

  // Runs Dijkstra's algorithm on the keys up to `radius`, or up to the target's if that is less.
  // The tree holds just those nodes. Every shortest path to one of them lies among them, so ties go
  // as in the whole. False, with no tree, if go_on(node) is false for a node that is to be scanned.
  template <class Problem, class GoOn>
  bool search(const Problem& problem, Indices sources, Index target, T radius, GoOn go_on,
              Monitor& monitor) {
    WithinRadius<GoOn> visitor{*this, problem.potential, target, radius, go_on};
    reset(problem.graph.nodes);
    for (const Index source : sources) {
      start_at(source, 0, problem.potential);
    }
    run(problem, visitor, monitor);
    if (visitor.gave_up) {
      return false;
    }
    auto within = [&, limit = visitor.radius](Index v) {
      return !(limit < labels_[v] - problem.potential[v]);
    };
    Buffer<Index> roots(sources.begin(), sources.end());
    std::erase_if(roots, std::not_fn(within));
    // A path that the certificate does not look at leaves the radius, and under a feasible
    // potential never comes back into it.
    certify(problem.graph, problem.costs, roots, within, monitor);
    return true;
  }

  // Certifies the labels of the nodes that `within` accepts, and makes their tree.
  template <RowView Graph, class Costs, class Within>
  void certify(const Graph graph, const Costs costs, Indices sources, Within within,
               Monitor& monitor) {
    auto follow_row = [&](Index at, auto follow) {
      const Index u = steps[at].node;
      monitor.tick(graph.degree(u) + 8);
      return check_row(graph, costs, labels(), u, [&](const ComparedEdge<T>& compared) {
        if (compared.tight() && within(compared.head)) {
          follow(compared.head, compared.edge);
        }
      });
    };
    const auto count = static_cast<Index>(std::ranges::count_if(touched_, within));
    TreeBuilder builder{steps, place_.data()};
    require_certified(check_labels(labels(), count, sources, builder, follow_row), "a search");
  }

  // Lowers the potential until it holds on the start's row too, and certifies the rows of the nodes
  // that fell. It must hold already on each row that is not pending. So the decreases spread in
  // order of size, and one at the start itself closes a negative cycle. That cycle's edges are
  // then returned, and the potential is left as it was.
  template <class Problem>
  Buffer<Index> repair_row(const Problem& problem, Index start, const std::vector<bool>& is_pending,
                           Monitor& monitor) {
    BelowPotential visitor{*this, problem.potential, is_pending, start};
    reset(problem.graph.nodes);
    start_at(start, problem.potential[start], problem.potential);
    run(problem, visitor, monitor);
    if (visitor.closed_cycle) {
      return edges_round(start);
    }
    for (const Index v : touched_) {
      problem.potential.set(v, labels_[v]);
    }
    for (const Index v : touched_) {
      if (v == start || !is_pending[v]) {
        certify_potential_at(problem, v);
      }
    }
    return {};
  }

  template <class Problem>
  static void certify_potential_at(const Problem& problem, Index u) {
    require_certified(row_is_feasible(problem.graph, problem.costs, problem.potential, u),
                      "a potential");
  }

  // The edges of the path to a node of the tree, from its root.
  Buffer<Index> edges_to(Index v) const {
    Buffer<Index> edges;
    for (Index at = place_[v]; steps[at].before != none; at = steps[at].before) {
      edges.push_back(steps[at].edge);
    }
    std::ranges::reverse(edges);
    return edges;
  }

 private:
  // Ends a search beyond the radius, which shrinks to the target's key.
  template <class GoOn>
  struct WithinRadius {
    LocalTree& tree;
    Column<T> potential;
    Index target;
    T radius;
    GoOn go_on;
    bool gave_up = false;

    Action on_settle(Index u) {
      const T key = tree.labels_[u] - potential[u];
      if (radius < key) {
        return Action::stop;
      }
      if (u == target) {
        radius = key;
      }
      gave_up = !go_on(u);
      return gave_up ? Action::stop : Action::take;
    }
    Action on_relax(Index, Index, Index head, T) {
      tree.touch(head);
      return Action::take;
    }
  };

  // Keeps a search to the nodes whose potential must fall, and ends it if the start's must. It
  // notes the edge into each node, with its tail, at that node's place in `steps`.
  struct BelowPotential {
    LocalTree& tree;
    Column<T> potential;
    const std::vector<bool>& is_pending;
    Index start;
    bool closed_cycle = false;

    Action on_settle(Index u) { return u != start && is_pending[u] ? Action::skip : Action::take; }
    Action on_relax(Index tail, Index edge, Index head, T label) {
      if (!(label < potential[head])) {
        return Action::skip;
      }
      tree.touch(head);
      tree.place_[head] = count_of(tree.steps);
      tree.steps.push_back({tail, none, edge});
      closed_cycle = head == start;
      return closed_cycle ? Action::stop : Action::take;
    }
  };

  // `steps` as a GrowingTree.
  struct TreeBuilder {
    Buffer<Step>& steps;
    Index* place;

    Index size() const { return count_of(steps); }
    bool holds(Index v) const { return place[v] != none; }
    void add(Index v, Index parent_place, Index edge) {
      place[v] = size();
      steps.push_back({v, parent_place, edge});
    }
  };

  // Lists a node that is about to get a label, so that `reset` need not look at the others.
  void touch(Index v) {
    if (labels_[v] == unreached) {
      touched_.push_back(v);
    }
  }

  void start_at(Index v, T label, Column<T> potential) {
    if (!heap_) {
      heap_.emplace(max_nodes_);
    }
    touch(v);
    labels_[v] = label;
    heap_->lower(v, label - potential[v]);
  }

  template <class Problem, class Visitor>
  void run(const Problem& problem, Visitor& visitor, Monitor& monitor) {
    scanned += continue_dijkstra(problem.graph, problem.costs, problem.potential, labels(), *heap_,
                                 visitor, monitor);
  }

  // The edges that BelowPotential noted, from the start back to itself.
  Buffer<Index> edges_round(Index start) const {
    Buffer<Index> edges;
    Index v = start;
    do {
      const Step into = steps[place_[v]];
      edges.push_back(into.edge);
      v = into.node;
    } while (v != start);
    std::ranges::reverse(edges);
    return edges;
  }

  Index max_nodes_;
  Buffer<T> labels_;
  Buffer<Index> place_;
  Buffer<Index> touched_;  // the labelled nodes
  std::optional<NodeHeap<T>> heap_;
};

}  // namespace negsssp
