// Simple paths from the lightest up: Yen's algorithm, on Lawler's partition.
//
// The paths not yet given are split into branches. A branch holds those that share a given path up
// to a spur, and then leave it by a new edge. It waits under a lower bound on its whole rank, ties
// included, and is searched only when that is the least. So among thousands of tied branches, as on
// a ladder, one is searched.
#pragma once

#include "ranking/detour_search.hpp"

namespace negsssp {

// It gives the paths after the best.
template <class T>
class RankedPaths final : public PathSource {
 public:
  // The source is not the target, and leads to it.
  RankedPaths(Rows graph, Column<T> costs, ReverseSolve<T> solve, Index source, Monitor& monitor)
      : tree_(graph, costs, solve, monitor), detours_(tree_), source_(source) {
    Path& best = paths_.emplace_back();
    tree_.append_way_from(source, best.edges);
    best.banned.push_back(best.edges.front());
  }

  Word scanned() const override { return detours_.scanned; }

  Buffer<Index> next(Monitor& monitor) override {
    if (branched_ < count_of(paths_)) {
      add_branches(branched_++, monitor);
    }
    Buffer<Index> detour;
    while (!queue_.empty()) {
      const auto [number, branch] = pop();
      select(number, monitor);
      const auto rest = detours_.search(spur_of(paths_[number], branch.position), detour, monitor);
      if (!rest) {
        requeue(number);
        continue;
      }
      const Branch exact{branch.shared, branch.shared + *rest, branch.position, detour.front()};
      if (exact.length == branch.length && exact.first_edge == branch.first_edge) {
        requeue(number);
        paths_.push_back(follow(paths_[number], branch.position, detour));
        return paths_.back().edges;
      }
      push_branch(paths_[number], exact);
      requeue(number);
    }
    return {};
  }

 private:
  using Length = PathLength<T>;

  // No path of the branch ranks before one of this length that leaves by this edge.
  struct Branch {
    Length shared;  // up to the spur
    Length length;
    Index position;
    Index first_edge;
  };

  // A path that has been given.
  struct Path {
    Buffer<Index> edges;
    Index spur = 0;                // where it left the path that it came from
    Buffer<Index> banned;          // the edges that given paths take from there, in rising order
    std::vector<Branch> branches;  // a heap
  };

  Spur spur_of(const Path& path, Index position) const {
    const Index node = position == 0 ? source_ : tree_.graph.heads[path.edges[position - 1]];
    const Indices own_edge(&path.edges[position], 1);
    return {position, node, position == path.spur ? Indices(path.banned) : own_edge};
  }

  Path follow(const Path& from, Index position, Indices detour) const {
    Path path;
    path.edges.assign(from.edges.begin(), from.edges.begin() + position);
    path.edges.insert(path.edges.end(), detour.begin(), detour.end());
    tree_.append_way_from(tree_.graph.heads[detour.back()], path.edges);
    path.spur = position;
    const Indices banned = spur_of(from, position).banned;
    path.banned.resize(banned.size() + 1);
    std::merge(banned.begin(), banned.end(), detour.begin(), detour.begin() + 1,
               path.banned.begin());
    return path;
  }

  void select(Index number, Monitor& monitor) {
    if (std::exchange(selected_, number) != number) {
      detours_.set_path(source_, paths_[number].edges, monitor);
    }
  }

  void add_branches(Index number, Monitor& monitor) {
    select(number, monitor);
    Path& path = paths_[number];
    Length shared = tree_.zero();
    for (Index position = 0; position < count_of(path.edges); ++position) {
      if (position >= path.spur) {
        const Index e = detours_.best_first_edge(spur_of(path, position), monitor);
        if (e != none) {
          push_branch(path, {shared, shared + tree_.rest_by(e), position, e});
        }
      }
      shared = shared + tree_.step(path.edges[position]);
    }
    requeue(number);
  }

  // Whether branch a, of one path, ranks after branch b, of the same or another. Branches are
  // disjoint, so they differ by the time that the shorter has taken its first edge.
  static bool ranks_after(const Path& of_a, const Branch& a, const Path& of_b, const Branch& b) {
    if (!(a.length == b.length)) {
      return b.length < a.length;
    }
    Index at = std::min(a.position, b.position);
    if (&of_a != &of_b) {
      const Index* edges = of_a.edges.data();
      at = static_cast<Index>(std::mismatch(edges, edges + at, of_b.edges.data()).first - edges);
    }
    const Index edge_a = at == a.position ? a.first_edge : of_a.edges[at];
    const Index edge_b = at == b.position ? b.first_edge : of_b.edges[at];
    return edge_b < edge_a;
  }

  // Each path has a heap of its own, because two branches of one path compare in constant time.
  static auto branch_order(const Path& path) {
    return [&path](const Branch& a, const Branch& b) { return ranks_after(path, a, path, b); };
  }

  auto path_order() const {
    return [this](Index a, Index b) {
      return ranks_after(paths_[a], paths_[a].branches[0], paths_[b], paths_[b].branches[0]);
    };
  }

  static void push_branch(Path& path, const Branch& branch) {
    path.branches.push_back(branch);
    std::push_heap(path.branches.begin(), path.branches.end(), branch_order(path));
  }

  // Takes out the first branch of all, and its path, which must then be queued again.
  std::pair<Index, Branch> pop() {
    std::pop_heap(queue_.begin(), queue_.end(), path_order());
    const Index number = queue_.back();
    queue_.pop_back();
    Path& path = paths_[number];
    std::pop_heap(path.branches.begin(), path.branches.end(), branch_order(path));
    const Branch branch = path.branches.back();
    path.branches.pop_back();
    return {number, branch};
  }

  void requeue(Index number) {
    if (!paths_[number].branches.empty()) {
      queue_.push_back(number);
      std::push_heap(queue_.begin(), queue_.end(), path_order());
    }
  }

  TargetTree<T> tree_;
  DetourSearch<T> detours_;
  Index source_;
  std::vector<Path> paths_;
  Buffer<Index> queue_;  // a heap of the paths that have branches
  Index branched_ = 0;   // how many paths have had their branches made
  Index selected_ = none;
};

}  // namespace negsssp
