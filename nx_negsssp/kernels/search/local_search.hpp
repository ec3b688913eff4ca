// Searches under a certified potential, each at the cost of what it touches, with checks of their
// own: a tree, a path to one target, and the mending of the potential after an edit.
#pragma once

#include <optional>
#include <stdexcept>

#include "base/heap.hpp"
#include "editable_graph.hpp"
#include "scan/scan.hpp"

namespace negsssp {

class LocalSearch {
 public:
  struct Step {
    // `before` is a place among the steps; `none` at a root
    Index node;
    Index before;
    Index edge;
  };
  enum class Verdict { unknown, potential, cycle };

  EditableGraph graph;
  Buffer<Step> tree;   // breadth first along shortest paths, as the certificate chooses them
  Buffer<Step> cycle;  // each edge with its tail, from the least node
  Word scanned = 0;

  explicit LocalSearch(EditableGraph&& graph_) : graph(std::move(graph_)) {}

  const TwoWords& label(Index v) const { return labels_[v]; }
  Index place(Index v) const { return place_[v]; }  // in the tree

  // False if the tree's edges have slack only on account of floats that it does not reach. Those
  // must not change how exact weights tie.
  bool rule_fits_tree() const { return graph.rule.exact || met_inexact_; }

  // Runs the scan engine, and certifies a tree or a cycle. The labels become the potential, which
  // holds for what the sources reach. `unknown` if the budget ran out.
  Verdict scan(Indices sources, Word budget, Monitor& monitor) {
    reset();
    cycle.clear();
    for (const Index s : sources) {
      labels_[s] = 0;
    }
    const Rows rows = graph.packed();
    Scan<TwoWords> engine(rows, column(graph.costs), column(labels_), sources);
    const bool done = engine.run(budget, monitor);
    scanned += engine.scanned;
    for (Index v = 0; v < graph.nodes(); ++v) {
      if (labels_[v] != unreached) {
        touched_.push_back(v);
      }
    }
    if (!done) {
      return Verdict::unknown;
    }
    if (!engine.cycle.empty()) {
      adopt_cycle(engine.cycle);
      return Verdict::cycle;
    }
    certify(sources, unreached, monitor);
    potential_ = labels_;
    return Verdict::potential;
  }

  // These take what an engine found on the packed graph, and check it.
  void adopt_potential(Column<TwoWords> labels) {
    potential_.resize(graph.nodes());
    for (Index v = 0; v < graph.nodes(); ++v) {
      potential_[v] = labels[v];
    }
    for (Index u = 0; u < graph.nodes(); ++u) {
      require(feasible(u));
    }
    pending_.clear();
    is_pending_.clear();
    cycle.clear();
  }

  void adopt_cycle(Indices edges) {
    const Rows rows = graph.packed();
    cycle.clear();
    for (const Index e : edges) {
      cycle.push_back({rows.tail(e), none, e});
    }
    certify_cycle();
  }

  // Dijkstra's algorithm. With a target it stops once all that is as near has been scanned, and the
  // tree holds just that. Every shortest path to the target lies in it, so ties go as in the whole.
  void search(Index source, Index target, Monitor& monitor) {
    reset();
    lower(source, 0);
    TwoWords radius = unreached;
    while (!heap_->empty() && !(radius < key(heap_->top()))) {
      const Index u = heap_->pop();
      if (u == target) {
        radius = key(u);
      }
      for (Index e = graph.first[u], end = graph.last[u]; e < end; ++e) {
        const TwoWords offer = labels_[u] + graph.costs[e];
        if (offer < labels_[graph.heads[e]]) {
          lower(graph.heads[e], offer);
        }
      }
      charge(u, monitor);
    }
    certify({&source, 1}, radius, monitor);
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

  // Brings the verdict on the whole graph up to date. If that takes too long, the potential is
  // lost.
  Verdict mend(Word budget, Monitor& monitor) {
    auto stands = [&](Step s) {
      return graph.first[s.node] <= s.edge && s.edge < graph.last[s.node];
    };
    if (!cycle.empty() && std::ranges::all_of(cycle, stands)) {
      return Verdict::cycle;
    }
    cycle.clear();
    for (const Word limit = scanned + budget; !pending_.empty(); pending_.pop_back()) {
      if (scanned > limit) {
        potential_.clear();
      }
      if (potential_.empty()) {
        break;
      }
      if (!mend_row(pending_.back(), monitor)) {
        return Verdict::cycle;
      }
      is_pending_[pending_.back()] = false;
    }
    return potential_.empty() ? Verdict::unknown : Verdict::potential;
  }

 private:
  static constexpr TwoWords unreached = ~(TwoWords{1} << 127);
  // A potential only falls as it is mended. Below this, sums of it might not fit.
  static constexpr TwoWords lowest = -(TwoWords{1} << 124);

  static Column<TwoWords> column(Buffer<TwoWords>& numbers) {
    return {reinterpret_cast<Word*>(numbers.data()), 2};
  }
  static void require(bool checked) {
    if (!checked) {
      throw std::logic_error("a search failed the certificate; this is a bug in nx-negsssp");
    }
  }

  TwoWords key(Index v) const { return labels_[v] - potential_[v]; }
  void charge(Index u, Monitor& monitor) {
    scanned += graph.last[u] - graph.first[u];
    monitor.tick(graph.last[u] - graph.first[u] + 8);
  }

  // It comes first in each search, so that one that was interrupted leaves no trace.
  void reset() {
    while (heap_ && !heap_->empty()) {
      heap_->pop();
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

  void lower(Index v, TwoWords label) {
    if (!heap_) {
      heap_.emplace(graph.rule.max_nodes);
    }
    if (labels_[v] == unreached) {
      touched_.push_back(v);
    }
    labels_[v] = label;
    heap_->lower(v, key(v));
  }

  // Checks that edges with nothing to spare lead from the sources to each node within the radius,
  // and that no edge out of those improves a label. Any other path leaves the radius, and under a
  // feasible potential never comes back into it.
  void certify(Indices sources, TwoWords radius, Monitor& monitor) {
    auto within = [&](Index v) { return radius == unreached || !(radius < key(v)); };
    auto enter = [&](Step step) { place_[step.node] = count_of(tree), tree.push_back(step); };
    for (const Index s : sources) {
      require(labels_[s] <= 0);
      if (labels_[s] == 0 && place_[s] == none) {
        enter({s, none, none});
      }
    }
    met_inexact_ = false;
    for (Index at = 0; at < count_of(tree); ++at) {
      const Index u = tree[at].node;
      for (Index e = graph.first[u], end = graph.last[u]; e < end; ++e) {
        const Index v = graph.heads[e];
        const TwoWords offer = labels_[u] + graph.costs[e];
        met_inexact_ = met_inexact_ || (!graph.rule.exact && !graph.weights[e].exact());
        if (labels_[v] < offer) {
          continue;
        }
        require(offer == labels_[v]);
        if (place_[v] == none && within(v)) {
          enter({v, at, e});
        }
      }
      monitor.tick(graph.last[u] - graph.first[u] + 8);
    }
    require(std::ssize(tree) == std::ranges::count_if(touched_, within));
  }

  void certify_cycle() {
    std::ranges::rotate(cycle, std::ranges::min_element(cycle, {}, &Step::node));
    reset();
    TwoWords total = 0;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Step step = cycle[i];
      require(place_[step.node] == none);
      require(graph.heads[step.edge] == cycle[(i + 1) % cycle.size()].node);
      touched_.push_back(step.node);
      place_[step.node] = 0;
      total += graph.costs[step.edge];
    }
    require(total < 0);
  }

  bool feasible(Index u) const {
    for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
      if (potential_[u] + graph.costs[e] < potential_[graph.heads[e]]) {
        return false;
      }
    }
    return true;
  }

  // The potential holds on every row that is not pending. So the falls that the start's edges cause
  // spread in order of size, and a fall of the start itself closes a negative cycle. Then this
  // returns false and leaves the potential as it was, ready for the edit to be taken back.
  bool mend_row(Index start, Monitor& monitor) {
    reset();
    lower(start, potential_[start]);
    while (!heap_->empty()) {
      const Index u = heap_->pop();
      if (u != start && is_pending_[u]) {
        continue;
      }
      for (Index e = graph.first[u], end = graph.last[u]; e < end; ++e) {
        const Index v = graph.heads[e];
        const TwoWords offer = labels_[u] + graph.costs[e];
        if (!(offer < potential_[v] && offer < labels_[v])) {
          continue;
        }
        if (v == start) {
          close_cycle({u, none, e}, start);
          return false;
        }
        lower(v, offer);
        // The edge that led to v.
        place_[v] = count_of(tree);
        tree.push_back({u, none, e});
      }
      charge(u, monitor);
    }
    for (const Index v : touched_) {
      potential_[v] = labels_[v];
    }
    for (const Index v : touched_) {
      require((v != start && is_pending_[v]) || feasible(v));
    }
    if (std::ranges::any_of(touched_, [&](Index v) { return labels_[v] < lowest; })) {
      potential_.clear();
    }
    return true;
  }

  void close_cycle(Step step, Index start) {
    for (cycle.assign(1, step); step.node != start;) {
      cycle.push_back(step = tree[place_[step.node]]);
    }
    std::ranges::reverse(cycle);
    certify_cycle();
  }

  Buffer<TwoWords> potential_;
  Buffer<TwoWords> labels_;
  Buffer<Index> place_;
  Buffer<Index> touched_;
  Buffer<Index> pending_;
  std::vector<bool> is_pending_;
  bool met_inexact_ = false;
  std::optional<NodeHeap<TwoWords>> heap_;
};

}  // namespace negsssp
