// A feasible graph, and what earlier reads of it have found: trees of shortest paths, and blocks.
//
// Every edit goes through here, so that each of those hears of it. One that nobody reads for long
// is dropped, so edits stay quick and memory bounded.
#pragma once

#include <list>

#include "incremental/blocks.hpp"
#include "incremental/feasible_graph.hpp"
#include "incremental/repaired_tree.hpp"

namespace negsssp::incremental {

// Each tree has a `Notes`, which is the caller's to fill.
template <class T, class Notes>
class Network {
 public:
  struct KeptTree {
    RepairedTree<T> paths;
    Notes notes;
  };

  // A shortest path. One through the hub is listed only when `edges_of` is asked.
  struct Route {
    Index from;
    Index to;
    T cost;
    std::optional<std::vector<Index>> edges;
  };

  const LinkedGraph<T>& graph() const { return feasible_.graph; }
  // The edges that searches have read, and the nodes whose paths have been repaired.
  Word scanned() const { return feasible_.search.scanned; }
  Word repaired() const { return repaired_; }

  // Without a potential, its first edge places it.
  Index add_node(std::optional<T> potential) {
    auto& nodes = feasible_.graph.nodes;
    const Index node = nodes.add();
    nodes[node].is_placed = potential.has_value();
    nodes[node].potential = std::move(potential).value_or(T());
    tell_trees([&](RepairedTree<T>& tree) { tree.note_node(node); });
    return node;
  }

  // The node has no link.
  void drop_node(Index node) {
    feasible_.graph.drop_node(node);
    trees_.remove_if([&](const KeptTree& tree) { return tree.paths.root() == node; });
    if (blocks_ && blocks_->hub() == node) {
      blocks_.reset();
    } else if (blocks_) {
      blocks_->note_dropped(node);
    }
  }

  Index link(Index first, Index second, Word rank) {
    const Index link = feasible_.graph.link(first, second, rank);
    if (blocks_ && is_too_long(blocks_->backlog())) {
      blocks_.reset();
    } else if (blocks_) {
      blocks_->note_link(link);
    }
    return link;
  }

  // Both of its edges are open.
  void unlink(Index link) { feasible_.graph.unlink(link); }

  template <class Poll>
  auto close(Index edge, const T& cost, Poll& poll) {
    auto cycle = feasible_.close(edge, cost, poll);
    if (!cycle) {
      tell_trees([&](RepairedTree<T>& tree) { tree.note_closed(edge); });
    }
    return cycle;
  }

  void open(Index edge) {
    tell_trees([&](RepairedTree<T>& tree) { tree.note_opened(graph(), edge); });
    feasible_.graph.open(edge);
  }

  template <class Poll>
  void rescale(const T& factor, Poll& poll) {
    trees_.clear();
    feasible_.rescale(factor, poll);
  }

  bool has_tree(Index root, Direction direction) { return find(root, direction) != trees_.end(); }

  // The tree as it is now. It calls notes.forget(graph, changes) after a repair.
  template <class Poll>
  KeptTree& tree(Index root, Direction direction, Poll& poll) {
    std::list<KeptTree> taken;  // If the repair throws, the tree is dropped.
    if (const auto found = find(root, direction); found != trees_.end()) {
      taken.splice(taken.begin(), trees_, found);
    } else {
      taken.push_back({{graph(), root, direction}, {}});
    }
    KeptTree& kept = taken.front();
    if (kept.paths.backlog() > 0) {
      const auto changes = kept.paths.repair(graph(), poll);
      repaired_ += std::ssize(changes.nodes);
      kept.notes.forget(graph(), changes);
    }
    trees_.splice(trees_.begin(), taken);
    if (trees_.size() > most_trees) {
      trees_.pop_back();
    }
    return kept;
  }

  template <class Poll>
  std::optional<Route> route(Index from, Index to, Poll& poll) {
    const Word before = scanned();
    const bool by_hub = are_blocks_of_use(from, to, poll);
    const std::optional<Length<T>> known = by_hub ? through_hub(from, to, poll) : std::nullopt;
    auto is_allowed = [&](Index node) { return !by_hub || blocks_->is_chosen(node); };
    std::optional<typename PairSearch<T>::Meeting> meeting;
    if (is_allowed(from)) {
      meeting = feasible_.search.run(graph(), from, to, known, poll, is_allowed);
    }
    wasted_ += std::max<Word>(scanned() - before - few_edges, 0);
    const T shift = graph().nodes[to].potential - graph().nodes[from].potential;
    if (meeting && (!known || meeting->length < *known)) {
      Route found{from, to, meeting->length.cost + shift, feasible_.search.path(graph(), *meeting)};
      certify(found);
      return found;
    }
    return known ? std::optional(Route{from, to, known->cost + shift, {}}) : std::nullopt;
  }

  // The edges of the latest route, in order.
  std::vector<Index> edges_of(const Route& route) {
    if (route.edges) {
      return *route.edges;
    }
    std::vector<Index> edges = find(blocks_->hub(), backward)->paths.way_back(graph(), route.from);
    const auto rest = find(blocks_->hub(), forward)->paths.way_back(graph(), route.to);
    edges.insert(edges.end(), rest.rbegin(), rest.rend());
    return edges;
  }

 private:
  // That is room for the earliest values, and for both directions from an origin and from the hub.
  static constexpr std::size_t most_trees = 5;
  // A search of so many edges is as quick as any other way.
  static constexpr Word few_edges = 32;

  auto find(Index root, Direction direction) {
    return std::ranges::find_if(trees_, [&](const KeptTree& tree) {
      return tree.paths.root() == root && tree.paths.direction() == direction;
    });
  }

  // Whether catching up with so many edits would cost more than starting again.
  bool is_too_long(std::size_t backlog) const {
    return backlog > graph().edges.size() + graph().nodes.size() + few_edges;
  }

  template <class Tell>
  void tell_trees(Tell tell) {
    for (auto tree = trees_.begin(); tree != trees_.end();) {
      tell(tree->paths);
      tree = is_too_long(tree->paths.backlog()) ? trees_.erase(tree) : std::next(tree);
    }
  }

  // Whether the blocks keep a search to under half of the graph. They are found again whenever
  // searches have cost as much as that does.
  template <class Poll>
  bool are_blocks_of_use(Index from, Index to, Poll& poll) {
    if (wasted_ > graph().links.size()) {
      blocks_.emplace(graph(), poll);
      wasted_ = 0;
    }
    if (blocks_ && !blocks_->catch_up(graph())) {
      blocks_.reset();
    }
    return blocks_ && blocks_->choose_between(from, to) < graph().nodes.size() / 2;
  }

  // The reduced length of the shortest path that passes the hub.
  template <class Poll>
  std::optional<Length<T>> through_hub(Index from, Index to, Poll& poll) {
    const RepairedTree<T>& inward = tree(blocks_->hub(), backward, poll).paths;
    const RepairedTree<T>& outward = tree(blocks_->hub(), forward, poll).paths;
    if (!inward.reaches(from) || !outward.reaches(to)) {
      return std::nullopt;
    }
    const Length<T> shift{graph().nodes[from].potential - graph().nodes[to].potential};
    return inward.length(from) + outward.length(to) + shift;
  }

  // Checks that a route's edges lead from its start to its end, at its cost.
  void certify(const Route& route) const {
    Index reached = route.from;
    T total;
    for (const Index edge : *route.edges) {
      const auto& at = graph().edges[edge];
      reached = reached == at.from[forward] ? at.to(forward) : none;
      total = total + at.cost;
    }
    const bool has_its_cost = !(total < route.cost) && !(route.cost < total);
    require_certified(reached == route.to && has_its_cost, "a path between two variables");
  }

  FeasibleGraph<T> feasible_;
  std::list<KeptTree> trees_;  // The one that was read last comes first.
  std::optional<Blocks> blocks_;
  Word wasted_ = 0;  // The edges that long searches have read since the blocks were found.
  Word repaired_ = 0;
};

}  // namespace negsssp::incremental
