// Binds the ranking of simple paths.
#include "python/arrays.hpp"
#include "ranking/parallel_edges.hpp"
#include "ranking/ranked_paths.hpp"

namespace negsssp {
namespace {

// A ranking in progress, which keeps its arrays alive.
struct BoundRanking {
  In<Index> offsets;
  In<Index> heads;
  InNumbers costs;
  InNumbers distances;
  std::unique_ptr<PathSource> paths;
};

}  // namespace

void bind_ranking(nb::module_& module) {
  nb::class_<BoundRanking>(module, "PathRanking")
      .def_prop_ro("scanned", [](BoundRanking& ranking) { return ranking.paths->scanned(); })
      .def("next", [](BoundRanking& ranking) {
        auto run = [&](Monitor& monitor) { return ranking.paths->next(monitor); };
        return to_numpy(released(run, ranking.costs.shape(1)));
      });

  // `distances`, `order` and `parent` are those of a certified solve on the reversed graph.
  module.def(
      "rank_paths", [](In<Index> offsets, In<Index> heads, InNumbers costs, InNumbers distances,
                       In<Index> order, In<Index> parent, Index source) {
        BoundRanking ranking{offsets, heads, costs, distances, {}};
        released_for(costs, [&]<class T>(T*, Monitor& monitor) {
          const ReverseSolve<T> solve{column_of<T>(distances), span_of(order), parent.data()};
          ranking.paths = std::make_unique<RankedPaths<T>>(
              rows_of(offsets, heads), column_of<T>(costs), solve, source, monitor);
        });
        return ranking;
      });

  module.def("lightest_parallel_edges", [](In<Index> offsets, In<Index> heads, InNumbers costs) {
    return to_tuple(released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return lightest_parallel_edges(rows_of(offsets, heads), column_of<T>(costs), monitor);
    }));
  });
}

}  // namespace negsssp
