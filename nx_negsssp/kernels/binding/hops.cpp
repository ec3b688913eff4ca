// The bindings of the searches that count edges: walks and cycles of at most so many.
#include "hops/lightest_cycles.hpp"
#include "python/arrays.hpp"

namespace negsssp {
namespace {

// Lowers the labels in place, and returns (edges read, the steps' parents, the steps' edges).
nb::tuple extend_walk_arrays(In<Index> offsets, In<Index> heads, InNumbers costs, OutNumbers labels,
                             In<Index> sources, Word rounds, Word max_steps) {
  const Rows graph = rows_of(offsets, heads);
  require_length(graph.edges(), costs);
  require_length(graph.nodes, labels);
  require_same_width(costs, labels);
  require_indices(span_of(sources), graph.nodes);
  Steps steps{.parents = {}, .edges = {}, .max_steps = max_steps};
  const Word scanned = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
    Buffer<Index> starts(sources.data(), sources.data() + sources.size());
    return extend_walks(graph, column_of<T>(costs), column_of<T>(labels), std::move(starts), rounds,
                        &steps, monitor);
  });
  return nb::make_tuple(scanned, to_numpy(std::move(steps.parents)),
                        to_numpy(std::move(steps.edges)));
}

bool certify_walk_arrays(In<Index> offsets, In<Index> heads, InNumbers costs, In<Index> sources,
                         In<Index> parents, In<Index> edges, Word rounds) {
  const Rows graph = rows_of(offsets, heads);
  require_length(graph.edges(), costs);
  require_length(edges.size(), parents);
  require_indices(span_of(sources), graph.nodes);
  return released_for(costs, [&]<class T>(T*, Monitor& monitor) {
    return certify_walks(graph, column_of<T>(costs), span_of(sources), span_of(parents),
                         span_of(edges), rounds, monitor);
  });
}

// A search for cycles in progress, which keeps its arrays alive.
struct CycleSearch {
  In<Index> offsets;
  In<Index> heads;
  In<Index> back_offsets;
  In<Index> back_heads;
  In<Index> back_edges;
  In<Index> ids;
  InNumbers weights;
  InNumbers costs;
  std::unique_ptr<CycleSource> source = nullptr;

  // The numbers have two limbs or more: a version for one would not repay its compile time.
  void start(CycleQuery query) {
    const TwoWayGraph graph{.out = rows_of(offsets, heads),
                            .back = rows_of(back_offsets, back_heads),
                            .back_edges = back_edges.data()};
    const std::size_t limbs = weights.shape(1);
    require_length(offsets.size(), back_offsets);
    require_length(heads.size(), back_heads, back_edges, ids, weights, costs);
    require_same_width(weights, costs);
    require_fit(limbs >= 2 && heads.size() > 0);
    require_fit(none <= query.through && query.through < graph.out.nodes);
    auto make = [&]<class T>(T*, Monitor& monitor) -> std::unique_ptr<CycleSource> {
      return std::make_unique<LightestCycles<T>>(graph, ids.data(), column_of<T>(weights),
                                                 column_of<T>(costs), query, monitor);
    };
    auto make_for_width = [&](Monitor& monitor) {
      return limbs == 2 ? make(static_cast<TwoWords*>(nullptr), monitor)
                        : make(static_cast<Big*>(nullptr), monitor);
    };
    source = released(make_for_width, limbs);
  }

  // (the edges of all the cycles, each cycle's length)
  nb::tuple next(Index count) {
    auto run = [&](Monitor& monitor) { return source->next(count, monitor); };
    CycleBatch batch = released(run, weights.shape(1));
    return to_tuple(batch.edges, batch.lengths);
  }
};

CycleSearch search_cycles(In<Index> offsets, In<Index> heads, In<Index> back_offsets,
                          In<Index> back_heads, In<Index> back_edges, In<Index> ids,
                          InNumbers weights, InNumbers costs, Index max_edges, Index through,
                          Word max_entries) {
  CycleSearch search{offsets, heads, back_offsets, back_heads, back_edges, ids, weights, costs};
  search.start({.max_edges = max_edges, .through = through, .max_entries = max_entries});
  return search;
}

}  // namespace

void bind_hops(nb::module_& module) {
  module.def("extend_walks", extend_walk_arrays);
  module.def("certify_walks", certify_walk_arrays);
  module.def("search_cycles", search_cycles);
  nb::class_<CycleSearch>(module, "CycleSearch").def("next", &CycleSearch::next);
}

}  // namespace negsssp
