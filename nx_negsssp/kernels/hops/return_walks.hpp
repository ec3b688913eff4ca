// A table of the lightest walks back to one root, from each node and for each number of edges.
//
// They are lower bounds on simple paths. They take no loop, do not pass through the root and never
// turn straight back, so that up to three edges they are exact.
// A few nodes can be guarded, so that no walk visits them twice. Each doubles the work.
#pragma once

#include <numeric>

#include "hops/walks.hpp"

namespace negsssp {

// Which cycles are wanted, and how much memory finding them may take.
struct CycleQuery {
  Index max_edges;   // at most the number of nodes
  Index through;     // a node that each must hold, or `none`
  Word max_entries;  // in one table of walks
};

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
    Index next;  // The node after this one, or none for the root.
  };

  // `before` and `after` are the lightest walks into each node, of k and of 2k edges at most. So
  // a walk of up to k edges from u to v costs at least after[v] - before[u].
  ReturnWalks(TwoWayGraph graph, Column<T> edge_costs, CycleQuery query, Monitor& monitor)
      : costs(edge_costs),
        graph_(graph),
        max_edges_(query.max_edges),
        max_entries_(query.max_entries),
        no_walk_{costs.unreached(), none},
        words_(2 * costs.width() * graph.out.nodes, 0),
        latest_(graph.out.nodes, none),
        bit_(graph.out.nodes, 0) {
    const Index nodes = graph.out.nodes;
    Buffer<Index> all(nodes);
    std::iota(all.begin(), all.end(), 0);
    before = {words_.data(), costs.limbs};
    after = {before.at(nodes), costs.limbs};
    extend_walks(graph.out, costs, before, all, max_edges_, /*steps=*/nullptr, monitor);
    std::copy(before.at(0), before.at(nodes), after.at(0));
    extend_walks(graph.out, costs, after, all, max_edges_, /*steps=*/nullptr, monitor);
  }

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

  // Finds the walks of fewer than max_edges edges that avoid each v with rank[v] < least_rank. One
  // from v is kept only if its cost + into[v] - before[root] is below `ceiling`. Returns the
  // edges read.
  Word fill(Index root, const Index* rank, Index least_rank, Column<T> into, const T& ceiling,
            Monitor& monitor) {
    for (const Entry& entry : entries_) {
      latest_[slot(entry.node, entry.visited)] = none;
    }
    const Walk arrived{costs.number(0), none};
    entries_.clear();
    add(arrived, no_walk_, root, 0, 0);
    const T limit = ceiling + before[root];
    Index first = 0;
    Word read = 0;
    for (Index edges = 1; edges < max_edges_ && first < count_of(entries_); ++edges) {
      for (const Index end = count_of(entries_); first < end; ++first) {
        const Entry from = entries_[first];
        const Index v = from.node;
        for (Index e = graph_.back.begin(v), stop = graph_.back.end(v); e < stop; ++e) {
          const Index u = graph_.back.heads[e];
          if (u == v || u == root || rank[u] < least_rank || (bit_[u] & from.visited)) {
            continue;
          }
          const Walk& rest = from.avoiding(u);
          if (&rest == &from.second && !exists(rest)) {
            continue;
          }
          const T cost = costs[graph_.back_edges[e]] + rest.cost;
          if (cost + into[u] < limit) {
            offer(u, from.visited | bit_[u], {cost, v == root ? none : v}, edges);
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

  // Whether such a walk costs less than `limit`, and keeps off the guarded nodes that are on a
  // path.
  bool any_below(const T& limit, Index v, Index edges, Index behind,
                 const std::uint8_t* on_path) const {
    Index free = 0;
    for (const Index u : guarded_) {
      free |= on_path[u] ? 0 : bit_[u];
    }
    for (Index visited = free;; visited = (visited - 1) & free) {
      const Walk* walk = from(v, edges, behind, visited);
      if (walk && walk->cost < limit) {
        return true;
      }
      if (visited == 0) {
        return false;
      }
    }
  }

  Column<T> costs;
  Column<T> before{};
  Column<T> after{};

 private:
  // A node gets an entry for each number of edges that improves on its earlier one.
  struct Entry {
    // They differ in their next node.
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
  Buffer<Word> words_;
  Buffer<Index> latest_;
  Buffer<Index> guarded_;
  Buffer<std::uint8_t> bit_;  // By node: its own bit if it is guarded.
  Buffer<Entry> entries_;
};

}  // namespace negsssp
