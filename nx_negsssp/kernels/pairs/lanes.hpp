// Labels in lanes: each node holds those of many sources side by side, so that one edge is relaxed
// for them all in a few vector instructions.
//
// The loops are compiled once for each width of vector, and one is chosen at run time. A node has
// as many lanes at every width, and the loops give the same bits.
#pragma once

#include <limits>
#include <stdexcept>
#include <type_traits>

#include "base/support.hpp"

// clang-cl links no helper that asks what the processor can do.
#if defined(__x86_64__) && !defined(_MSC_VER)
#define NEGSSSP_WIDE_VECTORS
#include <immintrin.h>
#endif

namespace negsssp {

// One node's labels, as floats or as doubles. They fill two cache lines.
template <class Real>
struct alignas(64) Lanes {
  static constexpr int count = 128 / sizeof(Real);
  Real labels[count];
};
constexpr int most_lanes = Lanes<float>::count;

// A graph whose costs are whole and not negative, and are rounded to doubles.
struct LaneGraph {
  Rows rows;
  const double* costs;
};

// A node whose labels have fallen, and the key by which it is next due.
template <class Real>
struct Lowered {
  Index node;
  Real key;
};

// Which of a node's labels give its key: it is the least of them.
enum class KeyFrom { all_labels, fallen_labels };

// What the labels of some nodes come to, leaving out those above a radius.
template <class Real>
struct LaneSurvey {
  Index labelled[Lanes<Real>::count];  // by lane, how many nodes are
  Real greatest;
};

// An edge is marked in a lane if what it offers is at most `stretch` times its head's label, and
// at most `radius`. Each lane has a bit for each edge out of `nodes`, in their order.
template <class Real>
struct Marking {
  Indices nodes;
  Real stretch;
  Real radius;
  std::uint32_t* words;  // all zero at first
  std::size_t words_per_lane;
};

template <class Real>
struct LaneLoops {
  // Relaxes the edges out of a node, and returns the end of the list of what they lowered.
  Lowered<Real>* (*relax)(const LaneGraph&, Index node, Lanes<Real>*, KeyFrom, Lowered<Real>* list);
  LaneSurvey<Real> (*survey)(const Lanes<Real>*, Indices nodes, Real radius);
  // Returns whether no edge offers less than would just mark it.
  bool (*mark)(LaneGraph, const Lanes<Real>*, Marking<Real>, Monitor&);
};

namespace portable {
constexpr int vector_bytes = 16;
using Bits = Word __attribute__((vector_size(vector_bytes)));
inline bool any_bit(Bits bits) { return (bits[0] | bits[1]) != 0; }
#include "pairs/lane_loops.hpp"
}  // namespace portable

#ifdef NEGSSSP_WIDE_VECTORS
#define NEGSSSP_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define NEGSSSP_BEGIN_TARGET(name) \
  NEGSSSP_PRAGMA(clang attribute push(__attribute__((target(name))), apply_to = function))
#define NEGSSSP_END_TARGET NEGSSSP_PRAGMA(clang attribute pop)
#else
#define NEGSSSP_BEGIN_TARGET(name) NEGSSSP_PRAGMA(GCC push_options) NEGSSSP_PRAGMA(GCC target(name))
#define NEGSSSP_END_TARGET NEGSSSP_PRAGMA(GCC pop_options)
#endif

NEGSSSP_BEGIN_TARGET("avx2")
namespace avx2 {
constexpr int vector_bytes = 32;
using Bits = __m256i;
inline bool any_bit(Bits bits) { return !_mm256_testz_si256(bits, bits); }
#include "pairs/lane_loops.hpp"
}  // namespace avx2
NEGSSSP_END_TARGET

NEGSSSP_BEGIN_TARGET("avx512f,avx512dq")
namespace avx512 {
constexpr int vector_bytes = 64;
using Bits = __m512i;
inline bool any_bit(Bits bits) { return _mm512_test_epi32_mask(bits, bits) != 0; }
#include "pairs/lane_loops.hpp"
}  // namespace avx512
NEGSSSP_END_TARGET
#endif

// The bits in the widest vector that this processor runs. It runs each half of that down to 128.
inline int widest_vector() {
#ifdef NEGSSSP_WIDE_VECTORS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    return 512;
  }
  if (__builtin_cpu_supports("avx2")) {
    return 256;
  }
#endif
  return 128;
}

// The loops for the widest vectors that the processor runs, up to so many bits.
template <class Real>
LaneLoops<Real> lane_loops([[maybe_unused]] int most_bits) {
#ifdef NEGSSSP_WIDE_VECTORS
  const int bits = std::min(most_bits, widest_vector());
  if (bits >= 512) {
    return avx512::Loops<Real>::all;
  }
  if (bits >= 256) {
    return avx2::Loops<Real>::all;
  }
#endif
  return portable::Loops<Real>::all;
}

}  // namespace negsssp
