// The certificate in floating point, for an answer that wins by a clear margin.
//
// The labels are the weights' float sums along the tree. Take an edge outside it, from u to v, and
// the two branches that lead to u and v from where their paths part. A cost lies between its weight
// and that plus its slack. So the edge loses in exact costs too, if in floats it loses by more than
// the slack of v's branch, and the rounding of the sums along both. If every such edge does, this
// is the tree that exact costs give, and the only one. They need not be made at all.
#pragma once

#include "certificate/certified_forest.hpp"
#include "rules/slack.hpp"

namespace negsssp {

// Floats are trusted only up to this magnitude, so that no sum of theirs overflows.
constexpr double float_limit = 0x1p900;

// The largest magnitude among labels, but for the unreached. They order as their bit patterns do.
NEGSSSP_SIMD static double largest_label(std::span<const double> labels) {
  constexpr Word unreached = std::bit_cast<Word>(std::numeric_limits<double>::infinity());
  Word most = 0;
  for (const double label : labels) {
    const Word magnitude = std::bit_cast<Word>(std::fabs(label));
    most = std::max(most, magnitude & -Word{std::bit_cast<Word>(label) != unreached});
  }
  return std::bit_cast<double>(most);
}

// A graph whose weights are floats, with one source.
struct FloatProblem {
  Rows graph;
  Column<double> weights;
  double largest_weight;  // in magnitude
  Tolerance tolerance;
  Index source;
};

// The margins for labels up to some magnitude. A weight of over four times that is in no tree, and
// wins or loses by far more than rounding. So a "big M" does not widen them.
class FloatMargins {
 public:
  FloatMargins(const FloatProblem& problem, double label_bound)
      : problem_(problem),
        weight_bound_(std::min(problem.largest_weight, 4 * label_bound)),
        rounding_(0x1p-51 * (label_bound + weight_bound_) + 0x1p-1000) {}

  // What no edge's own margin exceeds: the two branches and the edge have at most n edges in all.
  double widest() const {
    return problem_.graph.nodes * (problem_.tolerance.slack(weight_bound_) + rounding_);
  }

  // Whether every edge outside the tree loses by more than its own margin. `edges` must have been
  // listed with the widest one.
  bool tree_wins(const TightEdges& edges, const CertifiedForest& tree, Column<double> labels,
                 Monitor& monitor) const {
    if (edges.has_ties()) {
      return false;
    }
    const Rows graph = problem_.graph;
    Climb climb{.visited_for = Buffer<Index>(edges.found.close.empty() ? 0 : graph.nodes, none),
                .steps_left = 4 * Word{graph.nodes} + 1024};
    for (const TightEdges::CloseEdge close : edges.found.close) {
      const Index head = graph.heads[close.edge];
      if (tree.via[head] == close.edge) {
        continue;  // It was close before a repair.
      }
      const double loss = labels[close.tail] + problem_.weights[close.edge] - labels[head];
      if (!(loss > own_margin(close, tree, climb, monitor)) || climb.steps_left < 0) {
        return false;
      }
    }
    return true;
  }

 private:
  struct Climb {
    Buffer<Index> visited_for;  // by node, an edge
    Word steps_left;
  };

  // Climbs the tree from the edge's ends in turn, until the climbs cross.
  double own_margin(TightEdges::CloseEdge close, const CertifiedForest& tree, Climb& climb,
                    Monitor& monitor) const {
    Index ends[] = {close.tail, problem_.graph.heads[close.edge]};
    double margin = rounding_;
    for (int side = 0;; side ^= 1) {
      monitor.tick(4);
      Index& x = ends[side];
      if (x == none) {
        continue;
      }
      if (std::exchange(climb.visited_for[x], close.edge) == close.edge) {
        return margin;
      }
      if (side == 1 && tree.via[x] != none) {
        margin += problem_.tolerance.slack(problem_.weights[tree.via[x]]);
      }
      margin += rounding_;
      x = tree.parent[x];
      --climb.steps_left;
    }
  }

  FloatProblem problem_;
  double weight_bound_;
  // Four times the error of any one addition, and more than any slack loses to underflow.
  double rounding_;
};

// Whether the edges are a simple cycle that is negative in exact costs too. Each counts with all
// its slack, and with more than the rounding that it can add to the total.
inline bool is_clearly_negative_cycle(const FloatProblem& problem, Indices edges,
                                      Monitor& monitor) {
  auto upper_cost = [&](Index e) {
    const double weight = problem.weights[e];
    const double slack = problem.tolerance.slack(weight);
    const double size = std::fabs(weight) + slack;
    const double rounding = 0x1p-50 * static_cast<double>(edges.size()) * size + 0x1p-1000;
    return size <= float_limit ? weight + slack + rounding : problem.weights.unreached();
  };
  return is_negative_cycle(problem.graph, edges, 0.0, upper_cost, monitor);
}

}  // namespace negsssp
