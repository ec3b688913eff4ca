// Sharper bounds for a depth-first search that has stalled.
//
// A bound misleads where its walk returns to the path, as round a negative cycle. When the search
// has read many edges and found nothing, it guards the node that it has most often been led back
// to, in a second table of walks. That table prunes branches, and does not order them.
#pragma once

#include <optional>

#include "base/support.hpp"

namespace negsssp {

// `Walks` is a table of ReturnWalks.
template <class Walks>
class Guards {
 public:
  std::optional<Walks> table;  // Empty until the first stall.

  explicit Guards(Index nodes) : revisits_(nodes, 0) {}

  // Starts a search whose own table took so many edge reads to fill.
  void restart(Word fill_cost) {
    table.reset();
    stalled_ = 0;
    stall_limit_ = 2 * fill_cost;
  }

  void note_find() { stalled_ = 0; }
  void note_read(Word edges) { stalled_ += edges; }
  // Notes that a promising branch led to v, which is on the path already.
  void note_revisit(Index v) { revisits_[v] += !(table && table->guards(v)); }

  // If the search has stalled, guards one more node and calls fill(*table). The cost of that
  // doubles each time, and so does the stall that calls for it.
  template <class Fill>
  void add_if_stalled(const Walks& unguarded, Fill fill) {
    if (stalled_ <= stall_limit_ + std::ssize(revisits_)) [[likely]] {
      return;
    }
    const auto worst = std::max_element(revisits_.begin(), revisits_.end());
    const Index v = *worst ? static_cast<Index>(worst - revisits_.begin()) : none;
    std::fill(revisits_.begin(), revisits_.end(), 0);
    stalled_ = 0;
    stall_limit_ *= 2;
    if (v == none) {
      return;
    }
    if (!table) {
      table.emplace(unguarded);
    }
    if (table->guard(v)) {
      fill(*table);
    }
  }

 private:
  Buffer<Word> revisits_;  // By node.
  // These two count the edges read since the last find.
  Word stalled_ = 0;
  Word stall_limit_ = 0;
};

}  // namespace negsssp
