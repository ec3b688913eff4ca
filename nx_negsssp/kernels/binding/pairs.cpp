// Binds the search from many sources at once.
#include <nanobind/stl/optional.h>

#include "pairs/answers.hpp"
#include "pairs/light_edges.hpp"
#include "pairs/many_sources.hpp"
#include "python/records.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;

// A pool of solvers, which keeps its arrays alive.
class BoundManySources {
 public:
  BoundManySources(const GraphArrays& graph, InNumbers costs, InNumbers potential,
                   In<double> reduced, double longest_path, double step, int vector_bits)
      : graph_(graph), costs_(costs), potential_(potential), reduced_(reduced) {
    const Rows rows = graph.rows();
    require_length(rows.edges(), costs, reduced);
    require_length(rows.nodes, potential);
    require_same_width(costs, potential);
    with_width(costs.shape(1), [&]<class T>(T*) {
      const PairsProblem<T> problem{.graph = rows,
                                    .costs = column_of<T>(costs),
                                    .potential = column_of<T>(potential),
                                    .reduced = reduced.data(),
                                    .longest_path = longest_path,
                                    .step = step,
                                    .vector_bits = vector_bits};
      pool_.emplace(rows, [problem] { return std::make_unique<GroupSolverOf<T>>(problem); });
    });
  }

  PairsCounts fill(In<Index> sources, In<Index> targets, In<double> weights, In<Index> rows,
                   In<Index> columns, OutMatrix<double> distances,
                   std::optional<OutMatrix<Index>> parents) {
    const Index nodes = graph_.rows().nodes;
    require_length(reduced_.size(), weights);
    require_length(sources.size(), rows);
    require_indices(span_of(rows), distances.shape(0));
    require_fit(distances.shape(1) == columns.size());
    require_fit(!parents || parents->size() == distances.size());
    require_fit(
        std::ranges::all_of(span_of(columns), [=](Index v) { return v >= none && v < nodes; }));
    const MatrixOut out{.rows = rows.data(),
                        .columns = span_of(columns),
                        .distances = distances.data(),
                        .parents = parents ? parents->data() : nullptr};
    return solve(sources, targets,
                 [&](Monitor& monitor) { return RowWriter(nodes, weights.data(), out, monitor); });
  }

  nb::tuple forests(In<Index> sources, In<Index> targets) {
    const Index nodes = graph_.rows().nodes;
    std::vector<ReachedForest> found(sources.size());
    auto keep = [&](Index place, const SourceTree& tree) {
      found[place] = reached_forest(tree, nodes);
    };
    const PairsCounts counts = solve(sources, targets, [&](Monitor&) { return keep; });
    nb::list arrays;
    for (ReachedForest& forest : found) {
      arrays.append(to_tuple(forest.nodes, forest.order, forest.parent, forest.via));
    }
    return nb::make_tuple(arrays, counts);
  }

 private:
  PairsCounts solve(In<Index> sources, In<Index> targets,
                    const SolverPool::TakeFactory& make_take) {
    require_indices(span_of(sources), graph_.rows().nodes);
    require_indices(span_of(targets), graph_.rows().nodes);
    auto run = [&](Monitor& monitor) {
      return pool_->solve(span_of(sources), span_of(targets), make_take, monitor);
    };
    return released(run, costs_.shape(1));
  }

  GraphArrays graph_;
  InNumbers costs_;
  InNumbers potential_;
  In<double> reduced_;
  std::optional<SolverPool> pool_;
};

}  // namespace

void bind_pairs(nb::module_& module) {
  module.attr("GROUP_SIZE") = most_lanes;
  module.attr("WIDEST_VECTOR") = widest_vector();

  nb::class_<PairsCounts>(module, "PairsCounts")
      .def_ro("scanned", &PairsCounts::scanned)
      .def_ro("in_floats", &PairsCounts::in_floats)
      .def_ro("in_doubles", &PairsCounts::in_doubles)
      .def_ro("in_exact_costs", &PairsCounts::in_exact_costs);

  nb::class_<BoundManySources>(module, "ManySources")
      .def(nb::init<const GraphArrays&, InNumbers, InNumbers, In<double>, double, double, int>(),
           "graph"_a, "costs"_a, "potential"_a, "reduced"_a, nb::kw_only(), "longest_path"_a,
           "step"_a, "vector_bits"_a)
      .def("fill", &BoundManySources::fill, "sources"_a, "targets"_a, "weights"_a, nb::kw_only(),
           "rows"_a, "columns"_a, "distances"_a.noconvert(), "parents"_a.noconvert().none())
      .def("forests", &BoundManySources::forests);

  module.def("reduce_costs", [](const GraphArrays& graph, InNumbers costs, InNumbers potential,
                                Out<double> reduced) {
    const Rows rows = graph.rows();
    require_length(rows.edges(), costs, reduced);
    require_length(rows.nodes, potential);
    require_same_width(costs, potential);
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      reduce_costs(rows, column_of<T>(costs), column_of<T>(potential), reduced.data(), monitor);
    });
  });

  module.def("order_by_nearness", [](const GraphArrays& graph, In<Index> sources) {
    const Rows rows = graph.rows();
    require_indices(span_of(sources), rows.nodes);
    return to_numpy(released(
        [&](Monitor& monitor) { return order_by_nearness(rows, span_of(sources), monitor); }));
  });

  module.def("light_edges", [](const GraphArrays& graph, In<double> costs, Index hands) {
    const Rows rows = graph.rows();
    require_length(rows.edges(), costs);
    require_fit(hands > 0);
    return to_tuple(released(
        [&](Monitor& monitor) { return light_edges(rows, costs.data(), hands, monitor); }));
  });
}

}  // namespace negsssp
