// The walks back to a root that can still close a light cycle.
#pragma once

#include <numeric>

#include "hops/return_walks.hpp"
#include "hops/walks.hpp"

namespace negsssp {

// Which cycles are wanted, and how much memory finding them may take.
struct CycleQuery {
  Index max_edges;   // at most the number of nodes
  Index through;     // a node that each must hold, or `none`
  Word max_entries;  // in one table of walks
};

template <class T>
class CycleWalks : public ReturnWalks<T> {
 public:
  // The lightest walks into each node, of k and of 2k edges at most. So a walk of up to k edges
  // from u to v costs at least after[v] - before[u].
  Column<T> before{};
  Column<T> after{};

  CycleWalks(TwoWayGraph graph, Column<T> edge_costs, CycleQuery query, Monitor& monitor)
      : ReturnWalks<T>(graph, edge_costs, query.max_edges, query.max_entries),
        words_(2 * edge_costs.width() * graph.out.nodes, 0) {
    const Index nodes = graph.out.nodes;
    Buffer<Index> all(nodes);
    std::iota(all.begin(), all.end(), 0);
    before = {words_.data(), edge_costs.limbs};
    after = {before.at(nodes), edge_costs.limbs};
    extend_walks(graph.out, edge_costs, before, all, query.max_edges, /*steps=*/nullptr, monitor);
    std::copy(before.at(0), before.at(nodes), after.at(0));
    extend_walks(graph.out, edge_costs, after, all, query.max_edges, /*steps=*/nullptr, monitor);
  }

  // Finds the walks that avoid each v with rank[v] < least_rank. One from v is kept only if its
  // cost + into[v] - before[root] is below `ceiling`. Returns the edges read.
  Word fill(Index root, const Index* rank, Index least_rank, Column<T> into, const T& ceiling,
            Monitor& monitor) {
    const T limit = ceiling + before[root];
    auto is_open = [=](Index v, Index) { return rank[v] >= least_rank; };
    auto is_wanted = [=](Index v, const T& cost) { return cost + into[v] < limit; };
    return ReturnWalks<T>::fill(root, is_open, is_wanted, monitor);
  }

 private:
  Buffer<Word> words_;
};

}  // namespace negsssp
