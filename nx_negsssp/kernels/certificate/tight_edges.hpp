// The pass of the certificate that compares each edge with the labels of its ends, on both cores.
#pragma once

#include <bit>

#include "base/numbers.hpp"
#include "base/parallel.hpp"

namespace negsssp {

// What an edge offers its head, against the head's label.
template <class T>
struct Comparison {
  T offer, known;
  double margin;  // Exact numbers need none.

  bool loses() const { return known < offer; }
  bool tight() const { return offer == known; }
  bool improves() const { return offer < known; }
  bool doubtful() const { return improves(); }
};

// A float loses only by more than the margin, and short of that is doubtful too. Read as unsigned
// bits, a gain is zero, then positive, then ever more negative, so each test is one comparison.
template <>
struct Comparison<double> {
  Limb gain, least;  // as bits; `least` is minus the margin

  Comparison(double offer, double known, double margin)
      : gain(std::bit_cast<Limb>(known - offer)), least(std::bit_cast<Limb>(-margin)) {}

  bool loses() const { return gain > least; }
  bool tight() const { return gain == 0; }
  bool improves() const { return static_cast<Word>(gain) > 0; }
  bool doubtful() const { return gain - 1 < least; }
};

// The edges that lead from a label to a label with nothing to spare, and the nodes with an edge
// that does better. The tight edges of a row stay together, in their order.
class TightEdges {
 public:
  struct Edge {
    Index tail, number;
  };
  struct alignas(64) Half {
    std::span<Edge> tight;
    Index labelled = 0;
    Buffer<Index> unsettled;
    Buffer<Edge> close;  // among floats, those that lose by `margin` at most
    double margin = 0;
  };
  Half halves[2];
  bool in_order = true;  // of their numbers, which an update upsets

  template <class T, class Costs>
  void list(Rows graph, Costs costs, Column<T> labels, Pulse& pulse, double margin = 0) {
    storage_.resize(graph.edges());
    in_order = true;
    const bool scattered = graph.scattered();
    in_halves(graph.edges(), pulse, [&](int half, Pulse& beat) {
      const auto [first, last] = half_of(graph, half);
      halves[half] = {{storage_.data() + graph.begin(first), std::size_t{0}}, 0, {}, {}, margin};
      add_rows(graph, costs, labels, first, last, scattered, halves[half], beat);
    });
  }

  enum Change : std::uint8_t { fell = 1, reached = 2, was_unsettled = 4 };

  // The same result after some labels fell, or were reached, as `changes` says by node. A settled
  // node whose own label has not fallen is settled still, and its row need not be read.
  template <class T, class Costs>
  void update(Rows graph, Costs costs, Column<T> labels, Buffer<std::uint8_t> changes,
              Pulse& pulse) {
    in_order = false;
    for (const Half& half : halves) {
      for (const Index u : half.unsettled) changes[u] |= was_unsettled;
    }
    in_halves(graph.edges(), pulse, [&, change = changes.data()](int which, Pulse& beat) {
      Half& half = halves[which];
      Edge* kept = half.tight.data();
      const Index* const heads = graph.heads;
      std::erase_if(half.close, [=](Edge edge) { return change[edge.tail]; });
      for (const Edge edge : half.tight) {
        *kept = edge;
        if constexpr (std::is_same_v<T, double>) {  // Its head may have fallen by very little.
          const auto [u, e] = edge;
          if (bool(change[heads[e]] & fell) & !change[u]) [[unlikely]] {
            const Comparison<T> now{labels[u] + costs[e], labels[heads[e]], half.margin};
            if (!now.loses()) half.close.push_back(edge);
          }
        }
        kept += !(change[edge.tail] | (change[heads[edge.number]] & fell));
      }
      half.tight = {half.tight.data(), kept};
      half.unsettled.clear();
      const auto [first, last] = half_of(graph, which);
      for (Index u = first; u < last; ++u) {
        u = next_marked(change, u, last);
        const Index run = u;
        for (; u < last && change[u]; ++u) half.labelled -= !(change[u] & reached);
        add_rows(graph, costs, labels, run, u, false, half, beat);
      }
    });
  }

  bool settled() const { return halves[0].unsettled.empty() && halves[1].unsettled.empty(); }
  Index labelled() const { return halves[0].labelled + halves[1].labelled; }
  Index count() const { return count_of(halves[0].tight) + count_of(halves[1].tight); }

 private:
  // Adds the rows of nodes `u` to `last` - 1. With `scattered`, it fetches labels ahead.
  template <class T, class Costs>
  static void add_rows(Rows graph, Costs costs, Column<T> labels, Index u, Index last,
                       bool scattered, Half& half, Pulse& pulse) {
    constexpr Index step = 1 << 12;
    while (u < last) {
      const Index first = u;
      // As many rows as have `step` edges, found by doubling.
      Index rows = 1;
      while (rows < step && rows < last - u && graph.begin(u + rows) - graph.begin(u) < step) {
        rows *= 2;
      }
      u += std::min(rows, last - u);
      const Index edges = graph.begin(u) - graph.begin(first);
      const bool few_tight = edges / 32 > u - first;
      const bool fetch = scattered && graph.begin(u) < graph.edges() - 4 * ahead;
      const auto add =
          fetch ? (few_tight ? add_some<T, Costs, true, true> : add_some<T, Costs, false, true>)
                : (few_tight ? add_some<T, Costs, true, false> : add_some<T, Costs, false, false>);
      add(graph, costs, labels, first, u, half);
      pulse.tick(Word{edges} + (u - first));
    }
  }

  // Among short rows it does not branch on whether an edge is tight: the outcomes are random.
  template <class T, class Costs, bool few_tight, bool fetch>
  static void add_some(Rows graph, Costs costs, Column<T> labels, Index first, Index last,
                       Half& half) {
    const T unreached = labels.unreached();
    const double margin = half.margin;
    Edge* next = half.tight.data() + half.tight.size();
    half.labelled += last - first;
    for (Word u = first; u < last; ++u) {
      const T from = labels[u];
      if (from == unreached) [[unlikely]] {
        --half.labelled;
        continue;
      }
      for (Word e = graph.offsets[u], end = graph.offsets[u + 1]; e < end; ++e) {
        if (fetch) prefetch(labels.at(graph.heads[e + ahead])), prefetch(costs.at(e + 4 * ahead));
        const Comparison<T> edge{from + costs[e], labels[graph.heads[e]], margin};
        if (few_tight && edge.loses()) [[likely]]
          continue;
        if (edge.doubtful()) [[unlikely]] {
          note(half, u, e, edge.improves());
          continue;
        }
        *next = {static_cast<Index>(u), static_cast<Index>(e)};
        next += edge.tight();
      }
    }
    half.tight = {half.tight.data(), next};
  }

  [[gnu::cold, gnu::noinline]] static void note(Half& half, Word u, Word e, bool improves) {
    const Edge edge{static_cast<Index>(u), static_cast<Index>(e)};
    if (!improves) half.close.push_back(edge);
    else if (half.unsettled.empty() || half.unsettled.back() != u)
      half.unsettled.push_back(edge.tail);
  }

  static constexpr Index ahead = 32;
  Buffer<Edge> storage_;  // Each half lists from the place of its first edge.
};

}  // namespace negsssp
