// The shortcut engine's graphs, and grouping edges into their rows.
//
// Rows are sorted by head and hold the lightest of any parallel edges. The engine keeps weights and
// potentials within 2^58, and a label only falls from 2^61, so sums of a few never overflow.
#pragma once

#include <stdexcept>

#include "base/parallel.hpp"

namespace negsssp {

constexpr Word infinite = Word{1} << 61;

// Thrown when a kernel would exceed the work or the output that it was allowed.
struct OverLimit : std::runtime_error {
  OverLimit() : std::runtime_error("over the limit") {}
};

// A view of a CSR graph and its weights.
struct WeightedRows : Rows {
  const Word* weights;
};

// A CSR graph and its weights, as a kernel returns them.
struct OwnedRows {
  Buffer<Index> offsets;
  Buffer<Index> heads;
  Buffer<Word> weights;
};

// A view of a list of edges.
struct EdgeBatch {
  Indices tails;
  Indices heads;
  Words weights;
};

// The least weight offered for each vertex, handed back in order of vertex.
class LightestByVertex {
 public:
  explicit LightestByVertex(Index vertices) : least_(vertices, infinite) {}

  void offer(Index v, Word weight) {
    if (least_[v] == infinite) {
      touched_.push_back(v);
    }
    least_[v] = std::min(least_[v], weight);
  }

  template <class Take>
  void drain(Take take) {
    auto give = [&](Index v) { take(v, std::exchange(least_[v], infinite)); };
    if (touched_.size() * 32 < least_.size()) {
      std::sort(touched_.begin(), touched_.end());
      for (const Index v : touched_) {
        give(v);
      }
    } else {
      for (Index v = 0; v < count_of(least_); ++v) {
        if (least_[v] != infinite) {
          give(v);
        }
      }
    }
    touched_.clear();
  }

 private:
  Buffer<Word> least_;
  Buffer<Index> touched_;
};

// Groups edges by row with a counting sort. each(part, parts, monitor, visit) must call
// visit(row, head, weight) on that part of the input; a row gets the parts' edges in turn.
template <class Each>
OwnedRows group_rows(Index vertices, Word edges, Each each, Monitor& monitor) {
  const int parts = count_parts(edges, monitor, vertices);
  std::vector<Buffer<Index>> next(parts, Buffer<Index>(vertices, 0));
  in_parts(parts, monitor, [&](int part, Monitor& beat) {
    Index* count = next[part].data();
    each(part, parts, beat, [count](Index row, Index, Word) { ++count[row]; });
  });
  OwnedRows rows{Buffer<Index>(vertices + std::size_t{1}), Buffer<Index>(edges),
                 Buffer<Word>(edges)};
  Index total = 0;
  for (Index v = 0; v < vertices; ++v) {
    rows.offsets[v] = total;
    for (auto& counts : next) {
      total += std::exchange(counts[v], total);
    }
  }
  rows.offsets[vertices] = total;
  in_parts(parts, monitor, [&](int part, Monitor& beat) {
    Index* place = next[part].data();
    Index* heads = rows.heads.data();
    Word* weights = rows.weights.data();
    each(part, parts, beat, [=](Index row, Index head, Word weight) {
      const Index at = place[row]++;
      heads[at] = head;
      weights[at] = weight;
    });
  });
  return rows;
}

// The graph with every edge turned around.
inline OwnedRows transpose(WeightedRows graph, Monitor& monitor) {
  auto each = [&](int part, int parts, Monitor& beat, auto visit) {
    for (auto [u, last] = nodes_of(graph, part, parts); u < last; ++u) {
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        visit(graph.heads[e], u, graph.weights[e]);
      }
      beat.tick(graph.degree(u) + 1);
    }
  };
  return group_rows(graph.nodes, graph.edges(), each, monitor);
}

}  // namespace negsssp
