// The tight edges of a scattered graph as rows of their own, and a search along them by levels.
#pragma once

#include <bit>

#include "certificate/tight_edges.hpp"

namespace negsssp {

class TightRows {
 public:
  // So many heads are copied at once, needed or not: the lengths of rows are hard to predict.
  static constexpr Index stride = 4;

  // The `edges` must be in the order of their numbers.
  TightRows(Rows graph, const TightEdges& edges, Pulse& pulse)
      : offsets_(graph.nodes + std::size_t{1}),
        heads_(edges.count() + std::size_t{stride}),
        seen_(graph.nodes / 64 + 1, 0),
        found_(seen_.size(), 0),
        middle_(count_of(edges.halves[0].tight)) {
    Index *const ends = offsets_.data() + 1, *const heads = heads_.data();
    offsets_[0] = 0;
    std::fill_n(heads + edges.count(), stride, none);
    in_halves(edges.count(), pulse, [&, ends, heads](int half, Pulse& beat) {
      const std::span<const TightEdges::Edge> tight = edges.halves[half].tight;
      const auto [first, last] = half_of(graph, half);
      const Index base = half ? middle_ : 0;
      Index filled = first, most = base;
      auto fill_to = [&](Index end) {
        std::fill(ends + std::exchange(filled, end), ends + end, 0);
      };
      in_steps(0, tight.size(), beat, [&, graph, ends, heads](std::size_t from, std::size_t to) {
        fill_to(tight[to - 1].tail + 1);
        for (std::size_t i = from; i < to; ++i) {
          heads[base + i] = graph.heads[tight[i].number];
          ends[tight[i].tail] = static_cast<Index>(base + i + 1);
        }
      });
      fill_to(last);
      // An empty row ends where the one before it does.
      for (Index u = first; u < last; ++u) ends[u] = most = std::max(most, ends[u]);
    });
  }

  // The heads of one half's tight edges.
  const Index* heads(int half) const { return heads_.data() + (half ? middle_ : 0); }

  // Extends `order`, which holds the roots, by what they reach. Within a wide level the nodes go by
  // number, which reads memory in order.
  void search(Buffer<Index>& order, Pulse& pulse) {
    Index level = 0, count = count_of(order);
    for (const Index root : order) seen_[root >> 6] |= bit(root);
    // No node is followed twice, so there is room for all the heads that are found.
    order.resize(count + heads_.size());
    Index* const listed = order.data();
    while (level < count) {
      const std::span<Index> found = follow({listed + level, listed + count}, pulse);
      level = count;
      count += found.size() > seen_.size() / 4 ? sort_unseen(found) : keep_unseen(found);
    }
    order.resize(count);
  }

 private:
  static Limb bit(Index v) { return Limb{1} << (v & 63); }

  // Lists the heads of a level's rows just after it.
  std::span<Index> follow(std::span<Index> level, Pulse& pulse) const {
    const Index *const offsets = offsets_.data(), *const heads = heads_.data();
    Index *const start = level.data() + level.size(), *next = start;
    for (const Index* u = level.data(); u != start; ++u) {
      if (start - u > 48) prefetch(offsets + u[48]), prefetch(heads + offsets[u[24]]);
      const Index first = offsets[*u], length = offsets[*u + 1] - first;
      std::memcpy(next, heads + first, stride * sizeof(Index));
      if (length > stride) [[unlikely]]
        std::copy_n(heads + first, length, next);
      next += length;
      pulse.tick(length + 4);
    }
    return {start, next};
  }

  // Each moves the nodes not yet seen to the front, marks them, and returns their count.
  Index keep_unseen(std::span<Index> nodes) {
    Index count = 0;
    for (const Index v : nodes) {
      nodes[count] = v, count += !(seen_[v >> 6] & bit(v));
      seen_[v >> 6] |= bit(v);
    }
    return count;
  }

  Index sort_unseen(std::span<Index> nodes) {
    Limb *const found = found_.data(), *const seen = seen_.data();
    for (const Index v : nodes) found[v >> 6] |= bit(v);
    Index count = 0;
    for (Index word = 0, words = count_of(seen_); word < words; ++word) {
      for (Limb bits = found[word] & ~seen[word]; bits; bits &= bits - 1) {
        nodes[count++] = 64 * word + std::countr_zero(bits);
      }
      seen[word] |= found[word];
    }
    return count;
  }

  Buffer<Index> offsets_, heads_;
  Buffer<Limb> seen_, found_;  // a bit for each node
  Index middle_;
};

}  // namespace negsssp
