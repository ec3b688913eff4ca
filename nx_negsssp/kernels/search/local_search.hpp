// An EditableGraph with a feasible potential, which follows its edits.
//
// Under the potential it finds a tree or a path to one target. After an edit it repairs the
// potential from there, or finds the negative cycle that the edit closed.
#pragma once

#include "scan/scan.hpp"
#include "search/editable_graph.hpp"
#include "search/local_tree.hpp"

namespace negsssp {

class LocalSearch {
 public:
  enum class Verdict { unknown, potential, cycle };

  EditableGraph graph;
  LocalTree<TwoWords> tree;  // of the last search
  Buffer<Step> cycle;        // from the least node

  explicit LocalSearch(EditableGraph&& graph_)
      : graph(std::move(graph_)), tree(graph.rule.max_nodes) {}

  // False if the tree's edges have slack only on account of floats that it does not reach. Those
  // must not change how exact weights tie.
  bool rule_fits_tree() const {
    auto has_inexact_edge = [&](Step step) {
      const Weight* const weights = graph.weights.data();
      return !std::all_of(weights + graph.first[step.node], weights + graph.last[step.node],
                          std::mem_fn(&Weight::exact));
    };
    return graph.rule.exact || std::ranges::any_of(tree.steps, has_inexact_edge);
  }

  // Runs the scan engine, and certifies a tree or a cycle. The labels become the potential, which
  // holds for what the sources reach. `unknown` if the budget ran out.
  Verdict scan(Indices sources, Word budget, Monitor& monitor) {
    tree.reset(graph.nodes());
    cycle.clear();
    for (const Index s : sources) {
      tree.labels().set(s, 0);
    }
    const Rows rows = graph.packed();
    Scan<TwoWords> engine(rows, costs(), tree.labels(), sources);
    const bool done = engine.run(budget, monitor);
    tree.scanned += engine.scanned;
    tree.adopt_labels();
    if (!done) {
      return Verdict::unknown;
    }
    if (!engine.cycle.empty()) {
      adopt_cycle(engine.cycle);
      return Verdict::cycle;
    }
    certify_all_labels(sources, monitor);
    return Verdict::potential;
  }

  // These three take what an engine found on the packed graph, and throw unless it is right.
  void adopt_distances(Indices sources, Column<TwoWords> found, Monitor& monitor) {
    tree.reset(graph.nodes());
    cycle.clear();
    copy(found, tree.labels());
    tree.adopt_labels();
    certify_all_labels(sources, monitor);
  }

  void adopt_potential(Column<TwoWords> found) {
    set_potential(found);
    for (Index u = 0; u < graph.nodes(); ++u) {
      tree.certify_potential_at(problem(), u);
    }
    pending_.clear();
    is_pending_.clear();
    cycle.clear();
  }

  // The edges are in order, and numbered as they are now.
  void adopt_cycle(Indices edges) {
    cycle.clear();
    Monitor silent([] {});
    const std::size_t first = certify_cycle(graph.view(), costs(), edges, silent);
    for (std::size_t i = first; i < first + edges.size(); ++i) {
      const Index edge_before = edges[(i + edges.size() - 1) % edges.size()];
      cycle.push_back({graph.heads[edge_before], none, edges[i % edges.size()]});
    }
  }

  // Makes the tree of all that is as near as the target, or with `none` of all that is reached.
  void search(Index source, Index target, Monitor& monitor) {
    auto always = [](Index) { return true; };
    tree.search(problem(), {&source, 1}, target, tree.unreached, always, monitor);
  }

  // Notes that u's row has been replaced, or that u is new.
  void edited(Index u) {
    if (potential_.empty()) {
      return;
    }
    potential_.resize(graph.nodes(), 0);
    is_pending_.resize(graph.nodes(), false);
    if (!is_pending_[u]) {
      is_pending_[u] = true;
      pending_.push_back(u);
    }
  }

  // Brings the verdict on the whole graph up to date with the edits. If that takes more than about
  // `budget` edge scans, the potential is lost and the verdict is `unknown`.
  Verdict update_potential(Word budget, Monitor& monitor) {
    auto still_there = [&](Step step) {
      return graph.first[step.node] <= step.edge && step.edge < graph.last[step.node];
    };
    if (!cycle.empty() && std::ranges::all_of(cycle, still_there)) {
      return Verdict::cycle;
    }
    cycle.clear();
    const Word limit = tree.scanned + budget;
    auto too_low = [&](Index v) { return potential_[v] < lowest; };
    while (!pending_.empty() && !potential_.empty()) {
      if (tree.scanned > limit) {
        potential_.clear();
        break;
      }
      const Buffer<Index> closed =
          tree.repair_row(problem(), pending_.back(), is_pending_, monitor);
      if (!closed.empty()) {
        adopt_cycle(closed);  // The potential stays, ready for the edit to be taken back.
        tree.reset(graph.nodes());
        return Verdict::cycle;
      }
      if (std::ranges::any_of(tree.labelled(), too_low)) {
        potential_.clear();
      }
      is_pending_[pending_.back()] = false;
      pending_.pop_back();
    }
    return potential_.empty() ? Verdict::unknown : Verdict::potential;
  }

  Column<TwoWords> costs() const { return as_column(graph.costs); }

 private:
  // A potential only falls as it is repaired. Below this, sums of it might not fit.
  static constexpr TwoWords lowest = -(TwoWords{1} << 124);

  GraphWithPotential<EditableGraph::View, Column<TwoWords>, TwoWords> problem() const {
    return {graph.view(), costs(), as_column(potential_)};
  }

  void copy(Column<TwoWords> from, Column<TwoWords> to) const {
    for (Index v = 0; v < graph.nodes(); ++v) {
      to.set(v, from[v]);
    }
  }

  void set_potential(Column<TwoWords> from) {
    potential_.resize(graph.nodes());
    copy(from, as_column(potential_));
  }

  void certify_all_labels(Indices sources, Monitor& monitor) {
    tree.certify(graph.view(), costs(), sources, [](Index) { return true; }, monitor);
    set_potential(tree.labels());
  }

  Buffer<TwoWords> potential_;  // empty if there is none
  Buffer<Index> pending_;       // the edited rows, on which the potential may not hold
  std::vector<bool> is_pending_;
};

}  // namespace negsssp
