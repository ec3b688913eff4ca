// For each long row, the few edges that are nearly tight.
//
// Labels only fall. So an edge that would improve nothing even if its tail's label were some way
// lower can be left unread until that label is lower still. On a dense graph, a node's later scans
// then read a few hundredths of its row.
#pragma once

#include <unordered_map>

#include "base/numbers.hpp"

namespace negsssp {

template <class T, class Costs>
class Shortlists {
 public:
  struct Edge {
    T cost;
    Index head, number;
  };
  static constexpr Index long_row = 256;

  Shortlists(Rows graph, Costs costs, Column<T> labels)
      : graph_(graph), costs_(costs), labels_(labels) {}

  // A part of u's row, in order, with every edge that improves a label. Null if there is no short
  // one. Adds the edges that it reads to `scanned`.
  const std::vector<Edge>* of(Index u, Word& scanned) {
    const T from = labels_[u];
    Row& row = rows_[u];
    if (row.listed && !(from < row.floor)) return row.unused = 0, &row.edges;
    if (row.unused == patience) return nullptr;
    row.listed = fill(row, u, from, scanned);
    ++row.unused;
    return row.listed ? &row.edges : nullptr;
  }

 private:
  struct Row {
    std::vector<Edge> edges;  // those that would improve a label, were the tail's at `floor`
    T floor;
    bool listed = false;
    int unused = 0;  // tries since a list last saved a scan
  };
  static constexpr int patience = 3, shortness = 16;

  bool fill(Row& row, Index u, const T& from, Word& scanned) {
    const Costs costs = costs_;
    const Column<T> labels = labels_;
    const Index* const heads = graph_.heads;
    const Index first = graph_.begin(u), end = graph_.end(u), room = (end - first) / shortness;
    scratch_.resize(room);
    Edge *const start = scratch_.data(), *next = start;
    T floor = from - depth_;
    for (Index e = first; e < end; ++e) {
      if (!(floor + costs[e] < labels[heads[e]])) [[likely]]
        continue;
      *next++ = {costs[e], heads[e], e};
      if (next != start + room) continue;
      if (!(next = thin_out(from))) return scanned += e - first, false;
      floor = from - depth_;
    }
    scanned += end - first;
    row.edges.assign(start, next);
    row.floor = floor;
    if (next - start < room / 3 && depth_ < deepest_) {
      depth_ = depth_ + (depth_ >> 1) + labels.number(1);
    }
    return true;
  }

  // Lessens the depth until the full scratch list has room, and returns its new end. Null if most
  // of its edges improve a label already.
  Edge* thin_out(const T& from) {
    Edge *const start = scratch_.data(), *end = start + scratch_.size();
    const Word most = std::ssize(scratch_) * 3 / 4;
    auto idle_at = [&](const T& label) {
      return [&, label](const Edge& edge) { return !(label + edge.cost < labels_[edge.head]); };
    };
    if (end - start - std::count_if(start, end, idle_at(from)) > most) return nullptr;
    while (end - start > most) {
      depth_ = (depth_ >> 1) + (depth_ >> 3);
      end = std::remove_if(start, end, idle_at(from - depth_));
    }
    return end;
  }

  Rows graph_;
  Costs costs_;
  Column<T> labels_;
  const T deepest_ = labels_.unreached() >> 5;  // Any label has room for twice this.
  T depth_ = deepest_;  // from a label to its floor; one row's suits the next
  std::unordered_map<Index, Row> rows_;
  Buffer<Edge> scratch_;
};

}  // namespace negsssp
