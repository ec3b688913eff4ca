// For each lane of a search, a bit for each edge that may lie on a shortest path.
#pragma once

#include <array>
#include <bit>

#include "pairs/lane_search.hpp"

namespace negsssp {

// A node's edges, and where their bits begin in each lane.
struct MarkedRow {
  Index first_edge;
  Index degree;
  Index first_bit;
};

// The marks of one lane.
class LaneMarks {
 public:
  // How many entries `append` may write past the end of its list.
  static constexpr int spare_room = 8;

  LaneMarks(const MarkedRow* rows, const std::uint32_t* words)
      : rows_(rows), bytes_(reinterpret_cast<const char*>(words)) {}

  // Lists the marked edges out of u in order, from `edges[count]` on, with `tag` beside each.
  // Returns the new count. That is hard to predict, so on a node of few edges no branch depends on
  // it.
  [[gnu::always_inline]] Word append(Index u, Index tag, Index* edges, Index* tags,
                                     Word count) const {
    const MarkedRow row = rows_[u];
    if (row.degree > spare_room) [[unlikely]] {
      return append_many(row, tag, edges, tags, count);
    }
    const std::uint32_t first = row.first_bit;
    const SetBits& set = set_bits[bits_at(first / 8) >> first % 8 & ((1u << row.degree) - 1)];
    Index found[spare_room];
    for (int i = 0; i < spare_room; ++i) {
      found[i] = row.first_edge + set.places[i];
    }
    std::memcpy(edges + count, found, sizeof found);
    std::fill_n(tags + count, spare_room, tag);
    return count + set.count;
  }

 private:
  static_assert(std::endian::native == std::endian::little);

  struct SetBits {
    Index places[spare_room];
    Index count;
  };
  // By byte, which of its bits are set.
  static constexpr std::array<SetBits, 256> set_bits = [] {
    std::array<SetBits, 256> table{};
    for (unsigned byte = 0; byte < 256; ++byte) {
      for (unsigned bits = byte; bits; bits &= bits - 1) {
        table[byte].places[table[byte].count++] = std::countr_zero(bits);
      }
    }
    return table;
  }();

  std::uint64_t bits_at(std::size_t byte) const {
    std::uint64_t bits;
    std::memcpy(&bits, bytes_ + byte, sizeof bits);
    return bits;
  }

  Word append_many(MarkedRow row, Index tag, Index* edges, Index* tags, Word count) const {
    auto list = [&](std::uint64_t bits, Word word) {
      for (; bits; bits &= bits - 1) {
        edges[count] =
            static_cast<Index>(64 * word + std::countr_zero(bits) - row.first_bit + row.first_edge);
        tags[count++] = tag;
      }
    };
    const Word end = row.first_bit + row.degree;
    Word word = row.first_bit / 64;
    std::uint64_t bits = bits_at(8 * word) & ~std::uint64_t{0} << row.first_bit % 64;
    for (; word < end / 64; bits = bits_at(8 * ++word)) {
      list(bits, word);
    }
    list(bits & ((std::uint64_t{1} << end % 64) - 1), word);
    return count;
  }

  const MarkedRow* rows_;
  const char* bytes_;
};

class Marks {
 public:
  explicit Marks(LaneGraph graph)
      : graph_(graph),
        words_per_lane_((words_for(graph.rows.edges()) + 15) / 32 * 32 + 16),
        words_(words_per_lane_ * most_lanes),
        rows_(graph.rows.nodes, MarkedRow{}) {}

  // Marks the edges out of what the search has touched, as `Marking` says. Returns what
  // `LaneLoops::mark` does.
  template <class Real>
  bool mark(const LaneSearch<Real>& search, Real stretch, Monitor& monitor) {
    Index bits = 0;
    for (const Index u : search.touched.nodes()) {
      rows_[u] = {graph_.rows.begin(u), graph_.rows.degree(u), bits};
      bits += graph_.rows.degree(u);
    }
    for (int lane = 0; lane < search.lanes; ++lane) {
      std::fill_n(&words_[lane * words_per_lane_], words_for(bits), 0);
      monitor.tick(bits / 64);
    }
    const Marking<Real> marking{.nodes = search.touched.nodes(),
                                .stretch = stretch,
                                .radius = search.radius,
                                .words = words_.data(),
                                .words_per_lane = words_per_lane_};
    return search.loops.mark(graph_, search.labels.data(), marking, monitor);
  }

  LaneMarks of(int lane) const { return {rows_.data(), &words_[lane * words_per_lane_]}; }

 private:
  // There is room to read eight bytes past the last bit.
  static std::size_t words_for(Index bits) { return bits / 32 + 3; }

  LaneGraph graph_;
  std::size_t words_per_lane_;  // An odd number of cache lines keeps the lanes in different sets.
  Buffer<std::uint32_t> words_;
  Buffer<MarkedRow> rows_;
};

}  // namespace negsssp
