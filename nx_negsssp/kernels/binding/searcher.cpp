// Binds the searchers, and the reader of NetworkX graphs that one can be made from.
#include <nanobind/stl/vector.h>

#include "searcher/make_searcher.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;
using Verdict = LocalSearch::Verdict;

void bind_reader(nb::module_& module) {
  nb::enum_<AdjacencyReader::Shape>(module, "RowShape")
      .value("ATTRIBUTES", AdjacencyReader::attributes)
      .value("ATTRIBUTES_BY_KEY", AdjacencyReader::attributes_by_key)
      .value("WEIGHTS", AdjacencyReader::weights);
  nb::exception<AdjacencyReader::NotDicts>(module, "NotDicts");
  nb::class_<AdjacencyReader>(module, "AdjacencyReader")
      .def(
          "__init__",
          [](AdjacencyReader* place, nb::object rows, nb::object shown,
             AdjacencyReader::Shape shape, nb::object weight, nb::object normalise, Word max_nodes,
             bool keep_absent) {
            new (place)
                AdjacencyReader({rows, shown, shape, weight, normalise, max_nodes, keep_absent});
          },
          "rows"_a, "shown"_a.none(), "shape"_a, "weight"_a.none(), "normalise"_a, "max_nodes"_a,
          "keep_absent"_a)
      .def("add_sources", &AdjacencyReader::add_sources)
      .def("read_until", &AdjacencyReader::read_until)
      .def_prop_ro("max_nodes", [](AdjacencyReader& self) { return self.input.max_nodes; })
      .def_prop_ro("keyed",
                   [](AdjacencyReader& self) {
                     return self.input.shape == AdjacencyReader::attributes_by_key;
                   })
      .def_prop_ro("other_attributes",
                   [](AdjacencyReader& self) { return self.attribute.other_names; })
      .def_ro("num_sources", &AdjacencyReader::num_sources)
      .def_prop_ro("num_nodes", [](AdjacencyReader& self) { return self.nodes.size(); })
      .def_prop_ro("num_edges", [](AdjacencyReader& self) { return self.heads.size(); })
      .def_prop_ro("rows_read", [](AdjacencyReader& self) { return self.rows_read(); })
      .def_prop_ro("nodes", [](AdjacencyReader& self) { return self.nodes.nodes; })
      .def_prop_ro("keys", [](AdjacencyReader& self) { return self.keys; })
      .def_prop_ro("types_seen", [](AdjacencyReader& self) { return self.read.types_seen; })
      .def("take_offsets", [](AdjacencyReader& self) { return to_numpy(std::move(self.offsets)); })
      .def("take_heads", [](AdjacencyReader& self) { return to_numpy(std::move(self.heads)); })
      .def("take_weights", [](AdjacencyReader& self) { return self.read.release(); })
      .def("searcher_of_whole", [](AdjacencyReader& self, Tolerance slack,
                                   nb::handle scale) { return of_whole(self, slack, scale); })
      .def("searcher_of_part", [](AdjacencyReader& self, Tolerance slack, nb::handle go_together) {
        return of_part(self, slack, go_together);
      });
}

Verdict scan(Searcher& self, Indices sources, Word scans_per_edge) {
  const EditableGraph& graph = self.search.graph;
  const Word budget = scans_per_edge * (std::ssize(graph.heads) + graph.nodes());
  for (const Index source : sources) {
    self.checked_node(source);
  }
  return self.run([&](Monitor& monitor) { return self.search.scan(sources, budget, monitor); });
}

void search(Searcher& self, Index source, Index target) {
  self.checked_node(source);
  if (target != none) {
    self.checked_node(target);
  }
  self.run([&](Monitor& monitor) { self.search.search(source, target, monitor); });
}

void fill_rows(Searcher& self, const std::vector<Index>& sources, OutMatrix<double> distances,
               std::optional<OutMatrix<Index>> parents, bool rounded) {
  const std::size_t size = self.search.graph.nodes();
  if (distances.size() != sources.size() * size ||
      (parents && parents->size() != distances.size())) {
    throw std::logic_error("the rows do not fit the graph");
  }
  if (self.objects && rounded && !self.objects->round_into(self.search.graph)) {
    throw CannotAnswer{};
  }
  std::fill_n(distances.data(), distances.size(), INFINITY);
  if (parents) {
    std::fill_n(parents->data(), parents->size(), none);
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    search(self, sources[i], none);
    self.fill_row(distances.data() + i * size, parents ? parents->data() + i * size : nullptr,
                  rounded);
    check_signals();
  }
}

// A list of item(step) for each step of the cycle.
template <class Item>
nb::object along_cycle(const Searcher& self, Item item) {
  const Buffer<Step>& steps = self.search.cycle;
  return list_of(steps.size(), [&](std::size_t i) { return item(steps[i]); });
}

// The graph in the form that the engines take. Its costs are pairs of words.
struct PackedGraph {
  nb::object offsets;
  nb::object heads;
  nb::object costs;
  int bits;
};

PackedGraph packed(Searcher& self) {
  EditableGraph& graph = self.search.graph;
  self.search.cycle.clear();  // Its edges are about to be numbered afresh.
  graph.packed();
  Buffer<Word> costs(2 * graph.costs.size());
  if (!costs.empty()) {
    std::memcpy(costs.data(), graph.costs.data(), sizeof(Word) * costs.size());
  }
  return {.offsets = to_numpy(Buffer<Index>(graph.first)),
          .heads = to_numpy(Buffer<Index>(graph.heads)),
          .costs = to_numpy(std::move(costs)),
          .bits = graph.rule.bits()};
}

void bind_makers(nb::module_& module) {
  module.def("searcher_of_arrays", of_arrays, "offsets"_a, "heads"_a, "words"_a, "tags"_a,
             "slack"_a, "inexact"_a = false);
  module.def(
      "searcher_of_objects",
      [](In<Index> offsets, In<Index> heads, nb::list numbers, nb::handle scale, Tolerance slack) {
        return of_objects(rows_of(offsets, heads), numbers, scale, slack);
      },
      "offsets"_a, "heads"_a, "numbers"_a, "scale"_a, "slack"_a);
  module.def("searcher_of_pairs", of_pairs, "num_nodes"_a, "pairs"_a, "weights"_a, "flipped"_a,
             "slack"_a);
  module.def("searcher_over_cache", over_cache, "adjacency"_a, "weight"_a.none(), "keyed"_a,
             "slack"_a);
}

void bind_searches(nb::class_<Searcher>& searcher) {
  searcher
      .def("scan", [](Searcher& self, const std::vector<Index>& sources,
                      Word scans_per_edge) { return scan(self, sources, scans_per_edge); })
      .def("scan_from_first",
           [](Searcher& self, Index count, Word scans_per_edge) {
             Buffer<Index> sources(count);
             std::iota(sources.begin(), sources.end(), 0);
             return scan(self, sources, scans_per_edge);
           })
      .def("search", search, "source"_a, "target"_a = none)
      .def("packed", packed)
      .def("adopt_distances",
           [](Searcher& self, In<Index> sources, InNumbers labels) {
             self.run([&](Monitor& monitor) {
               self.search.adopt_distances(span_of(sources), column_of<TwoWords>(labels), monitor);
             });
           })
      .def("adopt_potential",
           [](Searcher& self, InNumbers labels) {
             self.search.adopt_potential(column_of<TwoWords>(labels));
           })
      .def("adopt_cycle",
           [](Searcher& self, In<Index> edges) { self.search.adopt_cycle(span_of(edges)); })
      .def("update_potential",
           [](Searcher& self) {
             const Word budget = std::ssize(self.search.graph.heads);
             return self.run(
                 [&](Monitor& monitor) { return self.search.update_potential(budget, monitor); });
           })
      .def("take_scanned",
           [](Searcher& self) { return std::exchange(self.search.tree.scanned, 0); })
      .def_prop_ro("costs_fit_reach", [](Searcher& self) { return self.search.rule_fits_tree(); });
}

void bind_results(nb::class_<Searcher>& searcher) {
  searcher
      .def(
          "tree",
          [](Searcher& self, bool distances, bool sums_to_root, bool ties) {
            return self.tree({.distances = distances, .sums_to_root = sums_to_root, .ties = ties});
          },
          "distances"_a, "sums_to_root"_a, "ties"_a)
      .def(
          "successors",
          [](Searcher& self, bool tight_only) {
            return self.edge_lists(
                [&](Index at, Index e) { return !tight_only || self.is_tight(at, e); },
                [&](Index e) { return nb::int_(self.entry_of_head(e)); });
          },
          "tight_only"_a)
      .def("successor_weights",
           [](Searcher& self) {
             return self.edge_lists([](Index, Index) { return true; },
                                    [&](Index e) { return self.weight(e); });
           })
      .def("reaches", [](Searcher& self,
                         Index v) { return self.search.tree.place(self.checked_node(v)) != none; })
      .def("distance_to", &Searcher::distance_to)
      .def("path_to", &Searcher::path_to)
      .def("edges_to",
           [](Searcher& self, Index v) { return to_numpy(self.search.tree.edges_to(v)); })
      .def("ranks_to", &Searcher::ranks_to)
      .def("forest",
           [](Searcher& self) {
             ForestBuffers forest = self.forest();
             return to_tuple(forest.order, forest.parent, forest.via);
           })
      .def("reading",
           [](Searcher& self) {
             Reading read = self.reading();
             return nb::make_tuple(read.names, to_tuple(read.offsets, read.heads),
                                   read.weights.release());
           })
      .def("fill_rows", fill_rows, "sources"_a, "distances"_a, "parents"_a.none(), "rounded"_a)
      .def_prop_ro("has_cycle", [](Searcher& self) { return !self.search.cycle.empty(); })
      .def("cycle_nodes",
           [](Searcher& self) {
             return along_cycle(self, [&](Step step) { return self.name(step.node); });
           })
      .def("cycle_edges",
           [](Searcher& self) {
             return along_cycle(self, [](Step step) { return nb::int_(step.edge); });
           })
      .def("cycle_weights", [](Searcher& self) {
        return along_cycle(self, [&](Step step) { return self.weight(step.edge); });
      });
}

void bind_facts(nb::class_<Searcher>& searcher) {
  searcher
      .def_prop_rw(
          "names", [](Searcher& self) { return self.names; },
          [](Searcher& self, nb::list names) { self.names = names; })
      .def_ro("keys", &Searcher::keys)
      .def_ro("complete", &Searcher::complete)
      .def_prop_ro("num_nodes", [](Searcher& self) { return self.search.graph.nodes(); })
      .def_prop_ro("exact", [](Searcher& self) { return self.search.graph.rule.exact; })
      .def_prop_ro("negative",
                   [](Searcher& self) {
                     const EditableGraph& graph = self.search.graph;
                     if (self.objects) {
                       return std::ranges::any_of(graph.costs, [](TwoWords c) { return c < 0; });
                     }
                     return std::ranges::any_of(graph.weights,
                                                [](Weight w) { return w.real() < 0; });
                   })
      .def_prop_rw(
          "types_seen",
          [](Searcher& self) { return self.cache ? self.cache->types_seen : self.types_seen; },
          [](Searcher& self, int types) { self.types_seen = types; });
}

// These are for a searcher over a cache.
void bind_cache(nb::class_<Searcher>& searcher) {
  searcher
      .def("refresh",
           [](Searcher& self, nb::handle adjacency) {
             return self.cache->refresh(adjacency, self.search);
           })
      .def(
          "number", [](Searcher& self, nb::handle node) { return self.cache->number(node); },
          nb::arg().none())
      .def_prop_ro("names_differ", [](Searcher& self) { return self.cache->names_differ; })
      .def_prop_ro("other_attributes",
                   [](Searcher& self) { return self.cache->attribute.other_names; })
      .def_prop_ro("dicts_read", [](Searcher& self) { return self.cache->dicts_read(); });
}

}  // namespace

void bind_searcher(nb::module_& module) {
  nb::exception<CannotAnswer>(module, "CannotAnswer");
  nb::enum_<Verdict>(module, "Verdict")
      .value("UNKNOWN", Verdict::unknown)
      .value("POTENTIAL", Verdict::potential)
      .value("CYCLE", Verdict::cycle);
  nb::class_<PackedGraph>(module, "PackedGraph")
      .def_ro("offsets", &PackedGraph::offsets)
      .def_ro("heads", &PackedGraph::heads)
      .def_ro("costs", &PackedGraph::costs)
      .def_ro("bits", &PackedGraph::bits);
  nb::class_<Searcher> searcher(module, "Searcher");
  bind_searches(searcher);
  bind_results(searcher);
  bind_facts(searcher);
  bind_cache(searcher);
  bind_makers(module);
  bind_reader(module);
}

}  // namespace negsssp
