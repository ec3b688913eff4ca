// Binds the searches and the certificate, for each width of integer.
#include <nanobind/stl/optional.h>

#include <atomic>

#include "certificate/certified_forest.hpp"
#include "python/records.hpp"
#include "rules/dijkstra.hpp"
#include "rules/ties.hpp"
#include "scan/scan.hpp"
#include "search/float_search.hpp"
#include "search/label_repair.hpp"
#include "search/short_cycle.hpp"
#include "search/tie_probe.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;

// A scan in progress, which keeps its arrays alive.
struct BoundScan {
  In<Index> offsets;
  In<Index> heads;
  InNumbers costs;
  OutNumbers labels;
  In<Index> starts;
  std::unique_ptr<ScanEngine> engine;
  std::atomic<bool> abandoned = false;

  BoundScan(In<Index> offsets_, In<Index> heads_, InNumbers costs_, OutNumbers labels_,
            In<Index> starts_)
      : offsets(offsets_), heads(heads_), costs(costs_), labels(labels_), starts(starts_) {
    require_length(offsets.size() - 1, labels);
    require_indices(span_of(starts), labels.shape(0));
    with_width(labels.shape(1), [&]<class T>(T*) {
      engine = std::make_unique<Scan<T>>(rows_of(offsets, heads), column_of<T>(costs),
                                         column_of<T>(labels), span_of(starts));
    });
  }
};

// Runs the scan on a helper thread, which hears no signals and watches the flag instead. Returns
// whether the scan has finished, or nothing if it was abandoned.
std::optional<bool> run_beside(BoundScan& scan, Word budget) {
  struct Abandoned {};
  static thread_local const BoundScan* running;
  running = &scan;
  const Unlocked unlocked;
  auto watch = [] {
    if (running->abandoned) {
      throw Abandoned{};
    }
  };
  Monitor monitor(watch, scan.labels.shape(1));
  try {
    monitor.poll();
    return scan.engine->run(budget, monitor);
  } catch (const Abandoned&) {
    return std::nullopt;
  }
}

// What a repair did. _kernels.pyi describes the fields.
struct RepairResult {
  Word scanned;
  nb::object due;
  nb::object forest;
};

nb::object forest_fields(CertifiedForest& forest) {
  return to_tuple(forest.order, forest.parent, forest.via);
}

void bind_engines(nb::module_& module) {
  nb::class_<BoundScan>(module, "Scan")
      .def(nb::init<In<Index>, In<Index>, InNumbers, OutNumbers, In<Index>>())
      .def("run",
           [](BoundScan& scan, Word budget) {
             auto run = [&](Monitor& monitor) { return scan.engine->run(budget, monitor); };
             return released(run, scan.labels.shape(1));
           })
      .def("run_beside", run_beside)
      .def("abandon", [](BoundScan& scan) { scan.abandoned = true; })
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

  module.def("short_negative_walk", [](In<Index> offsets, In<Index> heads, InNumbers costs,
                                       Index max_edges) {
    return to_numpy(released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return short_negative_walk(rows_of(offsets, heads), column_of<T>(costs), max_edges, monitor);
    }));
  });
}

void bind_certificate(nb::module_& module) {
  const nb::exception<CertificateError> error(module, "CertificateError", PyExc_RuntimeError);
  auto describe = [](nb::handle self) {
    return nb::str("{} failed the certificate; this is a bug in nx-negsssp")
        .format(self.attr("args")[0]);
  };
  error.attr("__str__") = nb::cpp_function(describe, nb::is_method());

  module.def("certify_labels", [](const GraphArrays& graph, InNumbers costs, InNumbers labels,
                                  In<Index> sources) {
    require_indices(span_of(sources), labels.shape(0));
    CertifiedForest forest;
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      TightEdges edges(graph.rows());
      edges.list(column_of<T>(costs), column_of<T>(labels), monitor);
      forest.certify(graph.rows(), edges, column_of<T>(labels), span_of(sources), monitor);
    });
    return forest_fields(forest);
  });

  module.def("certify_cycle", [](const GraphArrays& graph, InNumbers costs, In<Index> edges) {
    return released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return certify_cycle(graph.rows(), column_of<T>(costs), span_of(edges), monitor);
    });
  });
}

void bind_repair(nb::module_& module) {
  nb::class_<RepairResult>(module, "RepairResult")
      .def_ro("scanned", &RepairResult::scanned)
      .def_ro("due", &RepairResult::due)
      .def_ro("forest", &RepairResult::forest);

  module.def("transplant",
             [](const ForestArrays& earlier, In<Index> earlier_offsets, const GraphArrays& graph) {
               require_length(graph.offsets.size(), earlier_offsets);
               require_length(graph.offsets.size() - 1, earlier.parent, earlier.via);
               ForestBuffers forest = released([&](Monitor& monitor) {
                 return transplant(earlier.view(), earlier_offsets.data(), graph.rows(), monitor);
               });
               return to_tuple(forest.order, forest.parent, forest.via);
             });

  module.def(
      "repair",
      [](const GraphArrays& graph, InNumbers costs, OutNumbers labels, In<Index> earlier_order,
         std::optional<In<Index>> certify_from) {
        CertifiedForest forest;
        Buffer<Index> due;
        Word scanned = 0;
        released_for(costs, [&]<class T>(T*, Monitor& monitor) {
          LabelRepair<T> repair(graph.rows(), column_of<T>(costs), column_of<T>(labels), monitor);
          repair.run(span_of(earlier_order), monitor);
          scanned = repair.scanned;
          due = repair.due;
          if (certify_from && due.empty()) {
            forest.certify(graph.rows(), repair.final_edges(monitor), column_of<T>(labels),
                           span_of(*certify_from), monitor);
          }
        });
        const nb::object fields = certify_from && due.empty() ? forest_fields(forest) : nb::none();
        return RepairResult{scanned, to_numpy(std::move(due)), fields};
      },
      "graph"_a, "costs"_a, "labels"_a, "earlier_order"_a, nb::kw_only(), "certify_from"_a.none());
}

// A FloatSearch, which keeps its arrays alive. It is for one search.
struct BoundFloatSearch {
  GraphArrays graph;
  In<double> weights;
  Out<double> sums;
  FloatSearch search;

  BoundFloatSearch(const GraphArrays& graph_, In<double> weights_, Out<double> sums_, Index source,
                   double largest_weight, Tolerance tolerance)
      : graph(graph_),
        weights(weights_),
        sums(sums_),
        search({.graph = graph.rows(),
                .weights = {const_cast<double*>(weights.data())},
                .largest_weight = largest_weight,
                .tolerance = tolerance,
                .source = checked_index(source, sums.size())},
               {sums.data()}) {}
};

void bind_floats(nb::module_& module) {
  nb::enum_<FloatOutcome>(module, "FloatOutcome")
      .value("TREE", FloatOutcome::tree)
      .value("CYCLE", FloatOutcome::cycle)
      .value("TOO_CLOSE", FloatOutcome::too_close)
      .value("UNDECIDED", FloatOutcome::undecided)
      .value("UNFINISHED", FloatOutcome::unfinished);

  module.def("probe_finds_tie",
             [](const GraphArrays& graph, In<double> weights, Index source, Tolerance tolerance) {
               return released([&](Monitor& monitor) {
                 return probe_finds_tie(graph.rows(), weights.data(), source, tolerance, monitor);
               });
             });

  using Bound = BoundFloatSearch;
  nb::class_<Bound>(module, "FloatSearch")
      .def(nb::init<const GraphArrays&, In<double>, Out<double>, Index, double, Tolerance>(),
           "graph"_a, "weights"_a, "sums"_a, nb::kw_only(), "source"_a, "largest_weight"_a,
           "slack"_a)
      .def("scan",
           [](Bound& self, Word budget) {
             return released([&](Monitor& monitor) { return self.search.scan(budget, monitor); });
           })
      .def("search",
           [](Bound& self) {
             return released([&](Monitor& monitor) { return self.search.search(monitor); });
           })
      .def("repair",
           [](Bound& self, const ForestArrays& earlier) {
             return released(
                 [&](Monitor& monitor) { return self.search.repair(earlier.view(), monitor); });
           })
      .def("certify_labels",
           [](Bound& self) {
             return released([&](Monitor& monitor) { return self.search.certify_labels(monitor); });
           })
      .def("certify_cycle",
           [](Bound& self, In<Index> edges) {
             return released([&](Monitor& monitor) {
               return self.search.certify_cycle(span_of(edges), monitor);
             });
           })
      .def_prop_ro("scanned", [](Bound& self) { return self.search.scanned; })
      .def("take_forest", [](Bound& self) { return forest_fields(self.search.forest); })
      .def("take_cycle", [](Bound& self) { return to_numpy(std::move(self.search.cycle)); });
}

// The edges that tie, in rising order.
template <class WithinSlack>
nb::object tied_edges(const GraphArrays& graph, InNumbers costs, InNumbers labels,
                      WithinSlack within_slack) {
  Buffer<Index> edges;
  released_for(costs, [&]<class T>(T*, Monitor& monitor) {
    const Rows rows = graph.rows();
    const Column<T> label = column_of<T>(labels);
    const T unreached = label.unreached();
    for (Index u = 0; u < rows.nodes; ++u) {
      for (Index e = rows.begin(u); e < rows.end(u) && label[u] < unreached; ++e) {
        if (is_tie(rows, column_of<T>(costs), label, u, e, within_slack)) {
          edges.push_back(e);
        }
      }
      monitor.tick(rows.degree(u) + 1);
    }
  });
  return to_numpy(std::move(edges));
}

void bind_ties(nb::module_& module) {
  module.def("exact_ties", [](const GraphArrays& graph, InNumbers costs, InNumbers labels) {
    return tied_edges(graph, costs, labels, [](Index, Index, Index) { return false; });
  });

  module.def("float_ties", [](const GraphArrays& graph, InNumbers costs, InNumbers labels,
                              const TaggedArrays& weights, In<double> sums, Tolerance tolerance) {
    return tied_edges(graph, costs, labels, [&, sum = sums.data()](Index u, Index e, Index v) {
      return ties_within_slack(sum[u], weights[e], sum[v], tolerance);
    });
  });

  module.def(
      "predecessors",
      [](const GraphArrays& graph, const ForestArrays& forest, In<bool> tied, bool keep_parallel) {
        Subgraph found = released([&](Monitor& monitor) {
          const Rows rows = graph.rows();
          auto ties_from = [&](Index u, auto visit) {
            for (Index e = rows.begin(u); e < rows.end(u); ++e) {
              if (tied.data()[e]) {
                visit(e, rows.heads[e]);
              }
            }
            monitor.tick(rows.degree(u) + 8);
          };
          Buffer<Index> nodes;
          Buffer<Index> predecessors;
          auto add = [&](Index v, Index u) {
            nodes.push_back(v);
            predecessors.push_back(u);
          };
          const Parallel parallel = keep_parallel ? Parallel::each : Parallel::first_only;
          list_predecessors(forest.view(), rows.nodes, ties_from, parallel, add);
          return group_by_tail(rows.nodes, nodes, predecessors, monitor);
        });
        return to_tuple(found.offsets, found.heads);
      },
      "graph"_a, "forest"_a, "tied"_a, nb::kw_only(), "keep_parallel"_a);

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
}

}  // namespace

void bind_search(nb::module_& module) {
  bind_engines(module);
  bind_certificate(module);
  bind_repair(module);
  bind_floats(module);
  bind_ties(module);
}

}  // namespace negsssp
