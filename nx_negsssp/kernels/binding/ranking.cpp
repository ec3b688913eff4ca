// Binds the ranking of simple paths.
#include "python/records.hpp"
#include "ranking/limited_paths.hpp"
#include "ranking/parallel_edges.hpp"
#include "ranking/ranked_paths.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;

// A ranking in progress, which keeps its arrays alive.
struct BoundRanking {
  std::vector<In<Index>> indices;
  std::vector<InNumbers> numbers;
  std::unique_ptr<PathSource> paths = nullptr;
};

BoundRanking rank_limited_paths(const GraphArrays& graph, const GraphArrays& back,
                                In<Index> back_edges, InNumbers costs, Index source, Index target,
                                Index max_edges, In<Index> after, Word max_entries,
                                Word batch_edges) {
  const TwoWayGraph both{.out = graph.rows(), .back = back.rows(), .back_edges = back_edges.data()};
  require_length(graph.offsets.size(), back.offsets);
  require_length(graph.heads.size(), back.heads, back_edges, costs);
  require_indices(span_of(after), graph.heads.size());
  require_fit(source != target && 0 < max_edges && max_edges < both.out.nodes);
  const PathQuery query{.source = checked_index(source, both.out.nodes),
                        .target = checked_index(target, both.out.nodes),
                        .max_edges = max_edges,
                        .max_entries = max_entries,
                        .batch_edges = batch_edges};
  BoundRanking ranking{{graph.offsets, graph.heads, back.offsets, back.heads, back_edges}, {costs}};
  released_for(costs, [&]<class T>(T*, Monitor& monitor) {
    ranking.paths = std::make_unique<LimitedPaths<T>>(both, column_of<T>(costs), query,
                                                      span_of(after), monitor);
  });
  return ranking;
}

}  // namespace

void bind_ranking(nb::module_& module) {
  nb::class_<BoundRanking>(module, "PathRanking")
      .def_prop_ro("scanned", [](BoundRanking& ranking) { return ranking.paths->scanned(); })
      .def("next", [](BoundRanking& ranking) {
        auto run = [&](Monitor& monitor) { return ranking.paths->next(monitor); };
        return to_numpy(released(run, ranking.numbers[0].shape(1)));
      });

  // `distances`, `order` and `parent` are those of a certified solve on the reversed graph.
  module.def(
      "rank_paths", [](In<Index> offsets, In<Index> heads, InNumbers costs, InNumbers distances,
                       In<Index> order, In<Index> parent, Index source) {
        BoundRanking ranking{{offsets, heads}, {costs, distances}};
        released_for(costs, [&]<class T>(T*, Monitor& monitor) {
          const ReverseSolve<T> solve{column_of<T>(distances), span_of(order), parent.data()};
          ranking.paths = std::make_unique<RankedPaths<T>>(
              rows_of(offsets, heads), column_of<T>(costs), solve, source, monitor);
        });
        return ranking;
      });

  module.def("rank_limited_paths", rank_limited_paths, "graph"_a, "back"_a, "back_edges"_a,
             "costs"_a, nb::kw_only(), "source"_a, "target"_a, "max_edges"_a, "after"_a,
             "max_entries"_a, "batch_edges"_a);

  module.def("lightest_parallel_edges", [](In<Index> offsets, In<Index> heads, InNumbers costs) {
    return to_tuple(released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return lightest_parallel_edges(rows_of(offsets, heads), column_of<T>(costs), monitor);
    }));
  });
}

}  // namespace negsssp
