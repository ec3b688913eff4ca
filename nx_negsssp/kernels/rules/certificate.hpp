// The certificate: the checks on labels and on a cycle that every answer passes.
//
// Labels are the distances from the sources if no source is above zero, no edge improves a label,
// and tight edges lead from sources at zero to every labelled node. The tree that shows the last is
// grown breadth first, so its paths have the fewest edges and then come first in adjacency order,
// whoever computed the labels.
#pragma once

#include <stdexcept>

#include "base/numbers.hpp"

namespace negsssp {

// A wrong answer, and so a bug. Its message names what was checked. Python has it by the same name.
struct CertificateError : std::logic_error {
  using std::logic_error::logic_error;
};

inline void require_certified(bool passed, const char* what) {
  if (!passed) {
    throw CertificateError(what);
  }
}

// An edge, set against the labels of its ends.
template <class T>
struct ComparedEdge {
  Index edge;
  Index head;
  T offer;  // its tail's label plus its cost
  T known;  // its head's label

  bool tight() const { return offer == known; }
  bool improves() const { return offer < known; }
};

// Whether no edge out of the labelled node u improves a label. Calls visit(ComparedEdge) on each.
template <RowView Graph, class Costs, class T, class Visit>
[[gnu::always_inline]] inline bool check_row(const Graph& graph, const Costs costs,
                                             Column<T> labels, Index u, Visit&& visit) {
  const T from = labels[u];
  bool feasible = true;
  for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
    const Index v = graph.heads[e];
    const ComparedEdge<T> compared{e, v, from + costs[e], labels[v]};
    feasible &= !compared.improves();
    visit(compared);
  }
  return feasible;
}

template <RowView Graph, class Costs, class T>
bool row_is_feasible(const Graph& graph, const Costs costs, Column<T> labels, Index u) {
  return check_row(graph, costs, labels, u, [](const ComparedEdge<T>&) {});
}

// A tree that lists its nodes as they are added. A root has `none` for its parent and its edge.
template <class Tree>
concept GrowingTree = requires(Tree tree, Index node, Index parent_place, Index edge) {
  { tree.size() } -> std::same_as<Index>;
  { tree.holds(node) } -> std::same_as<bool>;
  tree.add(node, parent_place, edge);
};

// Whether the labels, of which there are so many `labelled`, are the distances from the sources.
// Grows the empty `tree`. For the node at a place in it, follow_row(place, follow) must call
// follow(head, edge) on each tight edge in order, and return what check_row says of that node.
template <class T, GrowingTree Tree, class FollowRow>
bool check_labels(Column<T> labels, Index labelled, Indices sources, Tree& tree,
                  FollowRow follow_row) {
  const T zero = labels.number(0);
  for (const Index source : sources) {
    if (zero < labels[source]) {
      return false;
    }
    if (labels[source] == zero && !tree.holds(source)) {
      tree.add(source, none, none);
    }
  }
  for (Index place = 0; place < tree.size(); ++place) {
    auto follow = [&](Index head, Index edge) {
      if (!tree.holds(head)) {
        tree.add(head, place, edge);
      }
    };
    if (!follow_row(place, follow)) {
      return false;
    }
  }
  return tree.size() == labelled;
}

// Whether the edges, in order, are a simple cycle whose total of cost_of(edge) is below zero.
template <RowView Graph, class T, class CostOf>
bool is_negative_cycle(const Graph& graph, Indices edges, const T& zero, CostOf cost_of,
                       Monitor& monitor) {
  if (edges.empty() || edges.back() < 0 || edges.back() >= graph.edges()) {
    return false;
  }
  std::vector<bool> visited(graph.nodes, false);
  T total = zero;
  Index tail = graph.heads[edges.back()];
  for (const Index e : edges) {
    if (e < graph.begin(tail) || e >= graph.end(tail) || visited[tail]) {
      return false;
    }
    visited[tail] = true;
    total = total + cost_of(e);
    tail = graph.heads[e];
    monitor.tick(4);
  }
  return total < zero;
}

// The place of the edge that leaves a cycle's least node. A cycle is always given from there.
template <RowView Graph>
Index first_of_cycle(const Graph& graph, Indices edges) {
  const auto into_least =
      std::ranges::min_element(edges, {}, [&](Index e) { return graph.heads[e]; });
  return static_cast<Index>(into_least - edges.begin() + 1) % count_of(edges);
}

// Throws unless the edges are a negative cycle, and returns its first place.
template <RowView Graph, class T>
Index certify_cycle(const Graph& graph, Column<T> costs, Indices edges, Monitor& monitor) {
  auto cost_of = [=](Index e) { return costs[e]; };
  require_certified(is_negative_cycle(graph, edges, costs.number(0), cost_of, monitor),
                    "a negative cycle");
  return first_of_cycle(graph, edges);
}

}  // namespace negsssp
