// Binds the searches that count edges: walks and cycles of at most so many.
#include "arrays.hpp"
#include "hops/lightest_cycles.hpp"

namespace negsssp {
namespace {

// A search for cycles in progress, which keeps its arrays alive.
struct BoundCycles {
  In<Index> offsets;
  In<Index> heads;
  In<Index> back_offsets;
  In<Index> back_heads;
  In<Index> back_edges;
  In<Index> ids;
  InNumbers weights;
  InNumbers costs;
  std::unique_ptr<CycleSource> source;

  template <class T>
  void start(Index max_edges, Index through, Word max_entries, Monitor& monitor) {
    const TwoWayGraph graph{rows_of(offsets, heads), rows_of(back_offsets, back_heads),
                            back_edges.data()};
    source = std::make_unique<LightestCycles<T>>(graph, ids.data(), column_of<T>(weights),
                                                 column_of<T>(costs), max_edges, through,
                                                 max_entries, monitor);
  }
};

}  // namespace

void bind_hops(nb::module_& module) {
  // Returns (edges read, parents, edges), and lowers the labels in place.
  module.def("extend_walks", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                                OutNumbers labels, In<Index> sources, Word rounds, Word max_steps) {
    Steps steps;
    const Word scanned = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return extend_walks(rows_of(offsets, heads), column_of<T>(costs), column_of<T>(labels),
                          Buffer<Index>(sources.data(), sources.data() + sources.size()), rounds,
                          &steps, max_steps, monitor);
    });
    return nb::make_tuple(scanned, to_numpy(std::move(steps.parents)),
                          to_numpy(std::move(steps.edges)));
  });

  module.def(
      "certify_walks", [](In<Index> offsets, In<Index> heads, InNumbers costs, In<Index> sources,
                          In<Index> parents, In<Index> edges, Word rounds) {
        return released_for(costs, [&]<class T>(T*, Monitor& monitor) {
          return certify_walks(rows_of(offsets, heads), column_of<T>(costs), span_of(sources),
                               span_of(parents), span_of(edges), rounds, monitor);
        });
      });

  nb::class_<BoundCycles>(module, "CycleSearch").def("next", [](BoundCycles& search, Index count) {
    auto run = [&](Monitor& monitor) { return search.source->next(count, monitor); };
    CycleBatch batch = released(run, search.weights.shape(1));
    return to_tuple(batch.edges, batch.lengths);
  });

  // The numbers have two limbs or more: a version for one would not repay its compile time.
  module.def("search_cycles",
             [](In<Index> offsets, In<Index> heads, In<Index> back_offsets, In<Index> back_heads,
                In<Index> back_edges, In<Index> ids, InNumbers weights, InNumbers costs,
                Index max_edges, Index through, Word max_entries) {
               BoundCycles search{offsets, heads,   back_offsets, back_heads, back_edges,
                                  ids,     weights, costs,        {}};
               auto start = [&](Monitor& monitor) {
                 if (weights.shape(1) == 2) {
                   search.start<TwoWords>(max_edges, through, max_entries, monitor);
                 } else {
                   search.start<Big>(max_edges, through, max_entries, monitor);
                 }
               };
               released(start, weights.shape(1));
               return search;
             });
}

}  // namespace negsssp
