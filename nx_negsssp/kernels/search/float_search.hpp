// Shortest paths searched and certified in floating point, afresh or from an earlier tree.
//
// A float is half the size of its exact cost, and the labels are the distances themselves. Nothing
// is trusted that certificate/float_certificate.hpp cannot prove of the exact costs.
#pragma once

#include "certificate/float_certificate.hpp"
#include "rules/dijkstra.hpp"
#include "scan/scan.hpp"
#include "search/label_repair.hpp"

namespace negsssp {

enum class FloatOutcome {
  tree,       // `forest` is the tree of the exact costs, and the labels are its sums.
  cycle,      // `cycle` is negative in the exact costs.
  too_close,  // `forest` is a tree of shortest paths in floats, but exact costs may choose another.
  undecided,  // Floats have found nothing that is of use.
  unfinished,  // The search was too long, as it would be in exact costs.
};

class FloatSearch {
 public:
  CertifiedForest forest;
  Buffer<Index> cycle;
  Word scanned = 0;

  // It fills the labels, which need hold nothing.
  FloatSearch(const FloatProblem& problem, Column<double> labels)
      : problem_(problem), graph_(problem.graph), labels_(labels) {}

  // Solves by the scan engine, within about `budget` edge scans.
  FloatOutcome scan(Word budget, Monitor& monitor) {
    start_labels(labels_, graph_.nodes, sources(), monitor);
    {  // The engine's memory is freed for the certificate.
      Scan<double> engine(graph_, problem_.weights, labels_, sources());
      const bool finished = engine.run(budget, monitor);
      scanned = engine.scanned;
      if (!finished) {
        return FloatOutcome::unfinished;
      }
      if (!engine.cycle.empty()) {
        return certify_cycle(engine.cycle, monitor);
      }
    }
    return certify_labels(monitor);
  }

  // Solves by Dijkstra's algorithm. No weight may be negative.
  FloatOutcome search(Monitor& monitor) {
    start_labels(labels_, graph_.nodes, sources(), monitor);
    {
      Buffer<double> zeros(graph_.nodes, 0.0);
      NodeHeap<double> heap(graph_.nodes);
      scanned = dijkstra(graph_, problem_.weights, {zeros.data()}, labels_, heap, monitor);
    }
    return certify_labels(monitor);
  }

  // Solves from the sums along an earlier tree of the same source.
  FloatOutcome repair(Forest earlier, Monitor& monitor) {
    start_labels(labels_, graph_.nodes, sources(), monitor);
    sum_paths(earlier, problem_.weights, labels_, monitor);
    const double at_first = largest();
    const double bound = 4 * at_first;  // with room to fall
    if (!(bound <= float_limit)) {
      return FloatOutcome::undecided;
    }
    const FloatMargins margins(problem_, bound);
    LabelRepair<double> labels(graph_, problem_.weights, labels_, monitor, margins.widest());
    scanned = labels.scanned;
    if (labels.edges.has_ties()) {
      return FloatOutcome::undecided;
    }
    labels.run(earlier.order, monitor);
    scanned = labels.scanned;
    if (!labels.due.empty()) {
      return FloatOutcome::unfinished;
    }
    if (largest() > bound) {
      return certify_labels(monitor);  // They have fallen too far for those margins.
    }
    return judge(labels.final_edges(monitor), margins, monitor);
  }

  // What the labels prove, however they were found.
  FloatOutcome certify_labels(Monitor& monitor) {
    const double bound = largest();
    if (!(bound <= float_limit)) {
      return FloatOutcome::undecided;
    }
    const FloatMargins margins(problem_, bound);
    TightEdges edges(graph_, {.updatable = false, .margin = margins.widest()});
    edges.list(problem_.weights, labels_, monitor);
    return judge(edges, margins, monitor);
  }

  // Whether some edges, in order, are a cycle that is negative in exact costs.
  FloatOutcome certify_cycle(Indices edges, Monitor& monitor) {
    if (!is_clearly_negative_cycle(problem_, edges, monitor)) {
      return FloatOutcome::undecided;
    }
    cycle.assign(edges.begin(), edges.end());
    std::ranges::rotate(cycle, cycle.begin() + first_of_cycle(graph_, cycle));
    return FloatOutcome::cycle;
  }

 private:
  Indices sources() const { return {&problem_.source, 1}; }
  double largest() const { return largest_label({labels_.values, std::size_t(graph_.nodes)}); }

  FloatOutcome judge(const TightEdges& edges, const FloatMargins& margins, Monitor& monitor) {
    if (!forest.check(graph_, edges, labels_, sources(), monitor)) {
      return FloatOutcome::undecided;
    }
    const bool wins = margins.tree_wins(edges, forest, labels_, monitor);
    return wins ? FloatOutcome::tree : FloatOutcome::too_close;
  }

  FloatProblem problem_;
  Rows graph_;
  Column<double> labels_;
};

}  // namespace negsssp
