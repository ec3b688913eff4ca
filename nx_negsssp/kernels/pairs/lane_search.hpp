// One search in rounded costs from a group of sources, each in a lane of its own. Nothing that it
// finds is trusted: marked_paths.hpp turns it into certified paths.
//
// It is delta-stepping with two piles. A node is due if a label has fallen since its last scan.
// Those whose key is below a threshold are scanned first in, first out, and the rest wait for it to
// rise. After the first, a search costs only as much as it touches.
//
// A node's key is at first its least label, so that all lanes move as one front and each scan
// serves most of them. Sources that lie far apart would then correct each other again and again. So
// once a search has scanned too much, a key counts only the labels that fell.
#pragma once

#include <cmath>

#include "pairs/lanes.hpp"

namespace negsssp {

// A list of distinct nodes, to which one is added without a branch.
class Pile {
 public:
  explicit Pile(Index nodes) : nodes_(nodes + std::size_t{1}) {}

  Indices nodes() const { return {nodes_.data(), size_}; }
  std::size_t size() const { return size_; }
  void clear() { size_ = 0; }
  void add_if(bool wanted, Index node) {
    nodes_[size_] = node;
    size_ += wanted;
  }

 private:
  Buffer<Index> nodes_;
  std::size_t size_ = 0;
};

template <class Real>
class LaneSearch {
 public:
  static constexpr int lanes = Lanes<Real>::count;
  // The radius lies this far beyond the last target, which is far more than any rounding.
  static constexpr Real overshoot = 1 + Real{1} / 256;

  const LaneLoops<Real> loops;
  Buffer<Lanes<Real>> labels;
  Pile touched;      // the nodes that have a label
  Real radius = 0;   // Labels up to this are final.
  Word scanned = 0;  // edges, by the last search

  // `step` is how far the threshold rises at a time. It only affects the time.
  LaneSearch(LaneGraph graph, double step, int vector_bits, Monitor& monitor)
      : loops(lane_loops<Real>(vector_bits)),
        labels(graph.rows.nodes),
        touched(graph.rows.nodes),
        graph_(graph),
        step_(step),
        states_(graph.rows.nodes),
        near_(graph.rows.nodes),
        scanning_(graph.rows.nodes),
        far_(graph.rows.nodes) {
    Index most_edges = 0;
    for (Index v = 0; v < graph.rows.nodes; ++v) {
      forget(v);
      most_edges = std::max(most_edges, graph.rows.degree(v));
      monitor.tick(8);
    }
    lowered_.resize(std::size_t{batch} + most_edges);
  }

  // Searches until the `targets` are final in every lane, or without any until all nodes are. It
  // gives up, with false, once a search from each source in turn would have been quicker.
  bool run(Indices sources, Indices targets, Monitor& monitor) {
    start(sources, monitor);
    Word reached_edges = 0;
    std::size_t counted = 0;
    double step = step_;
    Real farthest_target = 0;
    for (std::size_t settled = 0;;) {
      const Word before = scanned;
      while (near_.size()) {
        scan_near(monitor);
        for (; counted < touched.size(); ++counted) {
          reached_edges += graph_.rows.degree(touched.nodes()[counted]) + 1;
        }
        if (scanned > 8 * reached_edges) {
          key_from_ = KeyFrom::fallen_labels;
        }
        if (scanned > 3 * lanes * reached_edges) {
          return false;
        }
      }
      const Real least = least_far();
      if (least == infinity) {
        radius = std::numeric_limits<Real>::max();
        return true;
      }
      for (; settled < targets.size(); ++settled) {
        const Real farthest = std::ranges::max(labels[targets[settled]].labels);
        if (!(farthest * overshoot < least)) {
          break;
        }
        farthest_target = std::max(farthest_target, farthest);
      }
      if (settled == targets.size() && settled > 0) {
        radius = farthest_target * overshoot;
        return true;
      }
      // Longer steps keep the passes over the far pile from costing more than the scans.
      step = scanned - before < std::ssize(far_) ? 2 * step : std::max(step_, step / 2);
      raise_threshold(least + step);
      monitor.tick(std::ssize(far_));
    }
  }

 private:
  static constexpr Real infinity = std::numeric_limits<Real>::infinity();

  static constexpr Index batch = 64;  // edges

  struct State {
    Real due;  // its least key since its last scan, or infinity
    Flag is_touched;
    Flag is_near;
    Flag is_far;
  };

  void forget(Index v) {
    std::ranges::fill(labels[v].labels, infinity);
    states_[v] = {.due = infinity, .is_touched = false, .is_near = false, .is_far = false};
  }

  // Spare lanes repeat the sources.
  void start(Indices sources, Monitor& monitor) {
    for (const Index v : touched.nodes()) {
      forget(v);
      monitor.tick(8);
    }
    touched.clear();
    near_.clear();
    far_.clear();
    scanned = 0;
    threshold_ = 0;
    key_from_ = KeyFrom::all_labels;
    for (int lane = 0; lane < lanes; ++lane) {
      const Index source = sources[lane % sources.size()];
      labels[source].labels[lane] = 0;
      note({source, 0});
    }
  }

  void note(Lowered<Real> lowered) {
    State& state = states_[lowered.node];
    const bool is_near = lowered.key <= threshold_;
    state.due = std::min(state.due, lowered.key);
    touched.add_if(!state.is_touched, lowered.node);
    near_.add_if(is_near & !state.is_near, lowered.node);
    far_.add_if(!is_near & !state.is_far, lowered.node);
    state.is_touched = true;
    state.is_near |= is_near;
    state.is_far |= !is_near;
  }

  // Scans the nodes that are in the near pile, and leaves there those that this makes due.
  void scan_near(Monitor& monitor) {
    std::swap(near_, scanning_);
    near_.clear();
    const Indices nodes = scanning_.nodes();
    for (std::size_t next = 0; next < nodes.size();) {
      // Several are scanned before any is noted, so that the processor need not wait for each.
      Lowered<Real>* end = lowered_.data();
      Word work = 0;
      for (; next < nodes.size() && work < batch; ++next) {
        const Index u = nodes[next];
        states_[u].due = infinity;
        states_[u].is_near = false;
        end = loops.relax(graph_, u, labels.data(), key_from_, end);
        work += graph_.rows.degree(u) + 1;
      }
      for (const Lowered<Real>* each = lowered_.data(); each < end; ++each) {
        note(*each);
      }
      scanned += work;
      monitor.tick(work);
    }
  }

  Real least_far() const {
    Real least = infinity;
    for (const Index v : far_.nodes()) {
      least = std::min(least, states_[v].due);
    }
    return least;
  }

  void raise_threshold(double threshold) {
    threshold_ = static_cast<Real>(std::min<double>(threshold, std::numeric_limits<Real>::max()));
    std::swap(far_, scanning_);
    far_.clear();
    for (const Index v : scanning_.nodes()) {
      State& state = states_[v];
      state.is_near = state.due <= threshold_;
      state.is_far = !state.is_near & (state.due < infinity);
      near_.add_if(state.is_near, v);
      far_.add_if(state.is_far, v);
    }
  }

  LaneGraph graph_;
  double step_;
  Real threshold_ = 0;
  KeyFrom key_from_ = KeyFrom::all_labels;
  Buffer<State> states_;
  Pile near_;
  Pile scanning_;
  Pile far_;
  Buffer<Lowered<Real>> lowered_;
};

}  // namespace negsssp
