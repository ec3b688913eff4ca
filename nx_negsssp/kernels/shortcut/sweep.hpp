// Hop-limited distances: the hybrid of Dijkstra and Bellman-Ford. O(h m) for h hops.
#pragma once

#include "radix_queue.hpp"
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
        triggers_(graph.edges() / stretch, 2 * infinite),
        lowered_(graph.nodes + std::size_t{1}),
        waits_(graph.nodes, false),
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
    batch_.clear();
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
      batch_.push_back(head);
    }
    scanned += std::ssize(due_);
    monitor.tick(std::ssize(due_));
    due_.clear();
    return least;
  }

  // No row leads to the head of a hop, so those labels are final until the next hop, and their rows
  // can be relaxed in any order. A vertex that many of them lower joins the queue once.
  void relax_landed(Monitor& monitor) {
    relax_batch(monitor, [&](Index v) {
      if (!std::exchange(waits_[v], true)) {
        waiting_.push_back(v);
      }
    });
    for (const Index v : waiting_) {
      waits_[v] = false;
      enqueue(v);
    }
    waiting_.clear();
  }

  void settle(Monitor& monitor) {
    while (queue_.take_least(batch_, [&](Index v) { return key_of(v); }, monitor)) {
      relax_batch(monitor, [&](Index v) { enqueue(v); });
    }
  }

  Word key_of(Index v) const { return labels_[v] + height_[v]; }

  void enqueue(Index v) {
    const Index head = idle_hop_[v];
    if (head == none) {
      queue_.push(v, key_of(v));
    } else if (head != is_due) {
      due_.push_back({v, head});
      idle_hop_[v] = is_due;
    }
  }

  // Relaxes the rows of the batch, and calls on_lowered(v) each time that v's label falls.
  //
  // On a large sparse graph the time goes to cache misses. So what the short rows offer waits while
  // its heads' labels are fetched. That makes a search there 1.8 times quicker.
  template <class OnLowered>
  void relax_batch(Monitor& monitor, OnLowered on_lowered) {
    constexpr Index enough = 128;
    auto lowered = [&](Index tail, Index v) {
      if (origins_) {
        origins_[v] = origins_[tail];
      }
      on_lowered(v);
    };
    const WeightedRows graph = graph_;
    const std::size_t count = batch_.size();
    for (std::size_t i = 0; i < count;) {
      Offer offers[enough + stretch];
      Index waiting = 0;
      for (; i < count && waiting < enough; ++i) {
        if (i + 16 < count) {
          prefetch(graph.offsets + batch_[i + 16]);
          const Index coming = batch_[i + 8];
          prefetch(labels_ + coming);
          prefetch(graph.heads + graph.begin(coming));
          prefetch(graph.weights + graph.begin(coming));
        }
        const Index u = batch_[i];
        const Word from = labels_[u];
        const Index end = graph.end(u);
        Index e = graph.begin(u);
        if (const Index stretches = (end - e) / stretch; stretches > 0) {
          for (const Index v : relax_long_row(u, stretches, monitor)) {
            lowered(u, v);
          }
          e += stretches * stretch;
        }
        for (; e < end; ++e) {
          prefetch(labels_ + graph.heads[e]);
          offers[waiting++] = {from + graph.weights[e], u, graph.heads[e]};
        }
      }
      for (const auto [label, tail, head] : promising({offers, offers + waiting})) {
        if (label < labels_[head]) {
          labels_[head] = label;
          lowered(tail, head);
        }
      }
      scanned += waiting;
      monitor.tick(waiting + 8);
    }
  }

  // Relaxes the first stretches of u's row, and returns the vertices that they lower.
  Indices relax_long_row(Index u, Index stretches, Monitor& monitor) {
    const Index first = graph_.begin(u);
    const Relaxed done =
        relax_stretches(graph_.heads + first, graph_.weights + first, &triggers_[first / stretch],
                        stretches, labels_[u], labels_, lowered_.data());
    scanned += done.read;
    monitor.tick(done.read);
    return Indices(lowered_).first(done.lowered);
  }

  struct Offer {
    Word label;
    Index tail;
    Index head;
  };

  // Moves the offers that improve a label to the front, and fetches what taking them will read.
  std::span<Offer> promising(std::span<Offer> offers) const {
    std::size_t kept = 0;
    for (const Offer offer : offers) {
      offers[kept] = offer;
      kept += offer.label < labels_[offer.head];
    }
    for (const Offer& offer : offers.first(kept)) {
      prefetch(height_ + offer.head);
      prefetch(&idle_hop_[offer.head]);
      if (origins_) {
        prefetch(origins_ + offer.head);
      }
    }
    return offers.first(kept);
  }

  struct Hop {
    Index tail;
    Index head;
  };

  WeightedRows graph_;
  const Word* height_;
  Word* labels_;
  Index* origins_;
  RadixQueue queue_;
  Buffer<Word> triggers_;  // A row's first is at its first edge's number, divided by `stretch`.
  Buffer<Index> batch_;    // The vertices whose rows are being relaxed.
  Buffer<Index> lowered_;
  Buffer<Index> waiting_;  // What the heads of the hops have lowered, not yet in the queue.
  Buffer<Flag> waits_;
  Buffer<Hop> due_;  // The hops whose tail has fallen since they were last tried.
  // By tail, the head of each other hop, or `is_due`. A hop's tail has no row.
  Buffer<Index> idle_hop_;
  static constexpr Index is_due = -2;
};

}  // namespace negsssp
