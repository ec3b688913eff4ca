// The ways to make a searcher: while reading a NetworkX graph, from arrays, or as a mirror.
#pragma once

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include "adjacency_reader.hpp"
#include "search/upper_costs.hpp"
#include "searcher.hpp"

namespace negsssp {

using Slack = std::tuple<double, double, bool>;
using Verdict = LocalSearch::Verdict;

inline Tolerance tolerance_of(const Slack& slack) { return std::make_from_tuple<Tolerance>(slack); }

inline Verdict scan(Searcher& searcher, Indices sources, Word scans_per_edge) {
  const EditableGraph& graph = searcher.search.graph;
  const Word budget = scans_per_edge * (std::ssize(graph.heads) + graph.nodes());
  return searcher.run(
      [&](Monitor& monitor) { return searcher.search.scan(sources, budget, monitor); });
}

// With exact costs of zero, for the caller to replace.
inline Searcher blank_searcher(Rows rows, Slack slack) {
  return Searcher({rows, [](Index) { return Weight{0, Weight::integer}; }, tolerance_of(slack)});
}

inline std::optional<Searcher> from_objects(Rows rows, nb::object numbers, nb::handle narrow,
                                            Slack slack) {
  Searcher searcher = blank_searcher(rows, slack);
  searcher.objects = ExactWeights{numbers, nb::none()};
  if (!searcher.objects->scale_into(searcher.search.graph, narrow)) {
    return std::nullopt;
  }
  return searcher;
}

// These two give a searcher of what has been read, if one can take those weights.
inline std::optional<Searcher> of_whole(const AdjacencyReader& reader, nb::handle narrow,
                                        Slack slack) {
  const WeightList& read = reader.read;
  if (read.has_others()) {
    return from_objects(reader.rows(), read.numbers(), narrow, slack);
  }
  Searcher searcher({reader.rows(), [&](Index e) { return read[e]; }, tolerance_of(slack)});
  if (!searcher.search.graph.admitted) {
    return std::nullopt;
  }
  return searcher;
}

inline std::optional<Searcher> of_part(const AdjacencyReader& reader, nb::handle go_together,
                                       Slack slack) {
  Searcher searcher = blank_searcher(reader.rows(), slack);
  EditableGraph& graph = searcher.search.graph;
  for (Index e = 0; e < count_of(graph.weights); ++e) {
    graph.weights[e] = reader.read[e];
  }
  if (reader.read.has_others()) {
    const ExactWeights& objects =
        searcher.objects.emplace(ExactWeights{reader.read.numbers(), nb::none()});
    if (call(go_together, objects.numbers).ptr() != Py_True || !objects.round_into(graph)) {
      return std::nullopt;
    }
  }
  if (!raise_costs(graph)) {
    return std::nullopt;
  }
  return searcher;
}

// Reads what the seeds reach. With a slack, it stops to scan all of a small graph, and the first
// parts of a large one, and returns a searcher if that has settled the call. Otherwise the arrays,
// or None past about `max_edges` edges, or if the rows are not plain dicts.
inline nb::object read_adjacency(nb::handle rows, nb::handle shown, int shape, nb::handle seeds,
                                 nb::handle weight, nb::handle normalise, Word max_nodes,
                                 bool keep_absent, std::optional<Slack> slack, nb::handle narrow,
                                 nb::handle go_together, Word small, Word scans_per_edge,
                                 Word max_edges) {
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
      if (!is_small && (done || reader.rows_read() > max_nodes / 32)) {
        break;
      }
      const bool mostly_empty = count_of(reader.heads) < reader.nodes.size();
      if (!done && (mostly_empty || reader.rows_read() > max_nodes / 4)) {
        continue;
      }
      std::optional<Searcher> made =
          done ? of_whole(reader, narrow, *slack) : of_part(reader, go_together, *slack);
      if (!made && done) {
        break;
      }
      if (!made) {
        continue;
      }
      Searcher& searcher = *made;
      const Verdict verdict = scan(searcher, sources, scans_per_edge);
      if (verdict == Verdict::unknown) {
        break;
      }
      if (done || verdict == Verdict::cycle) {
        searcher.names = reader.nodes.nodes;
        searcher.keys = reader.keys;
        searcher.types_seen = reader.read.types_seen;
        searcher.complete = done;
        return nb::cast(std::move(searcher));
      }
    }
    if (!reader.read_until(max_edges)) {
      return nb::none();
    }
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
  searcher.names = names;
  searcher.keys = keys;
  return searcher.search.graph.admitted ? nb::cast(std::move(searcher)) : nb::none();
}

// `tags` may be a single one for all. The arrays may be a user's own: None unless they are a graph.
inline nb::object from_arrays(In<Index> offsets, In<Index> heads, In<Word> words,
                              In<std::uint8_t> tags, nb::object names, Slack slack) {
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
inline nb::object from_pairs(Index nodes, nb::list pairs, nb::list values, bool flipped,
                             Slack slack) {
  if (pairs.size() != values.size()) {
    return nb::none();
  }
  Buffer<Index> tails(pairs.size());
  Buffer<Index> heads(pairs.size());
  Buffer<Weight> weights(pairs.size());
  for (std::size_t e = 0; e < pairs.size(); ++e) {
    std::tie(tails[e], heads[e]) = nb::cast<std::pair<Index, Index>>(pairs[e]);
    if (std::max(tails[e], heads[e]) >= nodes ||
        !WeightList::read_machine_number(PyList_GET_ITEM(values.ptr(), e), weights[e]) ||
        std::fabs(weights[e].real()) * nodes >= 0x1p53) {
      return nb::none();
    }
  }
  Monitor silent([] {});
  const Subgraph graph =
      group_by_tail(nodes, flipped ? heads : tails, flipped ? tails : heads, silent);
  nb::list ids;
  for (const Index id : graph.edges) {
    ids.append(id);
  }
  auto weight_at = [&](Index e) { return weights[graph.edges[e]]; };
  return searcher_of({graph.offsets.data(), graph.heads.data(), nodes}, weight_at, nb::none(), ids,
                     slack);
}

inline nb::object mirror_of(nb::handle adjacency, nb::handle weight, bool keyed, Slack slack) {
  auto mirror = std::make_unique<AdjacencyCache>(weight, keyed);
  std::optional<EditableGraph> graph = mirror->read(adjacency, tolerance_of(slack));
  if (!graph) {
    return nb::none();
  }
  Searcher searcher(std::move(*graph));
  searcher.mirror = std::move(mirror);
  searcher.names = searcher.keys = nb::none();
  return nb::cast(std::move(searcher));
}

}  // namespace negsssp
