// From one lane's marks to the certified tree that exact costs give.
//
// Say that the tree's path to each node costs what the lane's label says, to within a share t. An
// edge that is not marked loses to its head's label by a share of 4 t, and so loses in exact costs
// too. What is left to certify is the marked edges. Mostly they are a tree, and there is no choice.
// Where they are more, the exact rules choose among them. If the labels are small enough to be
// exact then t is zero, and the marked edges are the tight ones.
#pragma once

#include <optional>

#include "certificate/forest.hpp"
#include "pairs/marks.hpp"
#include "pairs/source_tree.hpp"
#include "rules/certificate.hpp"
#include "rules/dijkstra.hpp"

namespace negsssp {

template <class T>
class MarkedPaths {
 public:
  // The marked edges that exact costs have had to judge, in all.
  Word judged = 0;

  MarkedPaths(Rows graph, Column<T> costs) : graph_(graph), costs_(costs), tree_(graph.nodes) {
    Index most_edges = 0;
    for (Index u = 0; u < graph.nodes; ++u) {
      most_edges = std::max(most_edges, graph.degree(u));
    }
    edges_.resize(std::size_t{batch} + most_edges + LaneMarks::spare_room);
    tail_places_.resize(edges_.size());
  }

  const SourceTree& tree() const { return tree_; }

  // Grows the tree of marks that are all known to be tight. Returns whether it comes to hold all
  // that are `labelled`.
  bool follow_tight(LaneMarks marks, Index source, Index labelled, Monitor& monitor) {
    auto spans = [&](Word) { return tree_.size() == labelled; };
    return !follow(marks, source, every_edge, spans, monitor);
  }

  // Grows the tree that exact costs choose among the marked edges. It gives up, with false, where
  // Dijkstra's algorithm on the whole graph would be quicker.
  bool choose(LaneMarks marks, Index source, Monitor& monitor) {
    auto has_choice = [](Word repeats) { return repeats > 0; };
    if (!last_had_choice_ && follow(marks, source, every_edge, has_choice, monitor)) {
      return true;
    }
    const Word before = judged;
    const Labelling labelling = find_exact_labels(marks, source, monitor);
    last_had_choice_ = judged - before >= tree_.size();
    if (labelling != Labelling::corrected) {
      return labelling == Labelling::right_at_once;
    }
    const Column<T> labels = exact_labels();
    const Index labelled = tree_.size();
    bool sound = labels[source] == labels.number(0);
    auto is_tight = [&, labels, costs = costs_](Index tail_place, Index e, Index v) {
      const ComparedEdge<T> compared{e, v, labels[tree_.node_at(tail_place)] + costs[e], labels[v]};
      sound &= !compared.improves();
      return compared.tight();
    };
    follow(marks, source, is_tight, [](Word) { return false; }, monitor);
    require_certified(sound && tree_.size() == labelled, "a row of distances");
    return true;
  }

  // Grows the tree without marks, by Dijkstra's algorithm in exact costs. Returns the edges
  // scanned.
  Word search_exactly(Column<T> potential, Index source, Monitor& monitor) {
    const Column<T> labels = exact_labels();
    start_labels(labels, graph_.nodes, {&source, 1}, monitor);
    if (!heap_) {
      heap_.emplace(graph_.nodes);
    }
    const Word scanned = dijkstra(graph_, costs_, potential, labels, *heap_, monitor);
    const T unreached = labels.unreached();
    Index labelled = 0;
    for (Index v = 0; v < graph_.nodes; ++v) {
      labelled += labels[v] < unreached;
    }
    auto follow_row = [&](Index place, auto follow_edge) {
      const Index u = tree_.node_at(place);
      monitor.tick(graph_.degree(u) + 4);
      return check_row(graph_, costs_, labels, u, [&](const ComparedEdge<T>& compared) {
        if (compared.tight()) {
          follow_edge(compared.head, compared.edge);
        }
      });
    };
    tree_.clear();
    require_certified(check_labels(labels, labelled, {&source, 1}, tree_, follow_row),
                      "a row of distances");
    return scanned;
  }

 private:
  // The marked edges are listed about so many at a time, and then followed.
  static constexpr Index batch = 512;

  enum class Labelling { right_at_once, corrected, unfinished };

  static constexpr auto every_edge = [](Index, Index, Index) { return true; };

  // Grows the tree along the marks that `joins` accepts, in the order of `check_labels`: breadth
  // first, and then as the edges are listed. After each batch, stops(the edges in it that led to a
  // node of the tree) may end it. Returns whether it ran its course.
  template <class Joins, class Stops>
  bool follow(const LaneMarks marks, Index source, Joins joins, Stops stops, Monitor& monitor) {
    Index* const edges = edges_.data();
    Index* const tail_places = tail_places_.data();
    tree_.clear();
    tree_.add(source, none, none);
    for (Index place = 0; place < tree_.size();) {
      const auto steps = tree_.steps();
      const Index first = place;
      Word count = 0;
      for (; place < count_of(steps) && count < batch; ++place) {
        count = marks.append(steps[place].node, place, edges, tail_places, count);
      }
      if (stops(tree_.add_heads(Indices(edges, count), tail_places, graph_.heads, joins))) {
        return false;
      }
      monitor.tick(count + place - first);
    }
    return true;
  }

  // Grows the tree breadth first along every mark, with exact labels, and corrects those first in,
  // first out. If none needs it, that one pass has been the certificate.
  Labelling find_exact_labels(const LaneMarks marks, Index source, Monitor& monitor) {
    const Column<T> labels = exact_labels();
    const Column<T> costs = costs_;
    const Index* const heads = graph_.heads;
    Index* const edges = edges_.data();
    Index* const tail_places = tail_places_.data();
    const Word limit = judged + 2 * (Word{graph_.edges()} + 8 * Word{graph_.nodes});
    is_due_.resize(graph_.nodes, false);
    tree_.clear();
    tree_.add(source, none, none);
    labels.set(source, labels.number(0));
    due_.assign(1, 0);
    Labelling labelling = Labelling::right_at_once;
    for (std::size_t next = 0; next < due_.size();) {
      const std::size_t first = next;
      Word count = 0;
      for (; next < due_.size() && count < batch; ++next) {
        const Index place = due_[next];
        is_due_[place] = false;
        if (judged <= limit) {
          count = marks.append(tree_.node_at(place), place, edges, tail_places, count);
        }
      }
      for (Word i = 0; i < count; ++i) {
        const Index v = heads[edges[i]];
        const T offer = labels[tree_.node_at(tail_places[i])] + costs[edges[i]];
        if (!tree_.holds(v)) {
          tree_.add(v, tail_places[i], edges[i]);
        } else if (offer < labels[v]) {
          labelling = Labelling::corrected;
        } else {
          continue;
        }
        labels.set(v, offer);
        if (!std::exchange(is_due_[tree_.place_of(v)], true)) {
          due_.push_back(tree_.place_of(v));
        }
      }
      judged += count;
      monitor.tick(count + static_cast<Word>(next - first));
    }
    return judged <= limit ? labelling : Labelling::unfinished;
  }

  Column<T> exact_labels() {
    label_words_.resize(graph_.nodes * costs_.limbs);
    return {label_words_.data(), costs_.limbs};
  }

  Rows graph_;
  Column<T> costs_;
  SourceTree tree_;
  Buffer<Index> edges_;
  Buffer<Index> tail_places_;
  bool last_had_choice_ =
      false;  // The next source is near the last, and will most likely have one.
  // These are made only once exact costs are needed.
  Buffer<Word> label_words_;
  Buffer<Index> due_;  // places
  Buffer<Flag> is_due_;
  std::optional<NodeHeap<T>> heap_;
};

// Whether the path to each node of the tree costs what its label in one lane says, to within a
// `share` of that. `sums` is scratch space, with room for each node.
template <class Real>
bool paths_match_labels(const SourceTree& tree, const double* costs, const Lanes<Real>* labels,
                        int lane, double share, double* sums) {
  share -= (tree.depth() + 4) * std::numeric_limits<double>::epsilon();  // for the sums here
  const auto steps = tree.steps();
  bool match = share >= 0 && labels[steps[0].node].labels[lane] == 0;
  sums[0] = 0;
  for (std::size_t place = 1; place < steps.size(); ++place) {
    const SourceTree::Step step = steps[place];
    const double sum = sums[step.parent] + costs[step.edge];
    const double label = labels[step.node].labels[lane];
    sums[place] = sum;
    match &= std::fabs(sum - label) <= share * label;
  }
  return match;
}

}  // namespace negsssp
