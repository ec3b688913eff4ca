// Sums of a system's bounds along its shortest paths, in Python's own arithmetic.
//
// Edge 2k holds the most that the second node of link k may exceed the first by, and edge 2k + 1
// the least. So a step from the first node to the second adds the edge's bound, and a step back
// subtracts it. A search backward then gives least values, and one forward greatest values.
#pragma once

#include <cmath>
#include <numeric>

#include "exact_number.hpp"
#include "incremental/repaired_tree.hpp"
#include "rules/slack.hpp"

namespace negsssp::incremental {

// By edge, the bound as the caller gave it.
using Bounds = std::vector<nb::object>;

inline nb::object after_step(const nb::object& sum, Index edge, Direction direction,
                             const Bounds& bounds) {
  const binaryfunc operation = edge % 2 == direction ? PyNumber_Add : PyNumber_Subtract;
  nb::object result =
      checked(into_python([&] { return operation(sum.ptr(), bounds[edge].ptr()); }));
  if (PyFloat_CheckExact(result.ptr()) && std::isinf(PyFloat_AS_DOUBLE(result.ptr()))) {
    throw std::overflow_error("a sum of bounds is too large for a float");
  }
  return result;
}

// The sums along one tree. Each is made when it is first asked for, and kept until its path
// changes.
class TreeSums {
 public:
  using Graph = LinkedGraph<ExactNumber>;
  using Tree = RepairedTree<ExactNumber>;

  // An edge that the sums at its ends do not meet, and by how much.
  struct Miss {
    Index edge;
    double amount;
  };

  void forget(const Graph& graph, const Tree::Changes& changes) {
    for (const Index node : changes.nodes) {
      if (node < count_of(sums_)) {
        sums_[node].reset();
      }
    }
    if (doubtful_ && doubtful_->size() > 2 * graph.edges.size()) {
      doubtful_.reset();
    } else if (doubtful_) {
      auto doubt = [&](Index edge) { doubtful_->push_back(edge); };
      for (const Index node : changes.nodes) {
        graph.for_each_edge(node, forward, doubt);
        graph.for_each_edge(node, backward, doubt);
      }
      std::ranges::for_each(changes.new_edges, doubt);
    }
  }

  // The tree reaches the node.
  nb::object at(const Graph& graph, const Tree& tree, const Bounds& bounds, Index node,
                SignalPoll& poll) {
    sums_.resize(graph.nodes.size());
    std::vector<Index> unknown;
    for (; !sums_[node] && tree.via(node) != none;
         node = graph.edges[tree.via(node)].from[tree.direction()]) {
      unknown.push_back(node);
    }
    nb::object sum = sums_[node] ? sums_[node] : nb::int_(0);
    for (auto next = unknown.rbegin(); next != unknown.rend(); ++next) {
      sum = after_step(sum, tree.via(*next), tree.direction(), bounds);
      sums_[*next] = sum;
      poll.tick();
    }
    return sum;
  }

  // The edges that a tree which reaches every node misses by more than a float's slack and
  // rounding. Paths that nearly tie can differ by all of their slack. The first call looks at every
  // edge.
  std::vector<Miss> misses(const Graph& graph, const Tree& tree, const Bounds& bounds,
                           SignalPoll& poll) {
    if (!doubtful_) {
      doubtful_.emplace(graph.edges.size());
      std::iota(doubtful_->begin(), doubtful_->end(), 0);
    }
    constexpr Tolerance usual{Tolerance::default_rtol, 0, true};
    std::vector<Miss> found;
    for (const Index edge : *doubtful_) {
      poll.tick();
      if (!graph.has_cost(edge)) {
        continue;
      }
      const auto& ends = graph.edges[edge].from;
      const double tail = as_double(at(graph, tree, bounds, ends[0], poll));
      const double head = as_double(at(graph, tree, bounds, ends[1], poll));
      const double bound = as_double(bounds[edge]);
      const double rounding = Tolerance::default_rtol * std::max(std::fabs(tail), std::fabs(head));
      const double amount = head - tail - (edge % 2 ? -bound : bound) - rounding;
      if (amount > usual.slack(bound)) {
        found.push_back({edge, amount});
      }
    }
    doubtful_->clear();
    for (const Miss& miss : found) {
      doubtful_->push_back(miss.edge);
    }
    std::ranges::sort(*doubtful_);
    doubtful_->erase(std::unique(doubtful_->begin(), doubtful_->end()), doubtful_->end());
    return found;
  }

 private:
  // NaN for an exact number that no float holds. No rounding has touched it.
  static double as_double(const nb::object& number) {
    const double value = into_python([&] { return PyFloat_AsDouble(number.ptr()); });
    if (value != -1 || !PyErr_Occurred()) {
      return value;
    }
    if (!PyErr_ExceptionMatches(PyExc_OverflowError)) {
      throw nb::python_error();
    }
    PyErr_Clear();
    return std::nan("");
  }

  std::vector<nb::object> sums_;
  // The edges that may be missed. Without it, any may be.
  std::optional<std::vector<Index>> doubtful_;
};

}  // namespace negsssp::incremental
