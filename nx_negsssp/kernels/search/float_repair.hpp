// The repair and the certificate in floating point, for a tree that wins by a clear margin.
//
// The labels are the weights' float sums along the tree. Take an edge outside it, from u to v, and
// the two branches that lead to u and v from where their paths part. A cost lies between its weight
// and that plus its slack. So the edge loses in exact costs too, if in floats it loses by more than
// the slack of v's branch, and the rounding of the sums along both. If every such edge does, this
// is the tree that exact costs give, and the only one. They need not be made at all.
//
// Without it, solving again under float weights is 1.5 times slower.
#pragma once

#include "certificate/certified_forest.hpp"
#include "rules/slack.hpp"
#include "search/label_repair.hpp"

namespace negsssp {

// The largest finite magnitude. Magnitudes order as their bit patterns do.
NEGSSSP_SIMD static double largest_finite(std::span<const double> values) {
  constexpr Word infinity = std::bit_cast<Word>(std::numeric_limits<double>::infinity());
  Word most = 0;
  for (const double value : values) {
    const Word magnitude = std::bit_cast<Word>(std::fabs(value));
    most = std::max(most, magnitude & -Word{magnitude < infinity});
  }
  return std::bit_cast<double>(most);
}

// The caller bounds the weights, so that no sum overflows.
struct FloatRepair {
  Rows graph;
  Column<double> weights;
  Column<double> labels;
  double largest_weight;  // in magnitude
  Tolerance tolerance;
  Word scanned = 0;
  Buffer<Index> due = {};  // the nodes that were still due, if the repair gave up

  // Lowers the labels, which start as sums along earlier paths. False if floats cannot settle it.
  bool run(Index source, Indices earlier_order, CertifiedForest& tree, Monitor& monitor) {
    const std::span<const double> sums(labels.values, graph.nodes);
    const double bound = 4 * (largest_finite(sums) + largest_weight);  // with room to fall
    // Four times the error of any one addition, and more than any slack loses to underflow.
    const double rounding = 0x1p-51 * (bound + largest_weight) + 0x1p-1000;
    // The two branches and the edge have at most n edges in all.
    const double margin = graph.nodes * (tolerance.slack(largest_weight) + rounding);
    LabelRepair<double> repair(graph, weights, labels, monitor, margin);
    scanned = repair.scanned;
    auto has_ties = [](const TightEdges& edges) {
      return edges.found.tight >= edges.found.labelled;
    };
    if (has_ties(repair.edges)) {
      return false;
    }
    repair.run(earlier_order, monitor);
    scanned = repair.scanned;
    due = repair.due;
    if (!due.empty() || largest_finite(sums) > bound) {
      return false;
    }
    const TightEdges& edges = repair.final_edges(monitor);
    return !has_ties(edges) && tree.check(graph, edges, labels, {&source, 1}, monitor) &&
           close_edges_lose(edges, tree, rounding, monitor);
  }

 private:
  // Finds each one's own margin, by climbing from its ends in turn until the climbs cross.
  bool close_edges_lose(const TightEdges& edges, const CertifiedForest& tree, double rounding,
                        Monitor& monitor) const {
    Buffer<Index> climbed_for(graph.nodes, none);  // by node, an edge
    Word steps_left = 4 * Word{graph.nodes} + 1024;
    for (const auto& [u, e] : edges.found.close) {
      const Index v = graph.heads[e];
      if (tree.via[v] == e) {
        continue;  // It was close before the repair.
      }
      Index ends[] = {u, v};
      double own_margin = rounding;
      for (int side = 0;; side ^= 1) {
        monitor.tick(4);
        Index& x = ends[side];
        if (x == none) {
          continue;
        }
        if (std::exchange(climbed_for[x], e) == e) {
          break;
        }
        if (side == 1 && tree.via[x] != none) {
          own_margin += tolerance.slack(weights[tree.via[x]]);
        }
        own_margin += rounding;
        x = tree.parent[x];
        --steps_left;
      }
      if (steps_left < 0 || !(labels[u] + weights[e] - labels[v] > own_margin)) {
        return false;
      }
    }
    return true;
  }
};

}  // namespace negsssp
