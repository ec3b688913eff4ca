// Writing the shortcut engine's rows: from the input's, and from its own with new edges merged in.
#pragma once

#include "edges.hpp"

namespace negsssp {

// Writes rows one after another, each sorted by head, with the lightest of any parallel edges and
// without loops. The arrays must have room for every edge that is offered.
class SortedRowWriter {
 public:
  bool negative_loop = false;  // Whether one of the loops that were left out is negative.

  SortedRowWriter(OwnedRows& rows, Index first_edge)
      : rows_(rows), lightest_(count_of(rows.offsets) - 1), end_(first_edge) {}

  Index end() const { return end_; }

  // Writes u's row. each(offer) must call offer(head, weight) for each of its edges. All but
  // `unsorted` of them come first, in order of head.
  template <class Each>
  void write(Index u, Index unsorted, Each each) {
    Index* const heads = rows_.heads.data();
    Word* const weights = rows_.weights.data();
    const Index first = end_;
    Index end = first;
    auto append = [&](Index v, Word weight) {
      heads[end] = v;
      weights[end] = weight;
      ++end;
    };
    auto insert = [&](Index v, Word weight) {
      Index at = end;
      while (at > first && heads[at - 1] >= v) {
        --at;
      }
      if (at < end && heads[at] == v) {
        weights[at] = std::min(weights[at], weight);
        return;
      }
      for (Index e = end++; e > at; --e) {
        heads[e] = heads[e - 1];
        weights[e] = weights[e - 1];
      }
      heads[at] = v;
      weights[at] = weight;
    };
    auto each_but_loops = [&](auto offer) {
      each([&](Index v, Word weight) {
        if (v != u) [[likely]] {
          offer(v, weight);
        } else if (weight < 0) {
          negative_loop = true;
        }
      });
    };
    if (unsorted <= few) {
      each_but_loops(insert);
    } else {
      each_but_loops([&](Index v, Word weight) { lightest_.offer(v, weight); });
      lightest_.drain(append);
    }
    rows_.offsets[u] = first;
    end_ = end;
  }

 private:
  // So many edges are sorted by insertion.
  static constexpr Index few = 24;

  OwnedRows& rows_;
  LightestByVertex lightest_;
  Index end_;
};

struct MergedRows {
  OwnedRows rows;
  bool negative_loop;  // Whether one of the loops that were left out is negative.
};

// Rows on so many vertices. room_before(u) bounds the edges of the rows before u's, and
// write(u, writer) writes u's row.
template <class RoomBefore, class Write>
MergedRows write_rows(Index vertices, RoomBefore room_before, Write write, Monitor& monitor) {
  // Each part writes from where it would start if nothing were dropped; the gaps are closed after.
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
  OwnedRows rows{Buffer<Index>(vertices + std::size_t{1}), Buffer<Index>(room), Buffer<Word>(room)};
  std::atomic<bool> negative_loop = false;
  in_parts(parts, monitor, [&](int part, Monitor& beat) {
    SortedRowWriter writer(rows, room_before(firsts[part]));
    for (Index u = firsts[part]; u < firsts[part + 1]; ++u) {
      write(u, writer);
      beat.tick(room_before(u + 1) - room_before(u) + 1);
    }
    ends[part] = writer.end();
    if (writer.negative_loop) {
      negative_loop = true;
    }
  });
  Index size = 0;
  for (int part = 0; part < parts; ++part) {
    const Index gap = room_before(firsts[part]) - size;
    const Index end = ends[part] - gap;
    for (Index e = size; gap > 0 && e < end; ++e) {
      monitor.tick();
      rows.heads[e] = rows.heads[e + gap];
      rows.weights[e] = rows.weights[e + gap];
    }
    for (Index u = firsts[part]; u < firsts[part + 1]; ++u) {
      rows.offsets[u] -= gap;
    }
    size = end;
  }
  rows.offsets[vertices] = size;
  rows.heads.resize(size);
  rows.weights.resize(size);
  return {.rows = std::move(rows), .negative_loop = negative_loop};
}

// The rows of the well-behaved graph. Vertex u takes the row of the input's node row_of[u], if that
// is not `none`, and an edge into a node leads to its vertex. The vertices past the input's
// nodes are bars, and each gets the edge back to the vertex whose row it takes. Only they can have
// a negative loop in the input, which becomes that edge.
inline OwnedRows split_rows(WeightedRows input, Indices row_of, Indices vertex_of,
                            Monitor& monitor) {
  const Index vertices = count_of(row_of);
  Buffer<Index> room_before(vertices + std::size_t{1}, 0);
  Buffer<Index> first_edge(vertices + std::size_t{8}, 0);
  for (Index u = 0; u < vertices; ++u) {
    const Index node = row_of[u];
    first_edge[u] = node == none ? 0 : input.begin(node);
    room_before[u + 1] =
        room_before[u] + (node == none ? 0 : input.degree(node) + (u >= input.nodes));
    monitor.tick();
  }
  auto write = [&](Index u, SortedRowWriter& writer) {
    prefetch(input.heads + first_edge[u + 8]);
    prefetch(input.weights + first_edge[u + 8]);
    const bool is_bar = u >= input.nodes;
    const Index count = room_before[u + 1] - room_before[u];
    writer.write(u, count, [&](auto offer) {
      for (Index e = first_edge[u], end = e + count - is_bar; e < end; ++e) {
        offer(vertex_of[input.heads[e]], input.weights[e]);
      }
      if (is_bar) {
        offer(vertex_of[row_of[u]], 0);
      }
    });
  };
  return write_rows(vertices, [&](Index u) { return room_before[u]; }, write, monitor).rows;
}

// Where the lists of one side end. An entry u of v's list is cut off if its altitude,
// weight + height[u], is at least line[v].
struct Cutoffs {
  const Word* height;
  const Word* line;

  bool cut(Index v, Index u, Word weight) const {
    return line[v] < infinite && weight + height[u] >= line[v];
  }
};

// The rows of `graph` and the batches together, on `vertices` vertices. Of the graph's own edges,
// those that either side cuts off are left out.
inline MergedRows merge_edges(WeightedRows graph, Index vertices,
                              std::span<const EdgeBatch> batches, Cutoffs in, Cutoffs out,
                              Monitor& monitor) {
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
  auto begin = [&](Index u) { return graph.begin(std::min(u, graph.nodes)); };
  auto write = [&](Index u, SortedRowWriter& writer) {
    writer.write(u, added.offsets[u + 1] - added.offsets[u], [&](auto offer) {
      for (Index e = begin(u), end = begin(u + 1); e < end; ++e) {
        const Index v = graph.heads[e];
        const Word weight = graph.weights[e];
        if (!out.cut(u, v, weight) && !in.cut(v, u, weight)) {
          offer(v, weight);
        }
      }
      for (Index e = added.offsets[u], end = added.offsets[u + 1]; e < end; ++e) {
        offer(added.heads[e], added.weights[e]);
      }
    });
  };
  return write_rows(vertices, [&](Index u) { return added.offsets[u] + begin(u); }, write, monitor);
}

}  // namespace negsssp
