// The pass of the certificate that compares each edge with the labels of its ends.
#pragma once

#include <bit>

#include "base/numbers.hpp"
#include "base/parallel.hpp"

namespace negsssp {

// The tight edges, which lead from a label to a label with nothing to spare, and the nodes with an
// edge that does better.
class TightEdges {
 public:
  struct Step {
    Index head;
    Index edge;
  };
  struct Findings {
    // counts of nodes, and of edges
    Index labelled = 0;
    Index tight = 0;
    Buffer<Index> unsettled;
    Buffer<std::pair<Index, Index>> close;  // (tail, edge): floats that lose by `margin` at most
  };
  Findings found;

  // Only one that is made `updatable` has room for an update.
  explicit TightEdges(Rows graph, bool updatable = false, double margin = 0)
      : graph_(graph),
        margin_(margin),
        ranges_(graph.nodes),
        steps_(std::size_t{updatable ? 2u : 1u} * graph.edges()) {}

  // A node's tight edges, in their order.
  std::span<const Step> of(Index u) const {
    return {steps_.data() + ranges_[u].first, steps_.data() + ranges_[u].end};
  }

  // Fetches ahead for a walk that will come to these nodes, the first a little sooner.
  void expect(Index soon, Index later) const {
    prefetch(steps_.data() + ranges_[soon].first);
    prefetch(&ranges_[later]);
  }

  // With `changed`, it updates the last listing after some labels fell. That must mark those nodes,
  // and the ones that were unsettled. Other rows are read only if a tight edge leads to such a
  // node. An update keeps the close edges from before, so some may be close no longer.
  template <class T>
  void list(Column<T> costs, Column<T> labels, Monitor& monitor,
            const std::uint8_t* changed = nullptr) {
    const int parts = count_parts(graph_.edges(), monitor);
    std::vector<Findings> others(parts - 1);
    found.unsettled.clear();
    auto task = [&](int part, Monitor& beat) {
      const auto [first, last] = nodes_of(graph_, part, parts);
      list_rows(first, last, costs, labels, changed, part ? others[part - 1] : found, beat);
    };
    in_parts(parts, monitor, std::ref(task));
    for (const Findings& more : others) {
      found.labelled += more.labelled;
      found.tight += more.tight;
      found.unsettled.insert(found.unsettled.end(), more.unsettled.begin(), more.unsettled.end());
      found.close.insert(found.close.end(), more.close.begin(), more.close.end());
    }
  }

 private:
  struct Range {
    std::uint32_t first;
    std::uint32_t end;
  };

  // Each part writes from the place of its first edge, and an update after all those places.
  template <class T>
  void list_rows(Index u, Index last, Column<T> costs, Column<T> labels,
                 const std::uint8_t* changed, Findings& result, Monitor& monitor) {
    const Rows graph = graph_;
    const T unreached = labels.unreached();
    Step* const steps = steps_.data();
    std::uint32_t next = graph.begin(u) + (changed ? static_cast<std::uint32_t>(graph.edges()) : 0);
    Index labelled = 0;
    Index tight = 0;
    auto head_changed = [=](Step step) { return changed[step.head]; };
    const Index fetch_until = graph.large() && !changed ? graph.edges() - 32 : 0;
    for (; u < last; tight += ranges_[u].end - ranges_[u].first, ++u) {
      const T from = labels[u];
      labelled += from < unreached;
      monitor.tick(graph.degree(u) + 1);
      if (changed && !changed[u] && std::ranges::none_of(of(u), head_changed)) {
        continue;
      }
      const std::uint32_t first = next;
      bool settled = true;
      for (Index e = graph.begin(u), end = from < unreached ? graph.end(u) : e; e < end; ++e) {
        if (e < fetch_until) {
          prefetch(labels.at(graph.heads[e + 32]));
        }
        const Index v = graph.heads[e];
        const T offer = from + costs[e];
        const T known = labels[v];
        // Which edges are tight is hard to predict, so each is written and few are kept.
        steps[next] = {v, e};
        next += offer == known;
        settled &= !(offer < known);
        if constexpr (std::is_same_v<T, double>) {
          // As unsigned bits less one, the positive gaps come first and in order.
          if (std::bit_cast<Limb>(offer - known) - 1 < std::bit_cast<Limb>(margin_)) [[unlikely]] {
            result.close.emplace_back(u, e);
          }
        }
      }
      ranges_[u] = {first, next};
      if (!settled) {
        result.unsettled.push_back(u);
      }
    }
    result.labelled = labelled;
    result.tight = tight;
  }

  Rows graph_;
  double margin_;
  Buffer<Range> ranges_;  // by node, where its tight edges are among the steps
  Buffer<Step> steps_;
};

}  // namespace negsssp
