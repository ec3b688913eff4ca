// Shortest paths from or to a root, kept through edits and repaired when they are next read.
//
// An edit is only noted. A repair forgets each subtree that has lost its edge, labels those nodes
// from their neighbours, relaxes the new edges, and runs Dijkstra's algorithm from whatever gained.
// It reads the edges of the nodes whose paths change, and no others. Labels are in the graph's own
// costs: the potential only orders the search, so it may move between repairs.
#pragma once

#include "incremental/frontier.hpp"
#include "rules/certificate.hpp"

namespace negsssp::incremental {

// As a root, it starts a path at each node.
constexpr Index every_node = -1;

template <class T>
class RepairedTree {
 public:
  // What a repair has touched.
  struct Changes {
    std::vector<Index> nodes;      // Those whose paths may differ.
    std::vector<Index> new_edges;  // Some may be open again.
  };

  RepairedTree(const LinkedGraph<T>& graph, Index root, Direction direction)
      : root_(root), direction_(direction), labels_(graph.nodes.size()) {
    for (Index node = 0; node < graph.nodes.size(); ++node) {
      if (is_root(node)) {
        cut_.push_back(node);
      }
    }
  }

  Index root() const { return root_; }
  Direction direction() const { return direction_; }
  // These three hold after a repair.
  bool reaches(Index node) const { return labels_[node].is_reached; }
  const Length<T>& length(Index node) const { return labels_[node].length; }
  Index via(Index node) const { return labels_[node].via; }

  std::size_t backlog() const { return cut_.size() + new_edges_.size(); }

  void note_node(Index node) {
    labels_.resize(std::max(count_of(labels_), node + 1));
    labels_[node] = {};
    cut_.push_back(node);
  }

  void note_closed(Index edge) { new_edges_.push_back(edge); }

  void note_opened(const LinkedGraph<T>& graph, Index edge) {
    const Index node = graph.edges[edge].to(direction_);
    if (labels_[node].via == edge) {
      labels_[node].via = none;
      cut_.push_back(node);
    }
  }

  // If it throws, the tree is of no more use.
  template <class Poll>
  [[gnu::flatten]] Changes repair(const LinkedGraph<T>& graph, Poll& poll) {
    Changes changes{forget_subtrees(graph, poll), std::exchange(new_edges_, {})};
    const std::size_t forgotten = changes.nodes.size();
    Frontier<T> frontier;
    auto enqueue = [&](Index node) {
      const T& potential = graph.nodes[node].potential;
      const auto& [cost, tie] = length(node);
      frontier.push({direction_ == forward ? cost - potential : cost + potential, tie}, node);
    };
    auto relax = [&](Index edge) {
      poll.tick();
      if (improve(graph, edge)) {
        mark(graph.edges[edge].to(direction_), changes.nodes);
        enqueue(graph.edges[edge].to(direction_));
      }
    };
    for (const Index node : changes.nodes) {
      graph.for_each_edge(node, opposite(direction_), [&](Index edge) {
        poll.tick();
        if (labels_[graph.edges[edge].from[direction_]].state == State::unchanged) {
          improve(graph, edge);
        }
      });
      if (reaches(node)) {
        enqueue(node);
      }
    }
    for (const Index edge : changes.new_edges) {
      if (graph.has_cost(edge)) {
        relax(edge);
      }
    }
    while (!frontier.empty()) {
      const Index node = frontier.pop();
      if (std::exchange(labels_[node].state, State::settled) != State::settled) {
        graph.for_each_edge(node, direction_, relax);
      }
      poll.tick();
    }
    certify(graph, changes, forgotten, poll);
    for (const Index node : changes.nodes) {
      labels_[node].state = State::unchanged;
    }
    return changes;
  }

  // The edges from a reached node back to the root.
  std::vector<Index> way_back(const LinkedGraph<T>& graph, Index node) const {
    std::vector<Index> edges;
    for (; via(node) != none; node = graph.edges[via(node)].from[direction_]) {
      edges.push_back(via(node));
    }
    return edges;
  }

 private:
  enum class State : std::uint8_t { unchanged, changed, settled };

  struct Label {
    Length<T> length;
    Index via = none;
    bool is_reached = false;
    State state = State::unchanged;
  };

  bool is_root(Index node) const { return root_ == every_node || root_ == node; }

  void mark(Index node, std::vector<Index>& changed) {
    if (labels_[node].state == State::unchanged) {
      labels_[node].state = State::changed;
      changed.push_back(node);
    }
  }

  // Resets the nodes that were cut off and all below them, and lists them.
  template <class Poll>
  std::vector<Index> forget_subtrees(const LinkedGraph<T>& graph, Poll& poll) {
    std::vector<Index> forgotten;
    for (const Index node : std::exchange(cut_, {})) {
      if (graph.nodes.has(node)) {
        mark(node, forgotten);
      }
    }
    for (std::size_t i = 0; i < forgotten.size(); ++i) {
      const Index node = forgotten[i];
      labels_[node] = {{}, none, is_root(node), State::changed};
      graph.for_each_edge(node, direction_, [&](Index edge) {
        poll.tick();
        if (via(graph.edges[edge].to(direction_)) == edge) {
          mark(graph.edges[edge].to(direction_), forgotten);
        }
      });
    }
    return forgotten;
  }

  // The length of the path that ends with an edge from a reached node.
  Length<T> through(const typename LinkedGraph<T>::Edge& edge) const {
    const Length<T>& before = length(edge.from[direction_]);
    return {before.cost + edge.cost, before.tie + edge.tie()};
  }

  // Whether the path that ends with an edge from a reached node is plainly longer than the known
  // one.
  bool is_detour(const typename LinkedGraph<T>::Edge& edge) const {
    const Label& known = labels_[edge.to(direction_)];
    return known.is_reached &&
           is_surely_above(length(edge.from[direction_]).cost, edge.cost, known.length.cost);
  }

  bool improve(const LinkedGraph<T>& graph, Index edge) {
    const auto& at = graph.edges[edge];
    if (!reaches(at.from[direction_]) || is_detour(at)) {
      return false;
    }
    Length<T> offered = through(at);
    Label& label = labels_[at.to(direction_)];
    if (label.is_reached && !(offered < label.length)) {
      return false;
    }
    label = {std::move(offered), edge, true, label.state};
    return true;
  }

  // Checks that no edge improves a label, and that those of the tree give theirs exactly. Ties rise
  // along every edge, so the tree then has no cycle. Only the first few labels can have risen.
  template <class Poll>
  void certify(const LinkedGraph<T>& graph, const Changes& changes, std::size_t forgotten,
               Poll& poll) const {
    bool holds = true;
    auto check = [&](Index edge) {
      poll.tick();
      const auto& at = graph.edges[edge];
      const Index node = at.to(direction_);
      if (!reaches(at.from[direction_]) || is_detour(at)) {
        holds = holds && via(node) != edge;
        return;
      }
      const Length<T> offered = through(at);
      holds = holds && reaches(node) && !(offered < length(node)) &&
              (via(node) != edge || !(length(node) < offered));
    };
    for (std::size_t i = 0; i < changes.nodes.size(); ++i) {
      const Index node = changes.nodes[i];
      graph.for_each_edge(node, direction_, check);
      if (i < forgotten) {
        graph.for_each_edge(node, opposite(direction_), [&](Index edge) {
          if (labels_[graph.edges[edge].from[direction_]].state == State::unchanged) {
            check(edge);
          }
        });
      }
    }
    for (const Index edge : changes.new_edges) {
      if (graph.has_cost(edge)) {
        check(edge);
      }
    }
    require_certified(holds, "a repaired tree");
  }

  Index root_;
  Direction direction_;
  std::vector<Label> labels_;
  std::vector<Index> cut_;  // Nodes that are new, or have lost the edge from their parent.
  std::vector<Index> new_edges_;
};

}  // namespace negsssp::incremental
