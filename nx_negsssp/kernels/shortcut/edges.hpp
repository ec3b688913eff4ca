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

struct WeightedRows : Rows {
  const Word* weights;
};

struct OwnedRows {
  Buffer<Index> offsets, heads;
  Buffer<Word> weights;
};

struct EdgeBatch {
  Indices tails, heads;
  Words weights;
};

// The least weight offered for each vertex, handed back in order of vertex.
class LightestByVertex {
 public:
  explicit LightestByVertex(Index vertices) : least_(vertices, infinite) {}

  void offer(Index v, Word weight) {
    if (least_[v] == infinite) touched_.push_back(v);
    least_[v] = std::min(least_[v], weight);
  }

  template <class Take>
  void drain(Take take) {
    auto give = [&](Index v) { take(v, least_[v]), least_[v] = infinite; };
    if (touched_.size() * 32 < least_.size()) {
      std::sort(touched_.begin(), touched_.end());
      for (const Index v : touched_) give(v);
    } else {
      for (Index v = 0; v < count_of(least_); ++v) {
        if (least_[v] != infinite) give(v);
      }
    }
    touched_.clear();
  }

 private:
  Buffer<Word> least_;
  Buffer<Index> touched_;
};

// Groups edges by row with a counting sort. each(half, visit) must call visit(row, head, weight)
// on the edges of that half of the input; a row gets half 0's edges first.
template <class Each>
OwnedRows group_rows(Index vertices, Word edges, Each each, Pulse& pulse) {
  Buffer<Index> next[2] = {Buffer<Index>(vertices, 0), Buffer<Index>(vertices, 0)};
  in_halves(edges, pulse, [&](int half, Pulse& beat) {
    Index* count = next[half].data();
    each(half, beat, [count](Index row, Index, Word) { ++count[row]; });
  });
  OwnedRows rows{Buffer<Index>(vertices + std::size_t{1}), Buffer<Index>(edges),
                 Buffer<Word>(edges)};
  Index total = 0;
  for (Index v = 0; v < vertices; ++v) {
    rows.offsets[v] = total;
    for (auto& counts : next) total += std::exchange(counts[v], total);
  }
  rows.offsets[vertices] = total;
  in_halves(edges, pulse, [&](int half, Pulse& beat) {
    Index *place = next[half].data(), *heads = rows.heads.data();
    Word* weights = rows.weights.data();
    each(half, beat, [=](Index row, Index head, Word weight) {
      const Index at = place[row]++;
      heads[at] = head, weights[at] = weight;
    });
  });
  return rows;
}

inline OwnedRows transpose(WeightedRows graph, Pulse& pulse) {
  auto each = [&](int half, Pulse& beat, auto visit) {
    for (auto [u, last] = half_of(graph, half); u < last; ++u) {
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        visit(graph.heads[e], u, graph.weights[e]);
      }
      beat.tick(graph.degree(u) + 1);
    }
  };
  return group_rows(graph.nodes, graph.edges(), each, pulse);
}

// The rows of `graph` and the batches together, on `vertices` vertices, without loops.
// Sets `negative_loop` if one of those was negative.
inline OwnedRows merge_edges(WeightedRows graph, Index vertices, std::span<const EdgeBatch> batches,
                             bool& negative_loop, Pulse& pulse) {
  Word count = 0;
  for (const EdgeBatch& batch : batches) count += std::ssize(batch.tails);
  auto each = [&](int half, Pulse& beat, auto visit) {
    for (const EdgeBatch& batch : batches) {
      const std::size_t size = batch.tails.size();
      for (std::size_t e = half ? size / 2 : 0; e < (half ? size : size / 2); ++e, beat.tick()) {
        visit(batch.tails[e], batch.heads[e], batch.weights[e]);
      }
    }
  };
  const OwnedRows added = group_rows(vertices, count, each, pulse);

  // Each half writes from where it would start if nothing were dropped; the gap is closed after.
  auto room_before = [&](Index u) {
    return added.offsets[u] + graph.begin(std::min(u, graph.nodes));
  };
  const Index room = room_before(vertices);
  Index middle = 0, ends[2];
  while (room_before(middle) < room / 2) ++middle;
  OwnedRows merged{Buffer<Index>(vertices + std::size_t{1}), Buffer<Index>(room),
                   Buffer<Word>(room)};
  bool negative[2] = {false, false};
  in_halves(room, pulse, [&](int half, Pulse& beat) {
    LightestByVertex lightest(vertices);
    Index at = half ? room_before(middle) : 0;
    for (Index u = half ? middle : 0; u < (half ? vertices : middle); ++u) {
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
        if (v == u) negative[half] |= weight < 0;
        else merged.heads[at] = v, merged.weights[at++] = weight;
      });
      beat.tick(room_before(u + 1) - room_before(u) + 1);
    }
    ends[half] = at;
  });
  const Index gap = room_before(middle) - ends[0];
  for (Index e = ends[0]; gap > 0 && e < ends[1] - gap; ++e, pulse.tick()) {
    merged.heads[e] = merged.heads[e + gap], merged.weights[e] = merged.weights[e + gap];
  }
  for (Index u = middle; u < vertices; ++u) merged.offsets[u] -= gap;
  merged.offsets[vertices] = ends[1] - gap;
  merged.heads.resize(ends[1] - gap), merged.weights.resize(ends[1] - gap);
  negative_loop = negative[0] || negative[1];
  return merged;
}

}  // namespace negsssp
