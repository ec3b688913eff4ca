// What every kernel shares: flat buffers, the row view of a graph, and the interruption poll.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

// Compiles a function for AVX2 too, and chooses at run time, so that wheels stay portable.
#if defined(__x86_64__) && defined(__linux__) && defined(__GLIBC__)
#define NEGSSSP_SIMD __attribute__((target_clones("avx2", "default")))
#else
#define NEGSSSP_SIMD
#endif

namespace negsssp {

// Nodes and edges number below 2^31 - 1; Python refuses larger graphs.
using Index = std::int32_t;
using Word = std::int64_t;
using Indices = std::span<const Index>;
using Words = std::span<const Word>;
constexpr Index none = -1;
// Arrays by node outgrow the nearest caches at so many nodes, and two entries lie far apart at so
// many between them.
constexpr Index many_nodes = 1 << 15, far_apart = 1 << 12;

// Asks for huge pages under large buffers: page faults and TLB misses otherwise cost as much as a
// pass over the edges. Inlined, it draws false overflow warnings from GCC 12.
[[gnu::noinline]] inline void* allocate_bytes(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  void* memory = nullptr;
  // A last page that is two fifths full is taken whole, which bounds the waste.
  const std::size_t on_huge_pages = (bytes + huge_page * 3 / 5) / huge_page * huge_page;
  if (on_huge_pages == 0) {
    memory = std::malloc(bytes);
  } else if (posix_memalign(&memory, huge_page, std::max(bytes, on_huge_pages)) == 0) {
#ifdef MADV_HUGEPAGE
    madvise(memory, on_huge_pages, MADV_HUGEPAGE);
#endif
  }
  if (!memory) throw std::bad_alloc();
  return memory;
}

// Leaves plain values uninitialised.
template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  BufferAllocator(const BufferAllocator<U>&) {}
  bool operator==(const BufferAllocator&) const = default;

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bytes(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t) { std::free(memory); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Args>
  void construct(U* place, Args&&... args) {
    ::new (static_cast<void*>(place)) U(std::forward<Args>(args)...);
  }
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

template <class Container>
Index count_of(const Container& items) {
  return static_cast<Index>(items.size());
}

// Without the empty statement, GCC deletes any call of a function that does nothing but prefetch.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

// The first place from `at` on whose mark is not zero, or else `end`.
inline Index next_marked(const std::uint8_t* marks, Index at, Index end) {
  constexpr std::uint8_t idle[16] = {};
  if (at < end && marks[at]) return at;
  while (end - at >= 16 && std::memcmp(marks + at, idle, 16) == 0) at += 16;
  while (at < end && !marks[at]) ++at;
  return at;
}

// The edges out of node u are begin(u) .. end(u) - 1.
struct Rows {
  const Index* offsets;
  const Index* heads;
  Index nodes;

  Index begin(Index u) const { return offsets[u]; }
  Index end(Index u) const { return offsets[u + 1]; }
  Index degree(Index u) const { return end(u) - begin(u); }
  Index edges() const { return offsets[nodes]; }
  bool large() const { return nodes >= many_nodes; }
  // Whether it is large, and by a sample its edges lead far across the nodes.
  bool scattered() const {
    if (!large()) return false;
    int far = 0;
    for (Index step = nodes / 32, u = step / 2; u < nodes; u += step) {
      far += degree(u) > 0 && std::abs(heads[begin(u) + degree(u) / 2] - u) > far_apart;
    }
    return far > 4;
  }
  Index tail(Index edge) const {
    return static_cast<Index>(std::upper_bound(offsets, offsets + nodes, edge) - offsets - 1);
  }
};

// Fetches the start of u's row, and both ends of its costs.
template <class Costs>
[[gnu::always_inline]] inline void prefetch_row(const Rows& graph, const Costs& costs, Index u) {
  prefetch(graph.heads + graph.begin(u));
  prefetch(costs.at(graph.begin(u)));
  prefetch(costs.at(graph.end(u)));
}

// Counts work, and polls `callback` every so often. That throws to abandon the kernel.
class Pulse {
 public:
  explicit Pulse(void (*callback)(), std::size_t limbs = 1)
      : poll_(callback),
        interval_(1 + (Word{1} << 16) / static_cast<Word>(limbs)),
        left_(interval_) {}

  void tick(Word work = 1) {
    if ((left_ -= work) < 0) [[unlikely]]
      poll();
  }

  void poll() { left_ = interval_, poll_(); }

 private:
  void (*poll_)();
  Word interval_, left_;
};

}  // namespace negsssp
