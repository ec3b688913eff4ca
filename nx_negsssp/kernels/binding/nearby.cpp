// Binds the searches near their sources, on a graph in arrays.
#include "search/nearby.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "python/records.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;

// A graph with its costs, which keeps their arrays alive. It never changes, so threads can share
// it.
struct NearbyGraph {
  GraphArrays arrays;
  InNumbers costs;  // It has no rows if they are made from the floats.
  std::optional<In<double>> floats;
  Tolerance tolerance;
  Word unit;

  NearbyGraph(const GraphArrays& arrays_, InNumbers costs_, std::optional<In<double>> floats_,
              Tolerance tolerance_, Word unit_)
      : arrays(arrays_), costs(costs_), floats(floats_), tolerance(tolerance_), unit(unit_) {
    require_fit(arrays.heads.size() == (floats ? floats->size() : costs.shape(0)));
  }

  template <class T, class Array>
  GraphWithPotential<Rows, CostsOnDemand<T>, T> under(const Array& potential) const {
    const Rows rows = arrays.rows();
    require_length(rows.nodes, potential);
    require_same_width(costs, potential);
    return {rows,
            {column_of<T>(costs), floats ? floats->data() : nullptr, tolerance, unit},
            column_of<T>(potential)};
  }
};

// The working memory of one search at a time, for costs of one limb or two.
class NearbySearch {
 public:
  NearbySearch(Index nodes, Word limbs) : nodes_(nodes), limbs_(limbs), one_(nodes), two_(nodes) {
    require_fit(limbs == 1 || limbs == 2);
  }

  // Runs work(T*, tree, monitor) without the GIL.
  template <class Work>
  auto run(const NearbyGraph& graph, Work work) {
    require_fit(graph.arrays.rows().nodes == nodes_ && graph.costs.shape(1) == limbs_);
    return released([&](Monitor& monitor) {
      return limbs_ == 1 ? work(static_cast<Word*>(nullptr), one_, monitor)
                         : work(static_cast<TwoWords*>(nullptr), two_, monitor);
    });
  }

  Word take_scanned() { return std::exchange(one_.scanned, 0) + std::exchange(two_.scanned, 0); }

 private:
  Index nodes_;
  std::size_t limbs_;
  LocalTree<Word> one_;
  LocalTree<TwoWords> two_;
};

// Returns the nodes and the edges of the path. Both are empty if the target is not reached.
nb::object path_nearby(NearbySearch& self, const NearbyGraph& graph, InNumbers potential,
                       In<Index> sources, Index target, bool may_give_up) {
  std::vector<Index> nodes;
  Buffer<Index> edges;
  const bool found = self.run(graph, [&]<class T>(T*, LocalTree<T>& tree, Monitor& monitor) {
    const auto problem = graph.under<T>(potential);
    require_indices(span_of(sources), problem.graph.nodes);
    checked_index(target, problem.graph.nodes);
    WhileNear<T> while_near(problem.graph, span_of(sources), target, problem.graph.edges() / 128,
                            tree, monitor);
    auto go_on = [&](Index u) { return !may_give_up || while_near(u); };
    if (!tree.search(problem, span_of(sources), target, tree.unreached, go_on, monitor)) {
      return false;
    }
    if (tree.place(target) != none) {
      edges = tree.edges_to(target);
      nodes.push_back(edges.empty() ? target : problem.graph.tail(edges[0]));
      for (const Index e : edges) {
        nodes.push_back(problem.graph.heads[e]);
      }
    }
    return true;
  });
  return found ? nb::object(nb::make_tuple(nodes, to_numpy(std::move(edges)))) : nb::none();
}

// Returns the graph among the nodes whose keys are within the radius with those nodes, and how many
// of them are roots. The roots come first.
nb::object ball_nearby(NearbySearch& self, const NearbyGraph& graph, InNumbers potential,
                       In<Index> sources, InNumbers radius, Word budget) {
  Subgraph part;
  Buffer<Index> nodes;
  Index roots = 0;
  require_length(1, radius);
  require_same_width(potential, radius);
  const bool found = self.run(graph, [&]<class T>(T*, LocalTree<T>& tree, Monitor& monitor) {
    const auto problem = graph.under<T>(potential);
    require_indices(span_of(sources), problem.graph.nodes);
    WhileNear<T> while_near(problem.graph, span_of(sources), none, budget, tree, monitor);
    if (!tree.search(problem, span_of(sources), none, column_of<T>(radius)[0], while_near,
                     monitor)) {
      return false;
    }
    part = edges_among(problem.graph, tree, monitor);
    for (const Step step : tree.steps) {
      nodes.push_back(step.node);
      roots += step.before == none;
    }
    return true;
  });
  if (!found) {
    return nb::none();
  }
  return nb::make_tuple(to_tuple(part.offsets, part.heads, part.edges, nodes), roots);
}

bool rows_hold_nearby(NearbySearch& self, const NearbyGraph& graph, InNumbers potential,
                      In<Index> rows) {
  return self.run(graph, [&]<class T>(T*, LocalTree<T>& tree, Monitor& monitor) {
    const auto problem = graph.under<T>(potential);
    require_indices(span_of(rows), problem.graph.nodes);
    return std::ranges::all_of(span_of(rows), [&](Index u) {
      tree.scanned += problem.graph.degree(u);
      monitor.tick(problem.graph.degree(u) + 1);
      return row_is_feasible(problem.graph, problem.costs, problem.potential, u);
    });
  });
}

// Returns whether it finished, and the edges of the negative cycle that it met, if any.
nb::tuple repair_nearby(NearbySearch& self, const NearbyGraph& graph, OutNumbers potential,
                        In<Index> stale_rows) {
  RowRepair repair = self.run(graph, [&]<class T>(T*, LocalTree<T>& tree, Monitor& monitor) {
    const auto problem = graph.under<T>(potential);
    require_indices(span_of(stale_rows), problem.graph.nodes);
    const Word budget = problem.graph.edges() / 4 + 1024;
    return repair_rows(problem, span_of(stale_rows), budget, tree, monitor);
  });
  return nb::make_tuple(repair.finished, to_numpy(std::move(repair.cycle)));
}

}  // namespace

void bind_nearby(nb::module_& module) {
  nb::class_<NearbyGraph>(module, "NearbyGraph")
      .def(nb::init<const GraphArrays&, InNumbers, std::optional<In<double>>, Tolerance, Word>(),
           "graph"_a, "costs"_a, "floats"_a.none(), "slack"_a, "unit"_a);
  nb::class_<NearbySearch>(module, "NearbySearch")
      .def(nb::init<Index, Word>(), "num_nodes"_a, "limbs"_a)
      .def("path", path_nearby, "graph"_a, "potential"_a, "sources"_a, "target"_a, "may_give_up"_a)
      .def("ball", ball_nearby, "graph"_a, "potential"_a, "sources"_a, "radius"_a, "budget"_a)
      .def("rows_hold", rows_hold_nearby)
      .def("repair", repair_nearby)
      .def("take_scanned", &NearbySearch::take_scanned);
}

}  // namespace negsssp
