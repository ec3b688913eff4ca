// Hop-limited distances: the hybrid of Dijkstra and Bellman-Ford. O(h (m + n log n)).
#pragma once

#include "heap.hpp"
#include "relax.hpp"

namespace negsssp {

// The graph's rows hold every edge but the hops. A hop weighs nothing and is its head's only
// in-edge. `height` orders the search: weight + height[head] >= height[tail] on every row.
class Sweep {
 public:
  Word scanned = 0;

  Sweep(WeightedRows graph, const Word* height, Word* labels)
      : graph_(graph),
        height_(height),
        labels_(labels),
        heap_(graph.nodes),
        lowered_(graph.nodes) {}

  // Extends the labels over the rows, with no hop.
  void close(Pulse& pulse) {
    for (Index v = 0; v < graph_.nodes; ++v) {
      if (labels_[v] < infinite) enqueue(v);
    }
    settle(pulse);
  }

  // Allows one more hop. Returns the least label that crossed one, or `infinite` if none did.
  Word hop(Indices tails, Indices heads, Pulse& pulse) {
    Word work = 0, least = infinite;
    landed_.clear();
    for (std::size_t i = 0; i < tails.size(); ++i) {
      if (labels_[tails[i]] >= labels_[heads[i]]) continue;
      least = std::min(least, labels_[heads[i]] = labels_[tails[i]]);
      landed_.push_back(heads[i]);
      work += graph_.degree(heads[i]);
    }
    scanned += std::ssize(tails);
    pulse.tick(std::ssize(tails));
    if (work > 4 * Word{graph_.nodes}) relax_landed(work, pulse);
    else
      for (const Index v : landed_) scan(v, pulse);
    settle(pulse);
    return least;
  }

 private:
  void enqueue(Index v) {
    if (graph_.degree(v) > 0) heap_.lower(v, labels_[v] + height_[v]);
  }

  void scan(Index u, Pulse& pulse) {
    const Index first = graph_.begin(u), degree = graph_.degree(u);
    const Index found = relax_row_listing(graph_.heads + first, graph_.weights + first, degree,
                                          labels_[u], labels_, lowered_.data());
    for (Index i = 0; i < found; ++i) enqueue(lowered_[i]);
    scanned += degree;
    pulse.tick(degree + 8);
  }

  void settle(Pulse& pulse) {
    while (!heap_.empty()) scan(heap_.pop(), pulse);
  }

  // No row leads to the head of a hop, so those labels are final until the next hop. Their rows
  // can be relaxed in any order: each core takes half, into its own copy of the labels.
  void relax_landed(Word work, Pulse& pulse) {
    in_halves(work, pulse, [&](int half, Pulse& beat) {
      Buffer<Word>& copy = copies_[half];
      copy.assign(labels_, labels_ + graph_.nodes);
      for (std::size_t i = half; i < landed_.size(); i += 2) {
        const Index u = landed_[i], first = graph_.begin(u);
        relax_row(graph_.heads + first, graph_.weights + first, graph_.degree(u), labels_[u],
                  copy.data());
        beat.tick(graph_.degree(u));
      }
    });
    for (Index v = 0; v < graph_.nodes; ++v) {
      const Word label = std::min(copies_[0][v], copies_[1][v]);
      if (label < labels_[v]) labels_[v] = label, enqueue(v);
    }
    scanned += work;
  }

  WeightedRows graph_;
  const Word* height_;
  Word* labels_;
  NodeHeap<Word> heap_;
  Buffer<Index> lowered_, landed_;
  Buffer<Word> copies_[2];
};

}  // namespace negsssp
