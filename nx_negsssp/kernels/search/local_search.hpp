// Certified searches on an EditableGraph, each at the cost of what it touches.
//
// It keeps a feasible potential. Under that it finds a tree or a path to one target, and after an
// edit it updates the potential incrementally, or finds the negative cycle that the edit closed.
#pragma once

#include <optional>
#include <ranges>

#include "rules/certificate.hpp"
#include "rules/dijkstra.hpp"
#include "scan/scan.hpp"
#include "search/editable_graph.hpp"

namespace negsssp {

class LocalSearch {
 public:
  // A node of the tree and the edge into it, or a node of the cycle and the edge out of it.
  struct Step {
    Index node;
    Index before;  // the parent's place in the tree; `none` at a root, and in a cycle
    Index edge;
  };
  // The tree as a ForestView, whose members are places in it.
  struct TreeView {
    std::span<const Step> steps;

    auto in_order() const { return std::views::iota(Index{0}, count_of(steps)); }
    Index parent_of(Index place) const { return steps[place].before; }
    Index edge_into(Index place) const { return steps[place].edge; }
  };
  enum class Verdict { unknown, potential, cycle };

  EditableGraph graph;
  Buffer<Step> tree;   // breadth first along shortest paths, as the certificate chooses them
  Buffer<Step> cycle;  // from the least node
  Word scanned = 0;

  explicit LocalSearch(EditableGraph&& graph_) : graph(std::move(graph_)) {}

  // Of the last search:
  TreeView tree_view() const { return {tree}; }
  Column<TwoWords> labels() const { return as_column(labels_); }
  const TwoWords& label(Index v) const { return labels_[v]; }
  Index place(Index v) const { return place_[v]; }  // in the tree, or `none`

  // False if the tree's edges have slack only on account of floats that it does not reach. Those
  // must not change how exact weights tie.
  bool rule_fits_tree() const { return graph.rule.exact || rule_fits_; }

  // Runs the scan engine, and certifies a tree or a cycle. The labels become the potential, which
  // holds for what the sources reach. `unknown` if the budget ran out.
  Verdict scan(Indices sources, Word budget, Monitor& monitor) {
    reset();
    cycle.clear();
    for (const Index s : sources) {
      labels_[s] = 0;
    }
    const Rows rows = graph.packed();
    Scan<TwoWords> engine(rows, costs(), labels(), sources);
    const bool done = engine.run(budget, monitor);
    scanned += engine.scanned;
    touch_all_labelled();
    if (!done) {
      return Verdict::unknown;
    }
    if (!engine.cycle.empty()) {
      adopt_cycle(engine.cycle);
      return Verdict::cycle;
    }
    certify_tree(sources, unreached, monitor);
    potential_ = labels_;
    return Verdict::potential;
  }

  // These three take what an engine found on the packed graph, and throw unless it is right.
  void adopt_distances(Indices sources, Column<TwoWords> found, Monitor& monitor) {
    reset();
    cycle.clear();
    copy(found, labels_);
    touch_all_labelled();
    certify_tree(sources, unreached, monitor);
    potential_ = labels_;
  }

  void adopt_potential(Column<TwoWords> found) {
    copy(found, potential_);
    for (Index u = 0; u < graph.nodes(); ++u) {
      certify_potential_at(u);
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

  // Dijkstra's algorithm. With a target it stops once all that is as near has been scanned, and the
  // tree holds just that. Every shortest path to the target lies in it, so ties go as in the whole.
  void search(Index source, Index target, Monitor& monitor) {
    UntilTarget visitor{.search = *this, .target = target};
    search_from(source, 0, visitor, monitor);
    certify_tree({&source, 1}, visitor.radius, monitor);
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
    const Word limit = scanned + budget;
    while (!pending_.empty() && !potential_.empty()) {
      if (scanned > limit) {
        potential_.clear();
        break;
      }
      if (update_from_row(pending_.back(), monitor) == Verdict::cycle) {
        return Verdict::cycle;
      }
      is_pending_[pending_.back()] = false;
      pending_.pop_back();
    }
    return potential_.empty() ? Verdict::unknown : Verdict::potential;
  }

 private:
  static constexpr TwoWords unreached = ~(TwoWords{1} << 127);
  // A potential only falls as it is updated. Below this, sums of it might not fit.
  static constexpr TwoWords lowest = -(TwoWords{1} << 124);

  // Ends a search beyond the target's reduced distance, which it keeps as the radius.
  struct UntilTarget {
    LocalSearch& search;
    Index target;
    TwoWords radius = unreached;

    Action on_settle(Index u) {
      if (u == target) {
        radius = search.key(u);
      }
      return radius < search.key(u) ? Action::stop : Action::take;
    }
    Action on_relax(Index, Index, Index head, TwoWords) {
      search.touch(head);
      return Action::take;
    }
  };

  // Keeps a search to the nodes whose potential must fall, and ends it if the start's must. It
  // notes the edge into each node, with its tail, at that node's place in `tree`.
  struct BelowPotential {
    LocalSearch& search;
    Index start;
    bool closed_cycle = false;

    Action on_settle(Index u) {
      return u != start && search.is_pending_[u] ? Action::skip : Action::take;
    }
    Action on_relax(Index tail, Index edge, Index head, TwoWords label) {
      if (!(label < search.potential_[head])) {
        return Action::skip;
      }
      search.touch(head);
      search.place_[head] = count_of(search.tree);
      search.tree.push_back({tail, none, edge});
      closed_cycle = head == start;
      return closed_cycle ? Action::stop : Action::take;
    }
  };

  // `tree` as a GrowingTree.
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

  Column<TwoWords> costs() const { return as_column(graph.costs); }
  TwoWords key(Index v) const { return labels_[v] - potential_[v]; }

  void copy(Column<TwoWords> from, Buffer<TwoWords>& to) const {
    to.resize(graph.nodes());
    for (Index v = 0; v < graph.nodes(); ++v) {
      to[v] = from[v];
    }
  }

  // Lists a node that is about to get a label, so that `reset` need not look at the others.
  void touch(Index v) {
    if (labels_[v] == unreached) {
      touched_.push_back(v);
    }
  }

  void touch_all_labelled() {
    for (Index v = 0; v < graph.nodes(); ++v) {
      if (labels_[v] != unreached) {
        touched_.push_back(v);
      }
    }
  }

  // It comes first in each search, so that one that was interrupted leaves no trace.
  void reset() {
    if (heap_) {
      heap_->clear();
    }
    for (const Index v : touched_) {
      labels_[v] = unreached;
      place_[v] = none;
    }
    touched_.clear();
    tree.clear();
    labels_.resize(graph.nodes(), unreached);
    place_.resize(graph.nodes(), none);
  }

  template <class Visitor>
  void search_from(Index start, TwoWords label, Visitor& visitor, Monitor& monitor) {
    reset();
    if (!heap_) {
      heap_.emplace(graph.rule.max_nodes);
    }
    touch(start);
    labels_[start] = label;
    heap_->lower(start, key(start));
    scanned += continue_dijkstra(graph.view(), costs(), as_column(potential_), labels(), *heap_,
                                 visitor, monitor);
  }

  // Certifies the labels within the radius, and makes their tree. Any path that it does not look at
  // leaves the radius, and under a feasible potential never comes back into it.
  void certify_tree(Indices sources, TwoWords radius, Monitor& monitor) {
    auto within = [&](Index v) { return radius == unreached || !(radius < key(v)); };
    const EditableGraph::View rows = graph.view();
    // It starts as true where no edge has slack, which spares the look at each weight.
    bool rule_fits = graph.rule.exact;
    auto follow_row = [&](Index at, auto follow) {
      const Index u = tree[at].node;
      monitor.tick(rows.degree(u) + 8);
      return check_row(rows, costs(), labels(), u, [&](const ComparedEdge<TwoWords>& compared) {
        rule_fits = rule_fits || !graph.weights[compared.edge].exact();
        if (compared.tight() && within(compared.head)) {
          follow(compared.head, compared.edge);
        }
      });
    };
    const auto labelled = static_cast<Index>(std::ranges::count_if(touched_, within));
    TreeBuilder builder{tree, place_.data()};
    require_certified(check_labels(labels(), labelled, sources, builder, follow_row), "a search");
    rule_fits_ = rule_fits;
  }

  void certify_potential_at(Index u) const {
    require_certified(row_is_feasible(graph.view(), costs(), as_column(potential_), u),
                      "a potential");
  }

  // The potential holds on every row that is not pending. So the decreases that the start's edges
  // cause spread in order of size, and a decrease at the start itself closes a negative cycle. The
  // potential is then left as it was, ready for the edit to be taken back.
  Verdict update_from_row(Index start, Monitor& monitor) {
    BelowPotential visitor{.search = *this, .start = start};
    search_from(start, potential_[start], visitor, monitor);
    if (visitor.closed_cycle) {
      adopt_cycle(edges_round(start));
      reset();
      return Verdict::cycle;
    }
    for (const Index v : touched_) {
      potential_[v] = labels_[v];
    }
    for (const Index v : touched_) {
      if (v == start || !is_pending_[v]) {
        certify_potential_at(v);
      }
    }
    if (std::ranges::any_of(touched_, [&](Index v) { return labels_[v] < lowest; })) {
      potential_.clear();
      return Verdict::unknown;
    }
    return Verdict::potential;
  }

  // The edges that BelowPotential noted, from the start back to itself.
  Buffer<Index> edges_round(Index start) const {
    Buffer<Index> edges;
    Index v = start;
    do {
      const Step into = tree[place_[v]];
      edges.push_back(into.edge);
      v = into.node;
    } while (v != start);
    std::ranges::reverse(edges);
    return edges;
  }

  Buffer<TwoWords> potential_;  // empty if there is none
  Buffer<TwoWords> labels_;
  Buffer<Index> place_;
  Buffer<Index> touched_;  // the labelled nodes
  Buffer<Index> pending_;  // the edited rows, on which the potential may not hold
  std::vector<bool> is_pending_;
  bool rule_fits_ = false;
  std::optional<NodeHeap<TwoWords>> heap_;
};

}  // namespace negsssp
