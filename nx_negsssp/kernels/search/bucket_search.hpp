// Dijkstra's algorithm with buckets for a heap. Without it, all pairs of a sparse graph or a grid
// are 1.5 to 1.7 times slower.
//
// The nodes in one bucket are scanned in any order, and again if their labels fall. That is quick
// if the buckets are narrow beside most edges, so their width is fitted to an earlier search, and
// this one gives up after twice the usual work.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

template <class T>
class BucketSearch {
 public:
  BucketSearch(Rows graph, Column<T> costs, Column<T> potential, Column<T> labels)
      : graph_(graph), costs_(costs), potential_(potential), labels_(labels) {}

  // The logarithm of a width that would spread the present labels over about n / 2 buckets.
  Word fitting_shift(Index source) const {
    const T unreached = labels_.unreached();
    T greatest = labels_[source] - potential_[source];
    for (Index v = 0; v < graph_.nodes; ++v) {
      if (labels_[v] < unreached) {
        greatest = std::max(greatest, labels_[v] - potential_[v]);
      }
    }
    const T span = greatest + potential_[source];
    const T buckets = labels_.number(graph_.nodes);
    Word shift = 0;
    while (!((span >> shift) < buckets)) {
      ++shift;
    }
    return shift;
  }

  // Only the source is labelled, with zero. On false the labels are real paths', but not final.
  bool run(Index source, Word shift, Monitor& monitor) {
    const Rows graph = graph_;
    const Column<T> costs = costs_;
    const Column<T> potential = potential_;
    const Column<T> labels = labels_;
    const Word last = 2 * Word{graph.nodes};  // It takes all that lies beyond.
    const Word most_entries = std::min<Word>(4 * last, std::numeric_limits<Index>::max());
    const T offset = potential[source];
    const T beyond = labels.number(last);
    latest_.assign(last + 1, none);
    entries_.resize(most_entries);
    due_.assign(graph.nodes, false);
    Index* const latest = latest_.data();
    Index count = 0;
    Entry* const entries = entries_.data();
    Flag* const due = due_.data();
    auto enter = [&](Index v, Word bucket) {
      entries[count] = {v, latest[bucket]};
      latest[bucket] = count++;
      due[v] = true;
    };
    enter(source, 0);
    Word scans_left = 2 * Word{graph.edges()};
    for (Word bucket = 0, taken = 0; taken < count; ++taken) {
      while (latest[bucket] == none) {
        ++bucket;
      }
      const auto [u, earlier] = entries[latest[bucket]];
      latest[bucket] = earlier;
      if (!due[u]) {
        continue;
      }
      due[u] = false;
      const Index degree = graph.degree(u);
      scans_left -= degree;
      if (scans_left < 0 || degree > most_entries - count) {
        return false;
      }
      const T from = labels[u];
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        const Index v = graph.heads[e];
        const T label = from + costs[e];
        if (!(label < labels[v])) {
          continue;
        }
        labels.set(v, label);
        const T place = (label - potential[v] + offset) >> shift;
        enter(v, place < beyond ? std::max(static_cast<Word>(place), bucket) : last);
      }
      monitor.tick(degree + 8);
    }
    return true;
  }

 private:
  struct Entry {
    Index node;
    Index earlier;
  };

  Rows graph_;
  Column<T> costs_;
  Column<T> potential_;
  Column<T> labels_;
  Buffer<Index> latest_;  // by bucket, the last entry made
  Buffer<Entry> entries_;
  Buffer<Flag> due_;
};

}  // namespace negsssp
