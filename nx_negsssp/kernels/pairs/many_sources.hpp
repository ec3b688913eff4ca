// Trees from many sources: the order in which to take them, and the threads that share them.
#pragma once

#include "pairs/group_solver.hpp"

namespace negsssp {

// An order of the sources' places in which each group of `most_lanes` lies close together. A group
// is grown breadth first from the first source that is left.
inline Buffer<Index> order_by_nearness(Rows graph, Indices sources, Monitor& monitor) {
  // Each node has a linked list of the places at which it waits.
  Buffer<Index> waiting(graph.nodes, none);
  Buffer<Index> next_waiting(sources.size());
  for (Index place = count_of(sources); place-- > 0;) {
    next_waiting[place] = std::exchange(waiting[sources[place]], place);
  }
  Buffer<Index> order;
  Buffer<Index> queue;
  Buffer<Index> seen_from(graph.nodes, none);
  // Where groups are hard to fill, looking for them must not cost more than searching from them.
  Word budget = 16 * (Word{graph.edges()} + graph.nodes);
  for (Index seed = 0; seed < count_of(sources); ++seed) {
    const std::size_t full = std::min((order.size() / most_lanes + 1) * most_lanes, sources.size());
    auto visit = [&](Index v) {
      if (std::exchange(seen_from[v], seed) == seed) {
        return;
      }
      queue.push_back(v);
      for (; waiting[v] != none && order.size() < full; waiting[v] = next_waiting[waiting[v]]) {
        order.push_back(waiting[v]);
      }
    };
    if (waiting[sources[seed]] == none) {
      continue;
    }
    queue.clear();
    visit(sources[seed]);
    for (std::size_t i = 0; i < queue.size() && order.size() < full && budget > 0; ++i) {
      const Index u = queue[i];
      for (Index e = graph.begin(u); e < graph.end(u) && order.size() < full; ++e) {
        visit(graph.heads[e]);
      }
      budget -= graph.degree(u) + 1;
      monitor.tick(graph.degree(u) + 4);
    }
  }
  return order;
}

// Solvers of one graph, which are kept from one call to the next. Any number of threads may call.
class SolverPool {
 public:
  using Factory = std::function<std::unique_ptr<GroupSolver>()>;
  // Each thread calls it once. What it gives is called with each source's place and tree.
  using TakeFactory = std::function<GroupSolver::Take(Monitor&)>;

  SolverPool(Rows graph, Factory make) : graph_(graph), make_(std::move(make)) {}

  // The sources are grouped in their order.
  PairsCounts solve(Indices sources, Indices targets, const TakeFactory& make_take,
                    Monitor& monitor) {
    const Word groups = (std::ssize(sources) + most_lanes - 1) / most_lanes;
    const Word work = groups * (Word{graph_.edges()} + most_lanes * Word{graph_.nodes});
    const int parts = static_cast<int>(std::min<Word>(count_parts(work, monitor), groups));
    monitor.keep_to_one_thread();
    std::atomic<std::size_t> next = 0;
    PairsCounts total;
    in_parts(std::max(parts, 1), monitor, [&](int, Monitor& own_monitor) {
      const GroupSolver::Take take = make_take(own_monitor);
      std::unique_ptr<GroupSolver> solver = borrow();  // An exception leaves it unfit to keep.
      for (std::size_t first; (first = next.fetch_add(most_lanes)) < sources.size();) {
        const Indices group =
            sources.subspan(first, std::min<std::size_t>(most_lanes, sources.size() - first));
        auto take_in_group = [&](Index place, const SourceTree& tree) {
          take(static_cast<Index>(first) + place, tree);
        };
        solver->solve(group, targets, take_in_group, own_monitor);
      }
      const std::lock_guard lock(mutex_);
      total += std::exchange(solver->counts, {});
      idle_.push_back(std::move(solver));
    });
    return total;
  }

 private:
  std::unique_ptr<GroupSolver> borrow() {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return make_();
    }
    std::unique_ptr<GroupSolver> solver = std::move(idle_.back());
    idle_.pop_back();
    return solver;
  }

  Rows graph_;
  Factory make_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<GroupSolver>> idle_;
};

}  // namespace negsssp
