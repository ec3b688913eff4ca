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
      : rows(graph), height(heights), lightest_(graph.nodes) {}

  Word weight(Entry entry) const { return entry.altitude - height[entry.vertex]; }

  // The entry of this rank in v's list, lightest first. Needs rank < degree.
  Entry at(Index v, Index rank, Monitor& monitor) {
    if (rank >= count_of(lightest_[v])) {
      sort_prefix(v, 4 * Word{rank} + 16, monitor);
    }
    ++scanned;
    monitor.tick(4);
    return lightest_[v][rank];
  }

 private:
  // Keeps the best `count` so far, and thins out whenever as many again have beaten the worst.
  void sort_prefix(Index v, Word count, Monitor& monitor) {
    std::vector<Entry>& best = lightest_[v];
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
    scanned += rows.degree(v);
    monitor.tick(rows.degree(v));
  }

  std::vector<std::vector<Entry>> lightest_;
};

}  // namespace negsssp
