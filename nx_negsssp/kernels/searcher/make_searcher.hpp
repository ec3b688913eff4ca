// The ways to make a searcher: from a NetworkX graph as it is read, from arrays, or over a cache.
// Each gives nothing if a searcher cannot take those weights.
#pragma once

#include <nanobind/stl/optional.h>

#include "networkx/adjacency_reader.hpp"
#include "python/records.hpp"
#include "search/upper_costs.hpp"
#include "searcher.hpp"

namespace negsssp {

template <class WeightAt>
std::optional<Searcher> of_machine_numbers(Rows rows, WeightAt weight_at, Tolerance tolerance,
                                           bool inexact = false) {
  Searcher searcher({rows, weight_at, tolerance, inexact});
  if (!searcher.search.graph.admitted) {
    return std::nullopt;
  }
  return searcher;
}

// With exact costs of zero, for the caller to replace.
inline Searcher blank_searcher(Rows rows, Tolerance tolerance) {
  return Searcher({rows, [](Index) { return Weight{0, Weight::integer}; }, tolerance});
}

inline std::optional<Searcher> of_objects(Rows rows, nb::object numbers, nb::handle scale,
                                          Tolerance tolerance) {
  Searcher searcher = blank_searcher(rows, tolerance);
  searcher.objects = ExactWeights{numbers, nb::none()};
  if (!searcher.objects->scale_into(searcher.search.graph, scale)) {
    return std::nullopt;
  }
  return searcher;
}

inline void take_names(Searcher& searcher, const AdjacencyReader& reader) {
  searcher.names = reader.nodes.nodes;
  searcher.keys = reader.keys;
  searcher.types_seen = reader.read.types_seen;
}

// Of a reader that has come to its end.
inline std::optional<Searcher> of_whole(const AdjacencyReader& reader, Tolerance tolerance,
                                        nb::handle scale) {
  const WeightList& read = reader.read;
  std::optional<Searcher> searcher =
      read.has_others()
          ? of_objects(reader.rows(), read.numbers(), scale, tolerance)
          : of_machine_numbers(reader.rows(), [&](Index e) { return read[e]; }, tolerance);
  if (searcher) {
    take_names(*searcher, reader);
  }
  return searcher;
}

// Of what has been read so far, under upper bounds on the costs. Nothing if none is negative.
inline std::optional<Searcher> of_part(const AdjacencyReader& reader, Tolerance tolerance,
                                       nb::handle go_together) {
  Searcher searcher = blank_searcher(reader.rows(), tolerance);
  EditableGraph& graph = searcher.search.graph;
  for (Index e = 0; e < count_of(graph.weights); ++e) {
    graph.weights[e] = reader.read[e];
  }
  if (reader.read.has_others()) {
    searcher.objects = ExactWeights{reader.read.numbers(), nb::none()};
    if (call(go_together, searcher.objects->numbers).ptr() != Py_True ||
        !searcher.objects->round_into(graph)) {
      return std::nullopt;
    }
  }
  if (!raise_costs(graph)) {
    return std::nullopt;
  }
  take_names(searcher, reader);
  searcher.complete = false;
  return searcher;
}

// `tags` may be a single one for all. The arrays may be a user's own, which another thread can
// write to. So they are copied first, and give nothing unless the copies are a graph.
inline std::optional<Searcher> of_arrays(In<Index> given_offsets, In<Index> given_heads,
                                         In<Word> given_words, In<std::uint8_t> tags,
                                         Tolerance tolerance, bool inexact) {
  auto copy = []<class T>(std::span<const T> items) {
    return Buffer<T>(items.begin(), items.end());
  };
  const Buffer<Index> offsets = copy(span_of(given_offsets));
  const Buffer<Index> heads = copy(span_of(given_heads));
  const Buffer<Word> words = copy(span_of(given_words));
  const Rows rows{offsets.data(), heads.data(), count_of(offsets) - 1};
  auto in_range = [&](Index v) { return 0 <= v && v < rows.nodes; };
  if (rows.nodes < 0 || rows.begin(0) != 0 || !std::ranges::is_sorted(offsets) ||
      rows.edges() != count_of(heads) || heads.size() != words.size() ||
      !std::ranges::all_of(heads, in_range)) {
    return std::nullopt;
  }
  const TaggedArrays tagged{given_words, tags};
  auto weight_at = [&](Index e) { return Weight{words[e], tagged[e].tag}; };
  return of_machine_numbers(rows, weight_at, tolerance, inexact);
}

// From igraph's list of a small directed graph's edges. Each weight must be a machine number, and
// small enough for floats to hold every exact sum.
inline std::optional<Searcher> of_pairs(Index nodes, nb::list pairs, nb::list values, bool flipped,
                                        Tolerance tolerance) {
  const Locked locked(values);
  if (pairs.size() != values.size()) {
    return std::nullopt;
  }
  Buffer<Index> tails(pairs.size());
  Buffer<Index> heads(pairs.size());
  Buffer<Weight> weights(pairs.size());
  for (std::size_t e = 0; e < pairs.size(); ++e) {
    std::tie(tails[e], heads[e]) = nb::cast<std::pair<Index, Index>>(pairs[e]);
    if (std::min(tails[e], heads[e]) < 0 || std::max(tails[e], heads[e]) >= nodes ||
        !WeightList::read_machine_number(PyList_GET_ITEM(values.ptr(), e), weights[e]) ||
        std::fabs(weights[e].real()) * nodes >= whole_floats) {
      return std::nullopt;
    }
  }
  Monitor silent([] {});
  Subgraph graph = group_by_tail(nodes, flipped ? heads : tails, flipped ? tails : heads, silent);
  const Rows rows{graph.offsets.data(), graph.heads.data(), nodes};
  std::optional<Searcher> searcher =
      of_machine_numbers(rows, [&](Index e) { return weights[graph.edges[e]]; }, tolerance);
  if (searcher) {
    searcher->edge_ids = std::move(graph.edges);
  }
  return searcher;
}

// One that follows the edits of a NetworkX graph.
inline std::optional<Searcher> over_cache(nb::handle adjacency, nb::handle weight, bool keyed,
                                          Tolerance tolerance) {
  auto cache = std::make_unique<AdjacencyCache>(weight, keyed);
  std::optional<EditableGraph> graph = cache->read(adjacency, tolerance);
  if (!graph) {
    return std::nullopt;
  }
  Searcher searcher(std::move(*graph));
  searcher.cache = std::move(cache);
  return searcher;
}

}  // namespace negsssp
