// The shortcut engine's graphs: merging new edges into rows, and turning rows around.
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

struct MergedRows {
  OwnedRows rows;
  bool negative_loop;  // Whether one of the loops that were left out is negative.
};

// The rows of `graph` and the batches together, on `vertices` vertices, without loops.
inline MergedRows merge_edges(WeightedRows graph, Index vertices,
                              std::span<const EdgeBatch> batches, Monitor& monitor) {
  Word count = 0;
  for (const EdgeBatch& batch : batches) {
    count += std::ssize(batch.tails);
  }
  auto each = [&](int part, int parts, Monitor& beat, auto visit) {
    for (const EdgeBatch& batch : batches) {
      for (auto [e, end] = share_of(batch.tails.size(), part, parts); e < end; ++e) {
        visit(batch.tails[e], batch.heads[e], batch.weights[e]);
        beat.tick();
      }
    }
  };
  const OwnedRows added = group_rows(vertices, count, each, monitor);

  // Each part writes from where it would start if nothing were dropped; the gaps are closed after.
  auto room_before = [&](Index u) {
    return added.offsets[u] + graph.begin(std::min(u, graph.nodes));
  };
  const Index room = room_before(vertices);
  const int parts = count_parts(room, monitor, vertices);
  std::vector<Index> firsts(parts + 1, vertices);
  std::vector<Index> ends(parts);
  for (Index part = 0, u = 0; part < parts; ++part) {
    while (room_before(u) < Word{room} * part / parts) {
      ++u;
    }
    firsts[part] = u;
  }
  OwnedRows merged{Buffer<Index>(vertices + std::size_t{1}), Buffer<Index>(room),
                   Buffer<Word>(room)};
  std::atomic<bool> negative = false;
  in_parts(parts, monitor, [&](int part, Monitor& beat) {
    LightestByVertex lightest(vertices);
    Index at = room_before(firsts[part]);
    for (Index u = firsts[part]; u < firsts[part + 1]; ++u) {
      merged.offsets[u] = at;
      for (Index e = added.offsets[u]; e < added.offsets[u + 1]; ++e) {
        lightest.offer(added.heads[e], added.weights[e]);
      }
      if (u < graph.nodes) {
        for (Index e = graph.begin(u); e < graph.end(u); ++e) {
          lightest.offer(graph.heads[e], graph.weights[e]);
        }
      }
      lightest.drain([&](Index v, Word weight) {
        if (v != u) {
          merged.heads[at] = v;
          merged.weights[at] = weight;
          ++at;
        } else if (weight < 0) {
          negative = true;
        }
      });
      beat.tick(room_before(u + 1) - room_before(u) + 1);
    }
    ends[part] = at;
  });
  Index size = 0;
  for (int part = 0; part < parts; ++part) {
    const Index gap = room_before(firsts[part]) - size;
    const Index end = ends[part] - gap;
    for (Index e = size; gap > 0 && e < end; ++e) {
      monitor.tick();
      merged.heads[e] = merged.heads[e + gap];
      merged.weights[e] = merged.weights[e + gap];
    }
    for (Index u = firsts[part]; u < firsts[part + 1]; ++u) {
      merged.offsets[u] -= gap;
    }
    size = end;
  }
  merged.offsets[vertices] = size;
  merged.heads.resize(size);
  merged.weights.resize(size);
  return {.rows = std::move(merged), .negative_loop = negative};
}

}  // namespace negsssp
