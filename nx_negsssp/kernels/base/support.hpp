// What every kernel shares: flat buffers, the row view of a graph, and the interruption poll.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <utility>
#include <vector>

#include "base/huge_pages.hpp"

// Compiles a function for AVX2 too, and chooses at run time, so that wheels stay portable. Clang
// fails to link some of these.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define NEGSSSP_SIMD __attribute__((unused, target_clones("avx2", "default")))
#else
#define NEGSSSP_SIMD __attribute__((unused))
#endif

namespace negsssp {

// Nodes and edges number below 2^31 - 1; Python refuses larger graphs.
using Index = std::int32_t;
using Word = std::int64_t;
using Indices = std::span<const Index>;
using Words = std::span<const Word>;
constexpr Index none = -1;
// A truth value in an array. A store through a byte would make the compiler reload all else.
using Flag = std::uint16_t;
// Arrays by node outgrow the nearest caches at so many nodes.
constexpr Index many_nodes = 1 << 15;

// Leaves plain values uninitialised.
template <class T>
struct BufferAllocator : std::allocator<T> {
  BufferAllocator() = default;
  template <class U>
  BufferAllocator(const BufferAllocator<U>&) {}

  // Inlined, it draws false overflow warnings from GCC 12.
  [[gnu::noinline]] T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>::allocate(count);
    advise_huge_pages(memory, count * sizeof(T));
    return memory;
  }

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
  if (at < end && marks[at]) {
    return at;
  }
  while (end - at >= 16 && std::memcmp(marks + at, idle, 16) == 0) {
    at += 16;
  }
  while (at < end && !marks[at]) {
    ++at;
  }
  return at;
}

// A view of a graph by rows. The edges out of node u are begin(u) .. end(u) - 1, and every edge's
// number is below edges(). The rules take any such view.
template <class Graph>
concept RowView = requires(const Graph graph, Index u, Index e) {
  { graph.nodes } -> std::convertible_to<Index>;
  { graph.edges() } -> std::same_as<Index>;
  { graph.begin(u) } -> std::same_as<Index>;
  { graph.end(u) } -> std::same_as<Index>;
  { graph.degree(u) } -> std::same_as<Index>;
  { graph.heads[e] } -> std::convertible_to<Index>;
};

// A RowView of compressed sparse rows (CSR): each row begins where the last one ends.
struct Rows {
  const Index* offsets;
  const Index* heads;
  Index nodes;

  Index begin(Index u) const { return offsets[u]; }
  Index end(Index u) const { return offsets[u + 1]; }
  Index degree(Index u) const { return end(u) - begin(u); }
  Index edges() const { return offsets[nodes]; }
  bool large() const { return nodes >= many_nodes; }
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

// A kernel's link to its caller. It counts work, and polls `callback` every so often, which throws
// to abandon the kernel. Only a loop that is large enough to share asks how many threads it may
// use.
class Monitor {
 public:
  explicit Monitor(void (*callback)(), std::size_t limbs = 1, Word (*ask_threads)() = nullptr)
      : poll_(callback),
        ask_threads_(ask_threads),
        interval_(1 + (Word{1} << 16) / static_cast<Word>(limbs)),
        left_(interval_) {}

  void tick(Word work = 1) {
    if ((left_ -= work) < 0) [[unlikely]] {
      poll();
    }
  }

  void poll() {
    left_ = interval_;
    poll_();
  }

  Word threads() {
    if (ask_threads_) {
      threads_ = std::exchange(ask_threads_, nullptr)();
    }
    return threads_;
  }
  void keep_to_one_thread() {
    ask_threads_ = nullptr;
    threads_ = 1;
  }

 private:
  void (*poll_)();
  Word (*ask_threads_)();
  Word interval_;
  Word left_;
  Word threads_ = 1;
};

}  // namespace negsssp
