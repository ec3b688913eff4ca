// Hop-limited distances: the hybrid of Dijkstra and Bellman-Ford. O(h (m + n log n)).
#pragma once

#include "base/heap.hpp"
#include "relax.hpp"

namespace negsssp {

// A search that lowers labels in place, one hop at a time.
//
// The graph's rows hold every edge but the hops. A hop weighs nothing and is its head's only
// in-edge. `height` orders the search: weight + height[head] >= height[tail] on every row.
// If there are `origins`, a lowered vertex takes on the origin of the one that lowered it.
class Sweep {
 public:
  Word scanned = 0;

  Sweep(WeightedRows graph, const Word* height, Word* labels, Index* origins)
      : graph_(graph),
        height_(height),
        labels_(labels),
        origins_(origins),
        heap_(graph.nodes),
        lowered_(graph.nodes),
        idle_hop_(graph.nodes, none) {}

  // Extends the labels over the rows, with no hop.
  void close(Monitor& monitor) {
    for (Index v = 0; v < graph_.nodes; ++v) {
      if (labels_[v] < infinite) {
        enqueue(v);
      }
    }
    settle(monitor);
  }

  // Allows up to `hops` more. False, and it stops, once a label has crossed one below `floor`.
  bool extend(Indices tails, Indices heads, Word hops, Word floor, Monitor& monitor) {
    for (std::size_t i = 0; i < tails.size(); ++i) {
      due_.push_back({tails[i], heads[i]});
    }
    for (; hops > 0 && !due_.empty(); --hops) {
      if (cross_due_hops(monitor) < floor) {
        return false;
      }
      relax_landed(monitor);
      settle(monitor);
    }
    return true;
  }

 private:
  // Lists the heads that the hops lower. Returns the least label that crossed one, or `infinite`.
  Word cross_due_hops(Monitor& monitor) {
    Word least = infinite;
    landed_.clear();
    for (const auto [tail, head] : due_) {
      idle_hop_[tail] = head;
      if (labels_[tail] >= labels_[head]) {
        continue;
      }
      labels_[head] = labels_[tail];
      least = std::min(least, labels_[head]);
      if (origins_) {
        origins_[head] = origins_[tail];
      }
      landed_.push_back(head);
    }
    scanned += std::ssize(due_);
    monitor.tick(std::ssize(due_));
    due_.clear();
    return least;
  }

  // Relaxes the rows of the vertices that the last hop lowered.
  void relax_landed(Monitor& monitor) {
    Word work = 0;
    for (const Index v : landed_) {
      work += graph_.degree(v);
    }
    if (work <= graph_.nodes) {
      for (const Index v : landed_) {
        scan(v, monitor);
      }
      return;
    }
    put_landed_in_order();
    relax_landed_together(work, monitor);
  }

  // Sorts them by marking, so that their rows are read as they lie in memory.
  void put_landed_in_order() {
    marks_.assign(graph_.nodes, 0);
    for (const Index v : landed_) {
      marks_[v] = 1;
    }
    landed_.clear();
    for (Index v = 0; v < graph_.nodes; ++v) {
      if (marks_[v]) {
        landed_.push_back(v);
      }
    }
  }

  void enqueue(Index v) {
    if (idle_hop_[v] != none) {
      due_.push_back({v, std::exchange(idle_hop_[v], none)});
    }
    if (graph_.degree(v) > 0) {
      heap_.lower(v, labels_[v] + height_[v]);
    }
  }

  // Relaxes u's row into these labels and origins. Returns the vertices lowered.
  Indices relax(Index u, Word* labels, Index* origins, Buffer<Index>& lowered) const {
    const Index first = graph_.begin(u);
    const Index count = relax_row_listing(graph_.heads + first, graph_.weights + first,
                                          graph_.degree(u), labels_[u], labels, lowered.data());
    for (Index i = 0; origins && i < count; ++i) {
      origins[lowered[i]] = origins_[u];
    }
    return Indices(lowered).first(count);
  }

  void scan(Index u, Monitor& monitor) {
    for (const Index v : relax(u, labels_, origins_, lowered_)) {
      enqueue(v);
    }
    scanned += graph_.degree(u);
    monitor.tick(graph_.degree(u) + 8);
  }

  void settle(Monitor& monitor) {
    while (!heap_.empty()) {
      const Index u = heap_.pop();
      if (!heap_.empty()) {
        // The next vertex is most likely the heap's new top. Its row loads while u is scanned.
        const Index next = heap_.top();
        prefetch(labels_ + next);
        prefetch(graph_.heads + graph_.begin(next));
        prefetch(graph_.weights + graph_.begin(next));
      }
      scan(u, monitor);
    }
  }

  // No row leads to the head of a hop, so those labels are final until the next hop. Their rows
  // can be relaxed in any order: each thread takes a run of them, into its own copy of the labels.
  // Of equal labels the earliest row's wins, however many runs there are.
  void relax_landed_together(Word work, Monitor& monitor) {
    const int parts = count_parts(work, monitor, 2 * Word{graph_.nodes});
    copies_.resize(parts);
    in_parts(parts, monitor, [&](int part, Monitor& beat) {
      Copy& copy = copies_[part];
      copy.labels.assign(labels_, labels_ + graph_.nodes);
      if (origins_) {
        copy.origins.resize(graph_.nodes);
        copy.lowered.resize(graph_.nodes);
      }
      for (auto [i, end] = share_of(landed_.size(), part, parts); i < end; ++i) {
        const Index u = landed_[i];
        const Index first = graph_.begin(u);
        if (origins_) {
          relax(u, copy.labels.data(), copy.origins.data(), copy.lowered);
        } else {
          relax_row(graph_.heads + first, graph_.weights + first, graph_.degree(u), labels_[u],
                    copy.labels.data());
        }
        beat.tick(graph_.degree(u));
      }
    });
    for (Index v = 0; v < graph_.nodes; ++v) {
      const Copy& best =
          *std::ranges::min_element(copies_, {}, [v](Copy& c) { return c.labels[v]; });
      if (best.labels[v] >= labels_[v]) {
        continue;
      }
      labels_[v] = best.labels[v];
      enqueue(v);
      if (origins_) {
        origins_[v] = best.origins[v];
      }
    }
    scanned += work;
  }

  struct Hop {
    Index tail;
    Index head;
  };
  struct Copy {
    Buffer<Word> labels;
    Buffer<Index> origins;
    Buffer<Index> lowered;
  };

  WeightedRows graph_;
  const Word* height_;
  Word* labels_;
  Index* origins_;
  NodeHeap<Word> heap_;
  Buffer<Index> lowered_;
  Buffer<Index> landed_;
  Buffer<std::uint8_t> marks_;
  Buffer<Hop> due_;         // The hops whose tail has fallen since they were last tried.
  Buffer<Index> idle_hop_;  // By tail, the head of each other hop.
  std::vector<Copy> copies_;
};

}  // namespace negsssp
