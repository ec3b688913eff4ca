// Binds the local searches, and the reading of NetworkX graphs that may end in one.
#include "searcher.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include <numeric>

#include "adjacency_reader.hpp"
#include "search/upper_costs.hpp"

namespace negsssp {
namespace {

using Slack = std::tuple<double, double, bool>;
using Verdict = LocalSearch::Verdict;

Tolerance tolerance_of(const Slack& slack) { return std::make_from_tuple<Tolerance>(slack); }

// None if it is unknown, and otherwise whether there is a negative cycle.
std::optional<bool> has_cycle(Verdict verdict) {
  return verdict == Verdict::unknown ? std::nullopt : std::optional(verdict == Verdict::cycle);
}

Verdict scan(Searcher& searcher, Indices sources, Word scans_per_edge) {
  const LiveGraph& graph = searcher.search.graph;
  const Word budget = scans_per_edge * (std::ssize(graph.heads) + graph.nodes());
  return searcher.run([&](Pulse& pulse) { return searcher.search.scan(sources, budget, pulse); });
}

// With exact costs of zero, for the caller to replace.
Searcher blank_searcher(Rows rows, Slack slack) {
  return Searcher({rows, [](Index) { return Weight{0, Weight::integer}; }, tolerance_of(slack)});
}

std::optional<Searcher> from_objects(Rows rows, nb::object numbers, nb::handle narrow,
                                     Slack slack) {
  Searcher searcher = blank_searcher(rows, slack);
  searcher.objects = ExactWeights{numbers, nb::none()};
  if (!searcher.objects->scale_into(searcher.search.graph, narrow)) return std::nullopt;
  return searcher;
}

// These two give a searcher of what has been read, if one can take those weights.
std::optional<Searcher> of_whole(const AdjacencyReader& reader, nb::handle narrow, Slack slack) {
  const WeightList& read = reader.read;
  if (read.has_others()) return from_objects(reader.rows(), read.numbers(), narrow, slack);
  Searcher searcher({reader.rows(), [&](Index e) { return read[e]; }, tolerance_of(slack)});
  if (!searcher.search.graph.admitted) return std::nullopt;
  return searcher;
}

std::optional<Searcher> of_part(const AdjacencyReader& reader, nb::handle go_together,
                                Slack slack) {
  Searcher searcher = blank_searcher(reader.rows(), slack);
  LiveGraph& graph = searcher.search.graph;
  for (Index e = 0; e < count_of(graph.weights); ++e) graph.weights[e] = reader.read[e];
  if (reader.read.has_others()) {
    const ExactWeights& objects =
        searcher.objects.emplace(ExactWeights{reader.read.numbers(), nb::none()});
    if (call(go_together, objects.numbers).ptr() != Py_True || !objects.round_into(graph))
      return std::nullopt;
  }
  if (!raise_costs(graph)) return std::nullopt;
  return searcher;
}

// Reads what the seeds reach. With a slack, it stops to scan all of a small graph, and the first
// parts of a large one, and returns a searcher if that has settled the call. Otherwise the arrays,
// or None past about `max_edges` edges, or if the rows are not plain dicts.
nb::object read_adjacency(nb::handle rows, nb::handle shown, int shape, nb::handle seeds,
                          nb::handle weight, nb::handle normalise, Word max_nodes, bool keep_absent,
                          std::optional<Slack> slack, nb::handle narrow, nb::handle go_together,
                          Word small, Word scans_per_edge, Word max_edges) {
  AdjacencyReader reader(rows, shown, AdjacencyReader::Shape(shape), weight, normalise, max_nodes,
                         keep_absent);
  for_each_item(seeds, [&](nb::handle node) { reader.seed(node); });
  Buffer<Index> sources(slack ? reader.nodes.size() : 0);
  std::iota(sources.begin(), sources.end(), 0);
  try {
    // The parts grow fourfold, and end early enough to cost a few hundredths of the whole read.
    for (Word edges = 64; slack && edges <= max_edges; edges *= 4) {
      const bool done = reader.read_until(edges);
      const bool is_small = std::ssize(reader.heads) + reader.nodes.size() <= small;
      if (!is_small && (done || reader.rows_read() > max_nodes / 32)) break;
      const bool mostly_empty = count_of(reader.heads) < reader.nodes.size();
      if (!done && (mostly_empty || reader.rows_read() > max_nodes / 4)) continue;
      std::optional<Searcher> made =
          done ? of_whole(reader, narrow, *slack) : of_part(reader, go_together, *slack);
      if (!made && done) break;
      if (!made) continue;
      Searcher& searcher = *made;
      const Verdict verdict = scan(searcher, sources, scans_per_edge);
      if (verdict == Verdict::unknown) break;
      if (done || verdict == Verdict::cycle) {
        searcher.names = reader.nodes.nodes, searcher.keys = reader.keys;
        searcher.types_seen = reader.read.types_seen, searcher.complete = done;
        return nb::cast(std::move(searcher));
      }
    }
    if (!reader.read_until(max_edges)) return nb::none();
  } catch (const AdjacencyReader::NotDicts&) {
    return nb::none();
  }
  return nb::make_tuple(reader.nodes.nodes, to_numpy(std::move(reader.offsets)),
                        to_numpy(std::move(reader.heads)), reader.read.release(), reader.keys,
                        reader.read.types_seen);
}

template <class WeightAt>
nb::object searcher_of(Rows rows, WeightAt weight_at, nb::object names, nb::object keys,
                       Slack slack) {
  Searcher searcher({rows, weight_at, tolerance_of(slack)});
  searcher.names = names, searcher.keys = keys;
  return searcher.search.graph.admitted ? nb::cast(std::move(searcher)) : nb::none();
}

// `tags` may be a single one for all. The arrays may be a user's own: None unless they are a graph.
nb::object from_arrays(In<Index> offsets, In<Index> heads, In<Word> words, In<std::uint8_t> tags,
                       nb::object names, Slack slack) {
  const Rows rows = rows_of(offsets, heads);
  auto in_range = [&](Index v) { return 0 <= v && v < rows.nodes; };
  if (rows.nodes < 0 || rows.begin(0) != 0 || !std::ranges::is_sorted(span_of(offsets)) ||
      rows.edges() != count_of(heads) || heads.size() != words.size() ||
      !std::ranges::all_of(span_of(heads), in_range)) {
    return nb::none();
  }
  auto weight_at = [&](Index e) {
    return Weight{words.data()[e], Weight::Tag{tags.data()[tags.size() == 1 ? 0 : e]}};
  };
  return searcher_of(rows, weight_at, names, nb::none(), slack);
}

// From igraph's list of a small directed graph's edges. The keys are the edges' places in it. None
// unless each weight is a machine number, and small enough for floats to hold every exact sum.
nb::object from_pairs(Index nodes, nb::list pairs, nb::list values, bool flipped, Slack slack) {
  if (pairs.size() != values.size()) return nb::none();
  Buffer<Index> tails(pairs.size()), heads(pairs.size());
  Buffer<Weight> weights(pairs.size());
  for (std::size_t e = 0; e < pairs.size(); ++e) {
    std::tie(tails[e], heads[e]) = nb::cast<std::pair<Index, Index>>(pairs[e]);
    if (std::max(tails[e], heads[e]) >= nodes ||
        !WeightList::read_machine_number(PyList_GET_ITEM(values.ptr(), e), weights[e]) ||
        std::fabs(weights[e].real()) * nodes >= 0x1p53) {
      return nb::none();
    }
  }
  Pulse silent([] {});
  const Subgraph graph =
      group_by_tail(nodes, flipped ? heads : tails, flipped ? tails : heads, silent);
  nb::list ids;
  for (const Index id : graph.edges) ids.append(id);
  auto weight_at = [&](Index e) { return weights[graph.edges[e]]; };
  return searcher_of({graph.offsets.data(), graph.heads.data(), nodes}, weight_at, nb::none(), ids,
                     slack);
}

nb::object mirror_of(nb::handle adjacency, nb::handle weight, bool keyed, Slack slack) {
  auto mirror = std::make_unique<Mirror>(weight, keyed);
  std::optional<LiveGraph> graph = mirror->read(adjacency, tolerance_of(slack));
  if (!graph) return nb::none();
  Searcher searcher(std::move(*graph));
  searcher.mirror = std::move(mirror), searcher.names = searcher.keys = nb::none();
  return nb::cast(std::move(searcher));
}

// Searches from the source, if there is one. False if the answer is not this searcher's to give.
bool search_from(Searcher& self, Index source, Index target, bool reach_decides) {
  if (source == none) return true;
  self.run([&](Pulse& pulse) { self.search.search(source, target, pulse); });
  return !reach_decides || self.search.rule_fits_tree();
}

}  // namespace

void bind_searcher(nb::module_& module) {
  const auto any = nb::arg().none();
  module.def("read_adjacency", read_adjacency, any, any, any, any, any, any, any, any, any, any,
             any, any, any, any);
  module.def("searcher", from_arrays, any, any, any, any, any, any);
  module.def(
      "object_searcher",
      [](In<Index> offsets, In<Index> heads, nb::object numbers, nb::handle narrow,
         nb::object names, Slack slack) {
        std::optional<Searcher> made =
            from_objects(rows_of(offsets, heads), numbers, narrow, slack);
        if (made) made->names = names, made->keys = nb::none();
        return made;
      },
      any, any, any, any, any, any);
  module.def("pair_searcher", from_pairs);
  module.def("mirror", mirror_of, any, any, any, any);

  nb::class_<Searcher>(module, "Searcher")
      .def_ro("names", &Searcher::names)
      .def_ro("complete", &Searcher::complete)
      .def_ro("keys", &Searcher::keys)
      .def_prop_ro(
          "types_seen",
          [](Searcher& self) { return self.mirror ? self.mirror->types_seen : self.types_seen; })
      .def("take_scanned", [](Searcher& self) { return std::exchange(self.search.scanned, 0); })
      .def("cycle", &Searcher::cycle)
      .def("scan",
           [](Searcher& self, In<Index> sources, Word scans_per_edge) {
             const Verdict verdict = scan(self, span_of(sources), scans_per_edge);
             const bool ours = verdict != Verdict::potential || self.search.rule_fits_tree();
             return has_cycle(ours ? verdict : Verdict::unknown);
           })
      .def("tree",
           [](Searcher& self, Index source, int detail, bool reach_decides) {
             const bool ours = search_from(self, source, none, reach_decides);
             return ours ? self.tree(Searcher::Detail(detail)) : nb::none();
           })
      .def("path",
           [](Searcher& self, Index source, Index target, bool reach_decides) {
             return search_from(self, source, target, reach_decides) ? self.path(target)
                                                                     : nb::none();
           })
      .def("fill",
           [](Searcher& self, In<Index> sources, OutMatrix<double> rows, OutMatrix<Index> parents,
              bool rounded) {
             if (self.objects && !(rounded && self.objects->round_into(self.search.graph)))
               return false;
             const std::size_t n = rows.shape(1);
             std::fill_n(rows.data(), rows.size(), INFINITY);
             std::fill_n(parents.data(), parents.size(), none);
             for (std::size_t i = 0; i < sources.size(); ++i) {
               search_from(self, sources.data()[i], none, false);
               if (!self.fill(rows.data() + i * n,
                              parents.size() ? parents.data() + i * n : nullptr)) {
                 return false;
               }
               check_signals();
             }
             return true;
           })
      // The packed graph for the engines: (offsets, heads, costs as pairs of words, their bits).
      .def("arrays",
           [](Searcher& self) {
             LiveGraph& graph = self.search.graph;
             self.search.cycle.clear();  // Its edges are about to be numbered afresh.
             graph.packed();
             Buffer<Word> costs(2 * graph.costs.size());
             if (!costs.empty()) std::memcpy(costs.data(), graph.costs.data(), 8 * costs.size());
             return nb::make_tuple(to_numpy(Buffer<Index>(graph.first)),
                                   to_numpy(Buffer<Index>(graph.heads)), to_numpy(std::move(costs)),
                                   graph.rule.bits());
           })
      .def("adopt_potential",
           [](Searcher& self, InNumbers labels) {
             self.search.adopt_potential(column_of<TwoWords>(labels));
           })
      .def("adopt_cycle",
           [](Searcher& self, In<Index> edges) { self.search.adopt_cycle(span_of(edges)); })
      // The rest are for a mirror.
      .def("refresh",
           [](Searcher& self, nb::handle adjacency) {
             return self.mirror->refresh(adjacency, self.search);
           })
      .def("mend",
           [](Searcher& self) {
             const Word budget = std::ssize(self.search.graph.heads);
             return has_cycle(
                 self.run([&](Pulse& pulse) { return self.search.mend(budget, pulse); }));
           })
      .def(
          "number", [](Searcher& self, nb::handle node) { return self.mirror->number(node); }, any)
      .def_prop_ro("names_differ", [](Searcher& self) { return self.mirror->names_differ; })
      .def_prop_ro("worn_out", [](Searcher& self) { return self.mirror->worn_out(); });
}

}  // namespace negsssp
