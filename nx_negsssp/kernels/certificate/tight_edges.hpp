// The pass of the certificate that compares each edge with the labels of its ends.
#pragma once

#include <bit>

#include "base/parallel.hpp"
#include "rules/certificate.hpp"

namespace negsssp {

// The tight edges, which lead from a label to a label with nothing to spare, and the nodes with an
// edge that does better.
class TightEdges {
 public:
  struct Step {
    Index head;
    Index edge;
  };
  struct CloseEdge {
    Index tail;
    Index edge;
  };
  struct Findings {
    Index labelled = 0;       // how many nodes are
    Index tight = 0;          // how many edges are
    Buffer<Index> unsettled;  // the nodes with an edge that improves a label
    Buffer<CloseEdge> close;  // among floats, the edges that lose by the margin at most
  };
  struct Options {
    bool updatable;  // whether to leave room for an update
    double margin;
  };
  Findings found;

  explicit TightEdges(Rows graph, Options options = {})
      : graph_(graph),
        margin_(options.margin),
        ranges_(graph.nodes),
        steps_(std::size_t{options.updatable ? 2u : 1u} * graph.edges()) {}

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
    auto task = [&](int part, Monitor& own_monitor) {
      const auto [first, last] = nodes_of(graph_, part, parts);
      list_rows(first, last, costs, labels, changed, part ? others[part - 1] : found, own_monitor);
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
    const Limb margin = std::bit_cast<Limb>(margin_);
    std::uint32_t next = graph.begin(u) + (changed ? static_cast<std::uint32_t>(graph.edges()) : 0);
    Index labelled = 0;
    Index tight = 0;
    auto head_changed = [=](Step step) { return changed[step.head]; };
    const Index fetch_until = graph.large() && !changed ? graph.edges() - 32 : 0;
    for (; u < last; ++u) {
      const bool is_labelled = labels[u] < unreached;
      labelled += is_labelled;
      monitor.tick(graph.degree(u) + 1);
      if (changed && !changed[u] && std::ranges::none_of(of(u), head_changed)) {
        tight += count_of(of(u));
        continue;
      }
      auto note = [&](const ComparedEdge<T>& compared) {
        if (compared.edge < fetch_until) {
          prefetch(labels.at(graph.heads[compared.edge + 32]));
        }
        // Which edges are tight is hard to predict, so each is written and few are kept.
        steps[next] = {compared.head, compared.edge};
        next += compared.tight();
        if constexpr (std::is_same_v<T, double>) {
          // As unsigned bits less one, the positive gaps come first and in order.
          const Limb gap = std::bit_cast<Limb>(compared.offer - compared.known);
          if (gap - 1 < margin) [[unlikely]] {
            result.close.push_back({u, compared.edge});
          }
        }
      };
      const std::uint32_t first = next;
      if (is_labelled && !check_row(graph, costs, labels, u, note)) {
        result.unsettled.push_back(u);
      }
      ranges_[u] = {first, next};
      tight += next - first;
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
