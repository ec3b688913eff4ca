// A table of the lightest walks back to one root, from each node and for each number of edges.
//
// They are lower bounds on simple paths. They take no loop, do not pass through the root and never
// turn straight back, so that up to three edges they are exact.
// A few nodes can be guarded, so that no walk visits them twice. Each doubles the work.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// A graph and its reverse, whose edge i is the graph's back_edges[i]. Its rows are sorted.
struct TwoWayGraph {
  Rows out;
  Rows back;
  const Index* back_edges;
};

template <class T>
class ReturnWalks {
 public:
  struct Walk {
    T cost;
    Index next;   // The node after this one, or none for the root.
    Index edges;  // The fewest among the walks of this cost.
  };

  // The walks have fewer than `max_edges` edges. A fill throws bad_alloc past `max_entries`.
  ReturnWalks(TwoWayGraph graph, Column<T> edge_costs, Index max_edges, Word max_entries)
      : costs(edge_costs),
        graph_(graph),
        max_edges_(max_edges),
        max_entries_(max_entries),
        no_walk_{costs.unreached(), none, 0},
        latest_(graph.out.nodes, none),
        bit_(graph.out.nodes, 0) {}

  // Guards one more node from the next fill on. False if there is no room for that.
  bool guard(Index v) {
    const bool room = 2 * std::ssize(latest_) + 4 * std::ssize(entries_) <= max_entries_;
    if (!room || guarded_.size() == 8) {
      return false;
    }
    bit_[v] = static_cast<std::uint8_t>(1 << guarded_.size());
    guarded_.push_back(v);
    entries_.clear();
    latest_.assign(2 * latest_.size(), none);
    return true;
  }
  bool guards(Index v) const { return bit_[v] != 0; }

  // Finds the walks, and returns the edges read. One from u is tried only if is_open(u, its edges),
  // and kept only if is_wanted(u, its cost).
  template <class IsOpen, class IsWanted>
  Word fill(Index root, IsOpen is_open, IsWanted is_wanted, Monitor& monitor) {
    for (const Entry& entry : entries_) {
      latest_[slot(entry.node, entry.visited)] = none;
    }
    const Walk arrived{costs.number(0), none, 0};
    entries_.clear();
    add(arrived, no_walk_, root, 0, 0);
    Index first = 0;
    Word read = 0;
    for (Index edges = 1; edges < max_edges_ && first < count_of(entries_); ++edges) {
      for (const Index end = count_of(entries_); first < end; ++first) {
        const Entry from = entries_[first];
        const Index v = from.node;
        for (Index e = graph_.back.begin(v), stop = graph_.back.end(v); e < stop; ++e) {
          const Index u = graph_.back.heads[e];
          if (u == v || u == root || !is_open(u, edges) || (bit_[u] & from.visited)) {
            continue;
          }
          const Walk& rest = from.avoiding(u);
          if (&rest == &from.second && !exists(rest)) {
            continue;
          }
          const T cost = costs[graph_.back_edges[e]] + rest.cost;
          if (is_wanted(u, cost)) {
            offer(u, from.visited | bit_[u], {cost, v == root ? none : v, rest.edges + 1}, edges);
          }
        }
        read += graph_.back.degree(v);
        monitor.tick(graph_.back.degree(v) + 8);
      }
    }
    return read;
  }

  // The lightest walk from v, of at most so many edges, that does not begin by going to `behind`.
  // `visited` has the bits of the guarded nodes on it.
  const Walk* from(Index v, Index edges, Index behind, Index visited = 0) const {
    Index at = latest_[slot(v, visited)];
    while (at != none && entries_[at].edges > edges) {
      at = entries_[at].earlier;
    }
    if (at == none) {
      return nullptr;
    }
    const Walk& walk = entries_[at].avoiding(behind);
    return exists(walk) ? &walk : nullptr;
  }

  // Whether test(walk) holds for the lightest such walk through some set of the guarded nodes that
  // are not on a path.
  template <class Test>
  bool any_off_path(Index v, Index edges, Index behind, const std::uint8_t* on_path,
                    Test test) const {
    Index free = 0;
    for (const Index u : guarded_) {
      free |= on_path[u] ? 0 : bit_[u];
    }
    for (Index visited = free;; visited = (visited - 1) & free) {
      const Walk* walk = from(v, edges, behind, visited);
      if (walk && test(*walk)) {
        return true;
      }
      if (visited == 0) {
        return false;
      }
    }
  }

  Column<T> costs;

 private:
  // A node gets an entry for each number of edges that improves on its earlier one.
  struct Entry {
    // These two walks differ in their next node.
    Walk best;
    Walk second;
    Index node;
    Index visited;
    Index edges;
    Index earlier;

    const Walk& avoiding(Index v) const { return best.next == v ? second : best; }
  };

  bool exists(const Walk& walk) const { return walk.cost < no_walk_.cost; }

  std::size_t slot(Index v, Index visited) const {
    return static_cast<std::size_t>(v) << guarded_.size() | visited;
  }

  void offer(Index u, Index visited, const Walk& walk, Index edges) {
    const Index& at = latest_[slot(u, visited)];
    if (at == none) {
      add(walk, no_walk_, u, visited, edges);
      return;
    }
    const bool same_next = walk.next == entries_[at].best.next;
    if (!(walk.cost < (same_next ? entries_[at].best : entries_[at].second).cost)) {
      return;
    }
    if (entries_[at].edges < edges) {
      add(entries_[at].best, entries_[at].second, u, visited, edges);
    }
    Entry& entry = entries_[at];
    if (same_next) {
      entry.best = walk;
    } else if (walk.cost < entry.best.cost) {
      entry.second = entry.best;
      entry.best = walk;
    } else {
      entry.second = walk;
    }
  }

  void add(const Walk& best, const Walk& second, Index u, Index visited, Index edges) {
    if (count_of(entries_) >= max_entries_) {
      throw std::bad_alloc();
    }
    Index& latest = latest_[slot(u, visited)];
    entries_.push_back({best, second, u, visited, edges, latest});
    latest = count_of(entries_) - 1;
  }

  TwoWayGraph graph_;
  Index max_edges_;
  Word max_entries_;
  Walk no_walk_;
  Buffer<Index> latest_;
  Buffer<Index> guarded_;
  Buffer<std::uint8_t> bit_;  // By node: its own bit if it is guarded.
  Buffer<Entry> entries_;
};

}  // namespace negsssp
