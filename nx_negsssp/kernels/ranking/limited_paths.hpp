// Simple paths of at most k edges from the lightest up, negative cycles or not.
//
// Each batch is one branch-and-bound search, depth first, for the best paths that have not been
// given yet. So memory follows the batch, never the number of paths. A branch's bound is its
// lightest walk to the target, which is exact for up to three edges.
//
// Depth first, a search would get lost among poor paths before it had met enough good ones to prune
// by. So it also keeps below a ceiling, which rises from one search to the next by just enough to
// open more branches than it has entered: iterative deepening, on lengths.
#pragma once

#include <optional>

#include "hops/guards.hpp"
#include "hops/return_walks.hpp"
#include "ranking/path_source.hpp"

namespace negsssp {

// Which paths are wanted, and how much memory finding them may take.
struct PathQuery {
  Index source;
  Index target;      // not the source
  Index max_edges;   // at least one, and below the number of nodes
  Word max_entries;  // in one table of walks
  Word batch_edges;  // in all the paths of one batch
};

// By node, the fewest edges from the source if that is below `max_edges`, or else `max_edges`.
inline Buffer<Index> hops_from(Rows graph, Index source, Index max_edges, Monitor& monitor) {
  Buffer<Index> hops(graph.nodes, max_edges);
  Buffer<Index> queue(1, source);
  hops[source] = 0;
  for (Index at = 0; at < count_of(queue) && count_of(queue) < graph.nodes; ++at) {
    const Index u = queue[at];
    for (Index e = graph.begin(u); e < graph.end(u); ++e) {
      if (const Index v = graph.heads[e]; hops[u] + 1 < hops[v]) {
        hops[v] = hops[u] + 1;
        queue.push_back(v);
      }
    }
    monitor.tick(graph.degree(u) + 4);
  }
  return hops;
}

template <class T>
class LimitedPaths final : public PathSource {
 public:
  // If `after` is a path, only those that rank after it are given.
  LimitedPaths(TwoWayGraph graph, Column<T> costs, PathQuery query, Indices after, Monitor& monitor)
      : graph_(graph.out),
        costs_(costs),
        query_(query),
        hops_(hops_from(graph.out, query.source, query.max_edges, monitor)),
        walks_(graph, costs, query.max_edges, query.max_entries),
        guards_(graph.out.nodes),
        on_path_(graph.out.nodes, 0) {
    guards_.restart(fill(walks_, monitor));
    if (after.empty()) {
      return;
    }
    Length length{costs.number(0), 0};
    for (const Index e : after) {
      length = length + step(e);
    }
    ceiling_ = length;
    last_given_.emplace();
    last_given_->length = length;
    last_given_->edges.assign(after.begin(), after.end());
  }

  Word scanned() const override { return scanned_; }

  Buffer<Index> next(Monitor& monitor) override {
    while (batch_.empty() && !finished_) {
      find_batch(monitor);
    }
    if (batch_.empty()) {
      return {};
    }
    last_given_ = std::move(batch_.back());
    batch_.pop_back();
    ++given_;
    return last_given_->edges;
  }

 private:
  using Length = PathLength<T>;
  using Walk = typename ReturnWalks<T>::Walk;

  // Each batch may hold so many times the paths that have been given, and goes over those again.
  static constexpr Word growth = 16;
  // The most bounds that are remembered for raising the ceiling.
  static constexpr Word most_openings = 1 << 18;

  struct Path {
    Length length;
    Buffer<Index> edges;

    // Its memory, as a count of edges.
    Word size() const { return std::ssize(edges) + sizeof(Path) / sizeof(Index); }
    bool operator<(const Path& other) const {
      return length == other.length ? edges < other.edges : length < other.length;
    }
  };

  // An edge out of a node of the path. No path that goes on by it is shorter than the bound.
  struct Branch {
    Length bound;
    Index edge;

    // A heap of branches has the best on top.
    bool operator<(const Branch& other) const {
      return bound == other.bound ? other.edge < edge : other.bound < bound;
    }
  };

  // A node of the path. Its edges that are yet to be tried are a heap in branches_, from `first`.
  struct Frame {
    Length length;
    Index node;
    Word first;
  };

  Length step(Index edge) const { return {costs_[edge], 1}; }
  static Length length_of(const Walk& walk) { return {walk.cost, walk.edges}; }

  Word fill(ReturnWalks<T>& walks, Monitor& monitor) {
    auto is_open = [hops = hops_.data(), most = query_.max_edges](Index v, Index edges) {
      return 0 < hops[v] && hops[v] <= most - edges;
    };
    const Word read =
        walks.fill(query_.target, is_open, [](Index, const T&) { return true; }, monitor);
    scanned_ += read;
    return read;
  }

  // Leaves the next paths in batch_, the best at its end. There may be none below the ceiling.
  void find_batch(Monitor& monitor) {
    wanted_ = std::max<Word>(1, growth * given_);
    wanted_openings_ = std::min(wanted_ + entered_, most_openings);
    entered_ = 0;
    batch_size_ = 0;
    openings_.clear();
    search(monitor);
    if (!is_full()) {
      finished_ = openings_.empty();
      if (!finished_) {
        ceiling_ = openings_.front();
      }
    }
    for (auto end = batch_.end(); end != batch_.begin(); --end) {
      monitor.tick(64);
      std::pop_heap(batch_.begin(), end);
    }
    std::reverse(batch_.begin(), batch_.end());
  }

  void search(Monitor& monitor) {
    enter(query_.source, {costs_.number(0), 0}, monitor);
    while (!frames_.empty()) {
      monitor.tick(16 + count_of(edges_));
      guards_.add_if_stalled(walks_, [&](auto& walks) { fill(walks, monitor); });
      const Frame& top = frames_.back();
      const auto first = branches_.begin() + top.first;
      if (first == branches_.end() || is_outranked(first->bound, first->edge)) {
        leave();
        continue;
      }
      std::pop_heap(first, branches_.end());
      const Index e = branches_.back().edge;
      branches_.pop_back();
      const Index v = graph_.heads[e];
      if (v == query_.target) {
        record_path(top.length + step(e), e);
      } else if (passes_guards(top, e)) {
        edges_.push_back(e);
        enter(v, top.length + step(e), monitor);
      }
    }
  }

  // Extends the path, and lists the edges by which it may still become one that is wanted.
  void enter(Index u, const Length& length, Monitor& monitor) {
    const Word first = std::ssize(branches_);
    const Index left = query_.max_edges - count_of(edges_) - 1;
    frames_.push_back({length, u, first});
    on_path_[u] = 1;
    for (Index e = graph_.begin(u); e < graph_.end(u); ++e) {
      monitor.tick(count_of(frames_));
      const Index v = graph_.heads[e];
      const Walk* rest = v == u ? nullptr : walks_.from(v, left, u);
      if (!rest) {
        continue;
      }
      const Length bound = length + step(e) + length_of(*rest);
      if (!on_path_[v]) {
        add_branch({bound, e}, first);
      } else if (is_within_ceiling(bound)) {
        guards_.note_revisit(v);
      }
    }
    ++entered_;
    scanned_ += graph_.degree(u);
    guards_.note_read(graph_.degree(u));
  }

  void add_branch(const Branch& branch, Word first) {
    if (!is_within_ceiling(branch.bound)) {
      note_opening(branch.bound);
    } else if (!is_outranked(branch.bound, branch.edge)) {
      branches_.push_back(branch);
      std::push_heap(branches_.begin() + first, branches_.end());
    }
  }

  void leave() {
    on_path_[frames_.back().node] = 0;
    branches_.resize(frames_.back().first);
    frames_.pop_back();
    if (!edges_.empty()) {
      edges_.pop_back();
    }
  }

  // Whether a branch is still wanted under the sharper bounds, if there are any.
  bool passes_guards(const Frame& from, Index edge) {
    if (!guards_.table) {
      return true;
    }
    std::optional<Length> beyond;  // The least of the bounds that are above the ceiling.
    auto is_wanted = [&](const Walk& rest) {
      const Length bound = from.length + step(edge) + length_of(rest);
      if (is_within_ceiling(bound)) {
        return !is_outranked(bound, edge);
      }
      beyond = beyond ? std::min(*beyond, bound) : bound;
      return false;
    };
    const Index left = query_.max_edges - count_of(edges_) - 1;
    if (guards_.table->any_off_path(graph_.heads[edge], left, from.node, on_path_.data(),
                                    is_wanted)) {
      return true;
    }
    if (beyond) {
      note_opening(*beyond);
    }
    return false;
  }

  bool is_within_ceiling(const Length& bound) const { return ceiling_ && !(*ceiling_ < bound); }

  void note_opening(const Length& bound) {
    if (std::ssize(openings_) == wanted_openings_) {
      if (!(bound < openings_.front())) {
        return;
      }
      std::pop_heap(openings_.begin(), openings_.end());
      openings_.pop_back();
    }
    openings_.push_back(bound);
    std::push_heap(openings_.begin(), openings_.end());
  }

  bool is_full() const {
    return std::ssize(batch_) == wanted_ || batch_size_ >= query_.batch_edges;
  }

  // Whether the batch is full of paths that rank before all that go on by this edge.
  bool is_outranked(const Length& bound, Index edge) const {
    if (!is_full()) {
      return false;
    }
    const Path& worst = batch_.front();
    if (!(bound == worst.length)) {
      return worst.length < bound;
    }
    // The bound counts the edge, so the worst path is longer than edges_.
    const auto [ours, theirs] = std::mismatch(edges_.begin(), edges_.end(), worst.edges.begin());
    return *theirs < (ours == edges_.end() ? edge : *ours);
  }

  // Keeps the path that this edge ends, unless it has been given before.
  void record_path(const Length& length, Index last_edge) {
    guards_.note_find();
    if (last_given_ && length < last_given_->length) {
      return;
    }
    Path path{length, {}};
    path.edges.reserve(edges_.size() + 1);
    path.edges.assign(edges_.begin(), edges_.end());
    path.edges.push_back(last_edge);
    if (last_given_ && !(*last_given_ < path)) {
      return;
    }
    batch_size_ += path.size();
    batch_.push_back(std::move(path));
    std::push_heap(batch_.begin(), batch_.end());
    // A full batch stays full, so that no path can join it after a better one has been turned away.
    while (std::ssize(batch_) > wanted_ ||
           batch_size_ - batch_.front().size() >= query_.batch_edges) {
      batch_size_ -= batch_.front().size();
      std::pop_heap(batch_.begin(), batch_.end());
      batch_.pop_back();
    }
  }

  Rows graph_;
  Column<T> costs_;
  PathQuery query_;
  Buffer<Index> hops_;
  ReturnWalks<T> walks_;
  Guards<ReturnWalks<T>> guards_;
  Word scanned_ = 0;

  // The path that the search is on.
  Buffer<std::uint8_t> on_path_;
  Buffer<Index> edges_;
  std::vector<Frame> frames_;
  std::vector<Branch> branches_;

  // No branch above the ceiling is entered. At first there is none, and no branch is.
  std::optional<Length> ceiling_;
  std::vector<Length> openings_;  // A heap of the least bounds above it, the greatest on top.
  Word wanted_openings_ = 0;
  Word entered_ = 0;

  // During a search, the batch is a heap with its worst path on top.
  std::vector<Path> batch_;
  Word batch_size_ = 0;
  Word wanted_ = 0;

  std::optional<Path> last_given_;
  Word given_ = 0;
  bool finished_ = false;
};

}  // namespace negsssp
