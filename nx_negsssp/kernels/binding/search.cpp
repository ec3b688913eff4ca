// Binds the searches and the certificate, for each width of integer.
#include "arrays.hpp"
#include "certificate/certificate.hpp"
#include "scan/scan.hpp"
#include "search/dijkstra.hpp"
#include "search/distance_rows.hpp"
#include "search/draft.hpp"
#include "search/float_repair.hpp"
#include "search/short_cycle.hpp"

namespace negsssp {
namespace {

// A scan in progress, which keeps its arrays alive.
struct BoundScan {
  In<Index> offsets;
  In<Index> heads;
  InNumbers costs;
  OutNumbers labels;
  In<Index> starts;
  std::unique_ptr<ScanEngine> engine;

  BoundScan(In<Index> offsets_, In<Index> heads_, InNumbers costs_, OutNumbers labels_,
            In<Index> starts_)
      : offsets(offsets_), heads(heads_), costs(costs_), labels(labels_), starts(starts_) {
    with_width(labels.shape(1), [&]<class T>(T*) {
      engine = std::make_unique<Scan<T>>(rows_of(offsets, heads), column_of<T>(costs),
                                         column_of<T>(labels), span_of(starts));
    });
  }
};

nb::object forest_if(bool valid, Certifier& tree) {
  return valid ? nb::object(to_tuple(tree.order, tree.parent, tree.via)) : nb::none();
}

}  // namespace

void bind_search(nb::module_& module) {
  nb::class_<BoundScan>(module, "Scan")
      .def(nb::init<In<Index>, In<Index>, InNumbers, OutNumbers, In<Index>>())
      .def("run",
           [](BoundScan& scan, Word budget) {
             auto run = [&](Monitor& monitor) { return scan.engine->run(budget, monitor); };
             return released(run, scan.labels.shape(1));
           })
      .def_prop_ro("scanned", [](BoundScan& scan) { return scan.engine->scanned; })
      .def("cycle", [](BoundScan& scan) {
        Buffer<Index> edges = scan.engine->cycle;
        return edges.empty() ? nb::none() : to_numpy(std::move(edges));
      });

  module.def("dijkstra", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                            InNumbers potential, OutNumbers labels) {
    return released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Rows graph = rows_of(offsets, heads);
      NodeHeap<T> heap(graph.nodes);
      return dijkstra(graph, column_of<T>(costs), column_of<T>(potential), column_of<T>(labels),
                      heap, monitor);
    });
  });

  module.def("certify", [](In<Index> offsets, In<Index> heads, InNumbers costs, InNumbers labels,
                           In<Index> sources) {
    Certifier tree;
    const bool valid = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Rows graph = rows_of(offsets, heads);
      TightEdges edges(graph);
      edges.list(column_of<T>(costs), column_of<T>(labels), monitor);
      return tree.check(graph, edges, column_of<T>(labels), span_of(sources), monitor);
    });
    return forest_if(valid, tree);
  });

  // Lowers the labels in place, and returns (edges read, nodes left due, forest). There is a forest
  // only if it is wanted, no node is left due, and the labels pass the certificate.
  module.def("repair", [](In<Index> offsets, In<Index> heads, InNumbers costs, OutNumbers labels,
                          In<Index> sources, In<Index> earlier_order, bool want_forest) {
    Certifier tree;
    Buffer<Index> due;
    Word scanned = heads.size();
    const bool valid = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Rows graph = rows_of(offsets, heads);
      Draft<T> draft(graph, column_of<T>(costs), column_of<T>(labels), monitor);
      scanned += draft.repair(span_of(earlier_order), monitor);
      due = draft.due;
      return want_forest && due.empty() &&
             tree.check(graph, draft.finish(monitor), column_of<T>(labels), span_of(sources),
                        monitor);
    });
    return nb::make_tuple(scanned, to_numpy(std::move(due)), forest_if(valid, tree));
  });

  // Lowers the sums in place, and returns (edges read, whether it gave up, forest). No forest if
  // floats cannot tell.
  module.def("repair_floats", [](In<Index> offsets, In<Index> heads, In<double> weights,
                                 Out<double> sums, double largest_weight, double rtol, double atol,
                                 bool floors, Index source, In<Index> earlier_order) {
    Certifier tree;
    FloatRepair repair{rows_of(offsets, heads),
                       {const_cast<double*>(weights.data())},
                       {sums.data()},
                       largest_weight,
                       {rtol, atol, floors}};
    const bool valid = released([&](Monitor& monitor) {
      return repair.run(source, span_of(earlier_order), tree, monitor);
    });
    return nb::make_tuple(repair.scanned, repair.gave_up, forest_if(valid, tree));
  });

  module.def("admissible_edges", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                                    InNumbers tail_labels, InNumbers head_labels) {
    return to_tuple(released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Rows graph = rows_of(offsets, heads);
      const auto cost = column_of<T>(costs);
      const auto from = column_of<T>(tail_labels);
      const auto to = column_of<T>(head_labels);
      const T unreached = cost.unreached();
      auto admissible = [&](Index u, Index e) {
        return from[u] < unreached && !(to[graph.heads[e]] < from[u] + cost[e]);
      };
      return filter_edges(graph, admissible, monitor);
    }));
  });

  module.def("short_negative_walk", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                                       Index max_edges) {
    return to_numpy(released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return short_negative_walk(rows_of(offsets, heads), column_of<T>(costs), max_edges, monitor);
    }));
  });

  module.def("distance_rows", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                                 InNumbers potential, In<double> weights, In<Index> sources,
                                 OutMatrix<double> distances, OutMatrix<Index> parents,
                                 Word shift) {
    const RowsOutcome outcome = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return distance_rows(rows_of(offsets, heads), column_of<T>(costs), column_of<T>(potential),
                           weights.data(), span_of(sources), distances.data(),
                           parents.size() ? parents.data() : nullptr, shift, monitor);
    });
    return nb::make_tuple(outcome != RowsOutcome::uncertified, outcome != RowsOutcome::overflow,
                          shift);
  });
}

}  // namespace negsssp
