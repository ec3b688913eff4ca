// Many cycles in two flat arrays, and their sums.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// Cycle i has the edges from offsets[i] up to offsets[i + 1], in order.
struct CycleList {
  Buffer<Index> edges;
  Buffer<Index> offsets = Buffer<Index>(1, 0);

  Index size() const { return count_of(offsets) - 1; }
  void end_cycle() { offsets.push_back(count_of(edges)); }
};

// Writes each cycle's sum of `values` to `totals`.
template <class T>
void sum_cycles(Indices edges, Indices offsets, Column<T> values, Column<T> totals,
                Monitor& monitor) {
  for (Index cycle = 0; cycle + 1 < count_of(offsets); ++cycle) {
    T total = values.number(0);
    for (Index at = offsets[cycle]; at < offsets[cycle + 1]; ++at) {
      total = total + values[edges[at]];
      monitor.tick();
    }
    totals.set(cycle, total);
  }
}

}  // namespace negsssp
