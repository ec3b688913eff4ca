// The scan engine: label correcting with Tarjan's subtree disassembly. O(nm), resumable.
//
// When a label falls, the node's descendants leave the tree, since their labels will fall too.
// Meeting the scanned node among them proves a negative cycle.
//
// An acyclic graph takes one pass, in topological order. First-in first-out passes finish most
// others in a few scans an edge. When they have not, the engine takes turns, each twice as long
// as the last, with passes in the order of a FallSearch.
//
// A wide pass over a large graph is a sign of short paths. There the tree saves few scans, and
// costs more in cache misses than the scans do. So the engine drops it once, for a sprint of at
// most 5n node scans. A label is thus a start label, plus those 5n edges, plus a simple path before
// and after, which bounds the arithmetic.
#pragma once

#include "base/numbers.hpp"
#include "scan/pass_order.hpp"
#include "scan/preorder_tree.hpp"
#include "scan/shortlists.hpp"
#include "scan/wide_passes.hpp"

namespace negsssp {

class ScanEngine {
 public:
  virtual ~ScanEngine() = default;
  // Scans about `budget` more edges. True once the labels are final or `cycle` is filled.
  virtual bool run(Word budget, Pulse& pulse) = 0;

  Word scanned = 0;
  Buffer<Index> cycle;  // edges, in order
};

template <class T, class Costs>
class Scan final : public ScanEngine {
 public:
  // The labels are lowered in place. Only the `starts` may have an edge that improves one.
  Scan(Rows graph, Costs costs, Column<T> labels, Indices starts)
      : graph_(graph),
        costs_(costs),
        labels_(labels),
        starts_(starts),
        shortlists_(graph, costs, labels),
        turn_(first_turn * (Word{graph.edges()} + graph.nodes)),
        turn_ends_(turn_) {}

  bool run(Word budget, Pulse& pulse) override {
    if (!cycle.empty()) return true;
    const Word started = scanned;
    if (state_.empty()) start(pulse);
    while (scanned - started < budget) {
      if (position_ == pass_.size()) {
        if (next_end_ == next_pass_.data()) return true;
        begin_pass(pulse);
        continue;
      }
      look_ahead();
      const Index u = pass_[position_++];
      const bool wanted = state_[u] & due;
      state_[u] = 0;
      pulse.tick(wanted ? graph_.degree(u) + 8 : 1);
      if (wanted && !(tree_.empty() ? scan<false>(u) : scan<true>(u))) return true;
    }
    return false;
  }

 private:
  static constexpr std::uint8_t listed = 1, due = 2;
  static constexpr Word first_turn = 3;

  template <bool with_tree>
  bool scan(Index u) {
    const Costs costs = costs_;
    const Column<T> labels = labels_;
    const Index* const heads = graph_.heads;
    const PreorderTree tree{tree_.data(), graph_.nodes};
    std::uint8_t* const state = state_.data();
    const T from = labels[u];
    // A node that is scanned while outside the tree is a start.
    if (with_tree && !tree.holds(u)) tree.attach(u, tree.root, none);
    auto relax = [&](Index e, Index v, const T& label) {
      if (!(label < labels[v])) return true;
      // Descendants will fall as far as v. Lowering them to just above that spares the
      // relabelling by paths that are already beaten.
      auto drop = [&](Index x) {
        state[x] &= listed;
        labels.set(x, labels[x] - (labels[v] - label - labels.number(1)));
      };
      if (with_tree && !tree.move(v, u, e, drop)) return close_cycle(u, e, v);
      labels.set(v, label);
      *next_end_ = v, next_end_ += !(state[v] & listed);
      state[v] = listed | due;
      return true;
    };
    if (graph_.degree(u) >= Shortlists<T, Costs>::long_row && !acyclic_) [[unlikely]] {
      if (const auto* edges = shortlists_.of(u, scanned)) {
        scanned += std::ssize(*edges);
        return std::ranges::all_of(*edges, [&](const auto& edge) {
          return relax(edge.number, edge.head, from + edge.cost);
        });
      }
    }
    scanned += graph_.degree(u);
    auto relax_edge = [&](Index e) { return relax(e, heads[e], from + costs[e]); };
    if (!with_tree) {
      for (Index e = graph_.begin(u), end = graph_.end(u); e < end; ++e) relax_edge(e);
      return true;
    }
    // Which edges improve a label is hard to predict, so they are first picked without a branch.
    Index picked[64];
    for (Word e = graph_.begin(u), end = graph_.end(u); e < end;) {
      Index* next = picked;
      for (const Word stop = std::min(end, e + std::ssize(picked)); e < stop; ++e) {
        *next = static_cast<Index>(e), next += from + costs[e] < labels[heads[e]];
      }
      for (const Index* edge = picked; edge != next; ++edge) {
        if (!relax_edge(*edge)) return false;
      }
    }
    return true;
  }

  bool close_cycle(Index u, Index edge, Index v) {
    cycle.push_back(edge);
    for (; u != v; u = graph_.tail(tree_[u].edge)) cycle.push_back(tree_[u].edge);
    std::reverse(cycle.begin(), cycle.end());
    return false;
  }

  // Fetches what the coming scans will read, one dependent load at a time. On a large sparse
  // graph the time goes to cache misses, and this lets them overlap.
  void look_ahead() const {
    if (!graph_.large() || position_ + 32 >= pass_.size()) return;
    const Index* coming = pass_.data() + position_;
    // In an ordered pass, a node falls due only just before its turn.
    auto likely_due = [&](Index u) { return ordered_ || state_[u] & due; };
    prefetch(graph_.offsets + coming[32]);
    if (const Index u = coming[20]; likely_due(u)) {
      prefetch(labels_.at(u));
      prefetch_row(graph_, costs_, u);
    }
    if (const Index u = coming[8]; likely_due(u)) {
      for (const Index v :
           Indices(graph_.heads + graph_.begin(u), std::min(graph_.degree(u), 12))) {
        prefetch(labels_.at(v));
        prefetch(&state_[v]);
        if (!tree_.empty()) prefetch(&tree_[v]);
      }
    }
  }

  void start(Pulse& pulse) {
    state_.assign(graph_.nodes + std::size_t{1}, 0);  // Never empty again.
    std::uint8_t* state = state_.data();
    for (const Index v : starts_) state[v] = listed | due;
    list_due();
    pass_ = acyclic_order(graph_, {next_pass_.data(), next_end_}, scanned, pulse);
    for (const Index v : pass_) state[v] |= listed;
    if ((acyclic_ = !pass_.empty())) next_end_ = next_pass_.data();
  }

  void begin_pass(Pulse& pulse) {
    const bool wide = graph_.large() && next_end_ - next_pass_.data() > graph_.nodes / 64;
    if (wide) list_due(), pulse.tick(graph_.nodes);
    pass_.assign(next_pass_.data(), std::exchange(next_end_, next_pass_.data()));
    position_ = 0;
    if (!wide && opening_passes_left_-- > 0) {
      sprint_left_ -= std::ssize(pass_);
      return;
    }
    opening_passes_left_ = 0;
    if (sprint_left_ >= 0 && (sprinting_ || wide) && scanned < turn_ends_) {
      // Narrow passes that go on and on are the sign of a cycle, which only the tree can find.
      sprinting_ = (sprint_left_ -= std::ssize(pass_)) >= 0 && (wide || --narrow_passes_left_ > 0);
      if (sprinting_) tree_.clear();
      if (sprinting_ && wide) sprint_on_both_cores(pulse);
      if (sprinting_) return;
    }
    if (sprinting_) sprinting_ = false, sprint_left_ = -1;
    if (tree_.empty()) PreorderTree::plant(tree_, graph_.nodes);
    if (scanned >= turn_ends_) {
      ordered_ = !ordered_;
      if (ordered_) turn_ *= 2;
      turn_ends_ = scanned + turn_;
      if (ordered_) order_pass(true, pulse);
    } else if (ordered_) {
      order_pass(false, pulse);
    }
  }

  // Where it pays, makes this pass and the wide ones after it, and lists what is then due.
  void sprint_on_both_cores(Pulse& pulse) {
    if constexpr (!Column<T>::is_big) {
      // Offers take memory, and along a long row few of them would improve a label.
      if (graph_.edges() / 16 > graph_.nodes || !graph_.scattered()) return;
      WidePasses<T, Costs> passes(graph_, costs_, labels_, state_.data(), listed | due);
      sprint_left_ += std::ssize(pass_);  // Each is charged as it is made.
      for (bool more = true; more;) {
        const auto work = passes.pass(pulse);
        scanned += work.edges, sprint_left_ -= work.nodes;
        more = work.nodes > graph_.nodes / 128 && sprint_left_ > 0 && scanned < turn_ends_;
      }
      passes.finish(pulse);
      list_due();
      pass_.clear();
    }
  }

  // Lists the next pass afresh. Any order will do, and this one reads memory from end to end.
  void list_due() {
    Index* next = next_pass_.data();
    std::uint8_t* state = state_.data();
    for (Word first = 0, nodes = graph_.nodes; first < nodes; first += 16) {
      const Index end = static_cast<Index>(std::min(first + 16, nodes));
      constexpr std::uint8_t idle[16] = {};
      if (end == first + 16 && std::memcmp(state + first, idle, 16) == 0) continue;
      for (Index v = static_cast<Index>(first); v < end; ++v) {
        const bool wanted = state[v] & due;
        state[v] *= wanted;
        *next = v;
        next += wanted;
      }
    }
    next_end_ = next;
  }

  // Replaces the pass by what its due nodes lead to.
  void order_pass(bool every_edge, Pulse& pulse) {
    std::erase_if(pass_, [&](Index v) { return !(state_[v] &= due); });
    FallSearch<T, Costs> search{graph_, costs_, labels_, state_.data(), listed, scanned, pulse};
    pass_ = search.order(pass_, every_edge);
  }

  Rows graph_;
  Costs costs_;
  Column<T> labels_;
  Indices starts_;
  Shortlists<T, Costs> shortlists_;
  Buffer<PreorderTree::Link> tree_;  // empty during the sprint
  Buffer<std::uint8_t> state_;
  Buffer<Index> pass_;
  Buffer<Index> next_pass_ = Buffer<Index>(graph_.nodes + std::size_t{1});
  Index* next_end_ = next_pass_.data();
  std::size_t position_ = 0;
  Word turn_, turn_ends_;
  Word sprint_left_ = 4 * Word{graph_.nodes};
  // A scattered graph's passes soon grow wide, so a tree would be planted only to be dropped.
  int opening_passes_left_ = graph_.scattered() ? 16 : 0;
  int narrow_passes_left_ = 24;
  bool acyclic_ = false, ordered_ = false, sprinting_ = false;
};

}  // namespace negsssp
