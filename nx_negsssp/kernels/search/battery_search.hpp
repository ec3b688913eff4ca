// What a battery reaches: a certified search that costs what is in range.
//
// A label is the charge that has been used. An edge adds its cost, but leaves no less than `full`,
// and cannot be taken if it leaves more than `empty`. A lower label at a tail never gives a higher
// one at the head, and no edge lowers a label by more than its cost says. So Dijkstra's algorithm
// under an ordinary potential still settles each node once.
//
// Labels count half costs. That leaves the odd ones for a `full` that lies between two whole costs,
// as `Limits` in core/queries/battery.py explains.
#pragma once

#include "rules/certificate.hpp"
#include "rules/dijkstra.hpp"

namespace negsssp {

// The labels at which the battery is full and empty. A source is at zero, between the two.
template <class T>
struct BatteryLimits {
  T full;
  T empty;
};

// The nodes in range as a tree, breadth first. Its members are places in `nodes`.
struct BatteryRange {
  Buffer<Index> nodes;
  Buffer<Index> parents;  // `none` at a root
  Buffer<Index> edges;
  Buffer<Index> full;  // the members, other than roots, that are reached with a full battery
  // The edges that lead out of range, each with the member that it leaves.
  Buffer<Index> exits;
  Buffer<Index> exit_tails;
  Buffer<Word> exit_labels;  // the limbs of the label that each would give
  Word scanned = 0;
};

template <class T>
class BatterySearch {
 public:
  // The potential is feasible on all that any source will reach.
  BatterySearch(Rows graph, Column<T> costs, Column<T> potential)
      : graph_(graph),
        costs_{costs},
        potential_(potential),
        unreached_(costs.unreached()),
        words_(costs.width() * graph.nodes),
        labels_{words_.data(), costs.limbs},
        in_tree_(graph.nodes, false),
        heap_(graph.nodes) {
    for (Index v = 0; v < graph.nodes; ++v) {
      labels_.set(v, unreached_);
    }
  }

  BatteryRange search(Indices sources, const BatteryLimits<T>& limits, Monitor& monitor) {
    reset();
    for (const Index source : sources) {
      lower(source, labels_.number(0));
    }
    BatteryRange range;
    range.scanned = continue_dijkstra(graph_, costs_, potential_, labels_, heap_,
                                      WithinLimits{{}, *this, limits}, monitor);
    require_certified(certify(sources, limits, range, monitor), "a battery's range");
    return range;
  }

 private:
  struct InHalves {
    Column<T> whole;

    const Word* at(Index e) const { return whole.at(e); }
    T operator[](Index e) const { return whole[e] + whole[e]; }
  };

  // It lowers each label itself, since that may not be to the one that is offered.
  struct WithinLimits : DijkstraVisitor {
    BatterySearch& search;
    const BatteryLimits<T>& limits;

    Action on_relax(Index, Index, Index head, const T& label) {
      if (!(limits.empty < label)) {
        search.lower(head, std::max(label, limits.full));
      }
      return Action::skip;
    }
  };

  // A BatteryRange as a GrowingTree.
  struct RangeBuilder {
    BatteryRange& range;
    std::vector<bool>& in_tree;

    Index size() const { return count_of(range.nodes); }
    bool holds(Index v) const { return in_tree[v]; }
    void add(Index v, Index parent_place, Index edge) {
      in_tree[v] = true;
      range.nodes.push_back(v);
      range.parents.push_back(parent_place);
      range.edges.push_back(edge);
    }
  };

  void lower(Index v, const T& label) {
    if (labels_[v] == unreached_) {
      touched_.push_back(v);
    }
    if (label < labels_[v]) {
      labels_.set(v, label);
      heap_.lower(v, label - potential_[v] - potential_[v]);
    }
  }

  // It comes first in each search, so that one that was interrupted leaves no trace.
  void reset() {
    heap_.clear();
    for (const Index v : touched_) {
      labels_.set(v, unreached_);
      in_tree_[v] = false;
    }
    touched_.clear();
  }

  void add_exit(BatteryRange& range, Index tail_place, Index edge, const T& label) const {
    range.exits.push_back(edge);
    range.exit_tails.push_back(tail_place);
    range.exit_labels.resize(range.exits.size() * labels_.width());
    Column<T>{range.exit_labels.data(), labels_.limbs}.set(range.exits.size() - 1, label);
  }

  // Whether no edge that can be taken improves a label, and tight ones lead to every labelled node.
  // It does not trust the potential. It fills in the range.
  bool certify(Indices sources, const BatteryLimits<T>& limits, BatteryRange& range,
               Monitor& monitor) {
    auto follow_row = [&](Index at, auto follow) {
      const Index u = range.nodes[at];
      const T from = labels_[u];
      if (from == limits.full && range.parents[at] != none) {
        range.full.push_back(at);
      }
      for (Index e = graph_.begin(u); e < graph_.end(u); ++e) {
        const Index v = graph_.heads[e];
        const T offer = std::max<T>(from + costs_[e], limits.full);
        if (limits.empty < offer) {
          if (labels_[v] == unreached_) {
            add_exit(range, at, e, offer);
          }
        } else if (offer < labels_[v]) {
          return false;
        } else if (offer == labels_[v]) {
          follow(v, e);
        }
      }
      monitor.tick(graph_.degree(u) + 8);
      return true;
    };
    RangeBuilder builder{range, in_tree_};
    return check_labels(labels_, count_of(touched_), sources, builder, follow_row);
  }

  Rows graph_;
  InHalves costs_;
  Column<T> potential_;
  T unreached_;
  Buffer<Word> words_;
  Column<T> labels_;  // a view of words_
  std::vector<bool> in_tree_;
  Buffer<Index> touched_;  // the labelled nodes
  NodeHeap<T> heap_;
};

}  // namespace negsssp
