// Adjacency lists in order of current weight, sorted only as far as they are read.
#pragma once

#include "edges.hpp"

namespace negsssp {

// One side of the graph: the in-lists or the out-lists of every vertex.
class SortedLists {
 public:
  // An entry's altitude, weight + height[vertex], is its current weight plus a constant of the
  // list.
  struct Entry {
    Word altitude;
    Index vertex;
    auto operator<=>(const Entry&) const = default;
  };

  const WeightedRows rows;
  const Word* const height;
  Word scanned = 0;

  SortedLists(WeightedRows graph, const Word* heights)
      : rows(graph), height(heights), prefixes_(graph.nodes, Prefix{}) {}

  Word weight(Entry entry) const { return entry.altitude - height[entry.vertex]; }

  // The entry of this rank in v's list, lightest first. Needs rank < degree.
  Entry at(Index v, Index rank, Monitor& monitor) {
    if (rank >= prefixes_[v].count) {
      sort_prefix(v, 4 * Word{rank} + 16, monitor);
    }
    ++scanned;
    monitor.tick(4);
    return prefixes_[v].entries[rank];
  }

 private:
  // Keeps the best `count` so far, and thins out whenever as many again have beaten the worst.
  void sort_prefix(Index v, Word count, Monitor& monitor) {
    Buffer<Entry>& best = best_;
    best.clear();
    Word worst = std::numeric_limits<Word>::max();
    auto thin = [&] {
      std::nth_element(best.begin(), best.begin() + count - 1, best.end());
      best.resize(count);
      worst = best.back().altitude;
    };
    for (Index e = rows.begin(v), end = rows.end(v); e < end; ++e) {
      const Word altitude = rows.weights[e] + height[rows.heads[e]];
      if (altitude >= worst) [[likely]] {
        continue;  // Rows ascend by vertex, so ties stay behind.
      }
      best.push_back({altitude, rows.heads[e]});
      if (std::ssize(best) == 2 * count) {
        thin();
      }
    }
    if (std::ssize(best) > count) {
      thin();
    }
    std::sort(best.begin(), best.end());
    keep(v, best);
    scanned += rows.degree(v);
    monitor.tick(rows.degree(v));
  }

  // Prefixes are kept side by side in slabs, which never move. One that is outgrown stays there.
  void keep(Index v, const Buffer<Entry>& prefix) {
    if (free_.size() < prefix.size()) {
      const std::size_t usual = std::min<std::size_t>(rows.edges(), 1 << 18);
      free_ = slabs_.emplace_back(std::max(prefix.size(), usual));
    }
    std::ranges::copy(prefix, free_.begin());
    prefixes_[v] = {free_.data(), count_of(prefix)};
    free_ = free_.subspan(prefix.size());
  }

  // The lightest entries of one list, in order.
  struct Prefix {
    const Entry* entries;
    Index count;
  };

  Buffer<Prefix> prefixes_;
  std::vector<Buffer<Entry>> slabs_;
  std::span<Entry> free_;  // The rest of the last slab.
  Buffer<Entry> best_;
};

}  // namespace negsssp
