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
    Word scanned = 0;         // how many edges were read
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

  // Whether some node has a choice of tight edges, where there is one source.
  bool has_ties() const { return found.tight >= found.labelled; }

  template <class T>
  void list(Column<T> costs, Column<T> labels, Monitor& monitor) {
    const int parts = count_parts(graph_.edges(), monitor);
    std::vector<Findings> shares(parts);
    runs_.resize(parts);
    auto task = [&](int part, Monitor& own_monitor) {
      const auto [first, end] = nodes_of(graph_, part, parts);
      const std::uint32_t start = graph_.begin(first);
      runs_[part] = list_rows({first, end, start}, costs, labels, shares[part], own_monitor);
    };
    in_parts(parts, monitor, std::ref(task));
    found = {};
    for (const Findings& share : shares) {
      found.labelled += share.labelled;
      found.tight += share.tight;
      found.scanned += share.scanned;
      found.unsettled.insert(found.unsettled.end(), share.unsettled.begin(), share.unsettled.end());
      found.close.insert(found.close.end(), share.close.begin(), share.close.end());
    }
  }

  // Brings the listing up to date, once, after some labels fell. `changed` must mark those nodes,
  // and the ones that were unsettled. Another row is read only if a tight edge leads from it to
  // such a node. The close edges from before are kept, so some may be close no longer.
  template <class T>
  void update(Column<T> costs, Column<T> labels, const Buffer<std::uint8_t>& changed,
              Monitor& monitor) {
    const Buffer<std::uint8_t> stale = stale_rows(changed, monitor);
    found.unsettled.clear();
    std::uint32_t next = graph_.edges();
    for (Index u = 0; (u = next_marked(stale.data(), u, graph_.nodes)) < graph_.nodes;) {
      const Index first = u;
      for (; u < graph_.nodes && stale[u]; ++u) {
        found.tight -= count_of(of(u));
      }
      next = list_rows({first, u, next}, costs, labels, found, monitor).end;
    }
    const T unreached = labels.unreached();
    Index labelled = 0;
    for (Index v = 0; v < graph_.nodes; ++v) {
      labelled += labels[v] < unreached;
    }
    found.labelled = labelled;
  }

 private:
  // Places among the steps.
  struct Range {
    std::uint32_t first;
    std::uint32_t end;
  };
  // Some rows, and the place from which their steps are written.
  struct Stretch {
    Index first;
    Index end;
    std::uint32_t start;
  };

  // Adds to the findings, and returns where the steps were written.
  template <class T>
  Range list_rows(Stretch rows, Column<T> costs, Column<T> labels, Findings& result,
                  Monitor& monitor) {
    const Rows graph = graph_;
    const T unreached = labels.unreached();
    Step* const steps = steps_.data();
    const Limb margin = std::bit_cast<Limb>(margin_);
    const Index fetch_until = graph.large() ? graph.begin(rows.end) - 32 : 0;
    std::uint32_t next = rows.start;
    Index labelled = 0;
    Word scanned = 0;
    for (Index u = rows.first; u < rows.end; ++u) {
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
      if (labels[u] < unreached) {
        ++labelled;
        scanned += graph.degree(u);
        if (!check_row(graph, costs, labels, u, note)) {
          result.unsettled.push_back(u);
        }
      }
      ranges_[u] = {first, next};
      monitor.tick(graph.degree(u) + 1);
    }
    result.labelled += labelled;
    result.tight += next - rows.start;
    result.scanned += scanned;
    return {rows.start, next};
  }

  // Marks the changed nodes, and the tails of the tight edges into them.
  Buffer<std::uint8_t> stale_rows(const Buffer<std::uint8_t>& changed, Monitor& monitor) const {
    Buffer<std::uint8_t> stale = changed;
    Index tail = 0;  // The steps come in the order of their edges.
    for (const Range run : runs_) {
      for (const Step step : std::span(steps_.data() + run.first, steps_.data() + run.end)) {
        if (changed[step.head]) {
          while (graph_.end(tail) <= step.edge) {
            ++tail;
          }
          stale[tail] = true;
        }
      }
      monitor.tick(run.end - run.first);
    }
    return stale;
  }

  Rows graph_;
  double margin_;
  Buffer<Range> ranges_;  // by node, its tight edges
  // Each thread's run starts at the place of its first edge, and an update after all those places.
  Buffer<Step> steps_;
  std::vector<Range> runs_;
};

}  // namespace negsssp
