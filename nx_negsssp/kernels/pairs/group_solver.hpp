// Certified trees from a group of sources, given a feasible potential. They are the trees that
// exact costs give, however they were found.
//
// Lanes of floats come first, since twice as many fit a vector. Lanes of doubles take over where
// floats leave too many edges nearly tight. Dijkstra's algorithm in exact costs takes any source
// for which lanes are too narrow or too slow.
#pragma once

#include <functional>

#include "pairs/marked_paths.hpp"

namespace negsssp {

// A cost less the rise in potential along its edge, to within a few roundings. It is infinite if no
// double holds it.
template <class T>
void reduce_costs(Rows graph, Column<T> costs, Column<T> potential, double* reduced,
                  Monitor& monitor) {
  Buffer<Word> words(costs.limbs);
  const Column<T> exact{words.data(), costs.limbs};
  for (Index u = 0; u < graph.nodes; ++u) {
    const T from = potential[u];
    for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
      exact.set(0, from + costs[e] - potential[graph.heads[e]]);
      const Word top = words[exact.width() - 1];
      require_certified(top >= 0, "a potential");
      double value = static_cast<double>(top);
      for (std::size_t limb = exact.width() - 1; limb-- > 0;) {
        value = value * 0x1p32 + static_cast<std::uint32_t>(words[limb] >> 32);
        value = value * 0x1p32 + static_cast<std::uint32_t>(words[limb]);
      }
      reduced[e] = value;
    }
    monitor.tick(graph.degree(u) + 1);
  }
}

// What every search of one graph is given.
template <class T>
struct PairsProblem {
  Rows graph;
  Column<T> costs;
  Column<T> potential;
  const double* reduced;  // from `reduce_costs`
  double longest_path;    // No simple path has a greater reduced cost.
  double step;            // as for LaneSearch
  int vector_bits;        // the most to use
};

// How the trees were found.
struct PairsCounts {
  Word scanned = 0;  // edges, once for all lanes
  Word in_floats = 0;
  Word in_doubles = 0;
  Word in_exact_costs = 0;

  void operator+=(const PairsCounts& more) {
    scanned += more.scanned;
    in_floats += more.in_floats;
    in_doubles += more.in_doubles;
    in_exact_costs += more.in_exact_costs;
  }
};

// It serves one thread, and learns from each group how to search the next.
class GroupSolver {
 public:
  // It takes a source's place in the group, and its tree.
  using Take = std::function<void(Index, const SourceTree&)>;

  PairsCounts counts;

  virtual ~GroupSolver() = default;
  // If there are `targets`, a tree is right only on the way to those.
  virtual void solve(Indices sources, Indices targets, const Take& take, Monitor& monitor) = 0;
};

template <class T>
class GroupSolverOf final : public GroupSolver {
 public:
  explicit GroupSolverOf(const PairsProblem<T>& problem)
      : problem_(problem),
        lane_graph_{problem.graph, problem.reduced},
        marks_(lane_graph_),
        paths_(problem.graph, problem.costs),
        sums_(problem.graph.nodes) {
    floats_.suits = problem.longest_path < std::numeric_limits<float>::max() / 4;
    doubles_.suits = problem.longest_path < std::numeric_limits<double>::max() / 4;
  }

  void solve(Indices sources, Indices targets, const Take& take, Monitor& monitor) override {
    Group group{.sources = sources, .targets = targets, .take = take};
    while (group.done < count_of(sources)) {
      if (floats_.suits) {
        counts.in_floats += solve_in_lanes(floats_, group, monitor);
      } else if (doubles_.suits) {
        floats_.search.reset();
        counts.in_doubles += solve_in_lanes(doubles_, group, monitor);
      } else {
        solve_next_exactly(group, monitor);
      }
    }
  }

 private:
  struct Group {
    Indices sources;
    Indices targets;
    const Take& take;
    Index done = 0;

    Index next() const { return sources[done]; }
    void finish_next(const SourceTree& tree) { take(done++, tree); }
  };

  template <class Real>
  struct Precision {
    bool suits = true;
    // How far a label may be from its path's cost, as a share of it. It grows as paths prove
    // longer.
    double share = (sizeof(Real) == 4 ? 4 : 64) * std::numeric_limits<Real>::epsilon();
    std::optional<LaneSearch<Real>> search;
  };

  // Searches from as many of the group's next sources as there are lanes. Returns how many trees
  // came of those lanes.
  template <class Real>
  Word solve_in_lanes(Precision<Real>& precision, Group& group, Monitor& monitor) {
    if (!precision.search) {
      precision.search.emplace(lane_graph_, problem_.step, problem_.vector_bits, monitor);
    }
    LaneSearch<Real>& search = *precision.search;
    const Index lanes = std::min(search.lanes, count_of(group.sources) - group.done);
    const bool finished =
        search.run(group.sources.subspan(group.done, lanes), group.targets, monitor);
    counts.scanned += search.scanned;
    lane_scans_ += search.scanned;
    if (!finished) {
      for (Index lane = 0; lane < lanes; ++lane) {
        solve_next_exactly(group, monitor);
      }
      return 0;
    }
    const auto survey =
        search.loops.survey(search.labels.data(), search.touched.nodes(), search.radius);
    if (survey.greatest >= 2 / std::numeric_limits<Real>::epsilon()) {
      return finish_rounded(precision, survey, lanes, group, monitor);
    }
    require_certified(marks_.mark(search, Real{1}, monitor), "a row of distances");
    for (Index lane = 0; lane < lanes; ++lane) {
      const bool spans =
          paths_.follow_tight(marks_.of(lane), group.next(), survey.labelled[lane], monitor);
      const bool starts_at_zero = search.labels[group.next()].labels[lane] == 0;
      require_certified(starts_at_zero && spans, "a row of distances");
      group.finish_next(paths_.tree());
    }
    return lanes;
  }

  // Makes trees of lanes whose labels may have been rounded, and returns how many.
  template <class Real>
  Word finish_rounded(Precision<Real>& precision, const LaneSurvey<Real>& survey, Index lanes,
                      Group& group, Monitor& monitor) {
    const LaneSearch<Real>& search = *precision.search;
    auto mark = [&] { marks_.mark(search, static_cast<Real>(1 + 4 * precision.share), monitor); };
    mark();
    Word trees = 0;
    for (Index lane = 0; lane < lanes && precision.suits;) {
      if (!paths_.choose(marks_.of(lane), group.next(), monitor)) {
        solve_next_exactly(group, monitor);
        ++lane;
      } else if (paths_.tree().size() == survey.labelled[lane] &&
                 matches(search, lane, precision.share)) {
        group.finish_next(paths_.tree());
        ++lane;
        ++trees;
      } else {
        // Each edge of a path adds a rounding or two, so no greater share can be needed.
        const double enough =
            4 * (problem_.graph.nodes + 4.0) * std::numeric_limits<Real>::epsilon();
        require_certified(precision.share < enough, "a row of distances");
        precision.share *= 4;
        mark();
      }
      // Doubles would scan as much again, and judging an edge takes as long as three scans. The
      // share must stay far within the search's overshoot.
      floats_.suits &= 3 * paths_.judged <= lane_scans_ && floats_.share < 0x1p-14;
    }
    return trees;
  }

  template <class Real>
  bool matches(const LaneSearch<Real>& search, int lane, double share) {
    return paths_match_labels(paths_.tree(), problem_.reduced, search.labels.data(), lane, share,
                              sums_.data());
  }

  void solve_next_exactly(Group& group, Monitor& monitor) {
    counts.scanned += paths_.search_exactly(problem_.potential, group.next(), monitor);
    ++counts.in_exact_costs;
    group.finish_next(paths_.tree());
  }

  PairsProblem<T> problem_;
  LaneGraph lane_graph_;
  Precision<float> floats_;
  Precision<double> doubles_;
  Word lane_scans_ = 0;
  Marks marks_;
  MarkedPaths<T> paths_;
  Buffer<double> sums_;
};

}  // namespace negsssp
