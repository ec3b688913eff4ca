// Two halves of a loop on two cores.
#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <system_error>
#include <thread>

#include "support.hpp"

namespace negsssp {

// Runs task(0, pulse) and task(1, pulse), side by side if `work` repays starting a thread.
// The result must not depend on which it was.
template <class Task>
void in_halves(Word work, Pulse& pulse, Task task) {
  static const bool several_cores = std::thread::hardware_concurrency() > 1;
  auto in_turn = [&] { task(0, pulse), task(1, pulse); };
  if (work < (1 << 17) || !several_cores) return in_turn();
  // Only the calling thread polls for signals. The helper learns of one through this flag.
  struct Abandoned {};
  static thread_local const std::atomic<bool>* flag;
  std::atomic<bool> abandoned = false;
  std::future<void> helper;
  try {
    helper = std::async(std::launch::async, [&] {
      flag = &abandoned;
      Pulse beat([] {
        if (*flag) throw Abandoned{};
      });
      task(1, beat);
    });
  } catch (const std::system_error&) {  // The process may start no more threads.
    return in_turn();
  }
  try {
    task(0, pulse);
    while (helper.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      pulse.tick(Word{1} << 20);
    }
  } catch (...) {
    abandoned = true;
    helper.wait();
    throw;
  }
  helper.get();
}

// The nodes of one half of the graph, when it is halved by edges.
inline std::pair<Index, Index> half_of(Rows graph, int half) {
  const Index middle = graph.edges() ? graph.tail(graph.edges() / 2) : 0;
  return half ? std::pair(middle, graph.nodes) : std::pair(0, middle);
}

template <class Visit>
void for_each_node(Rows graph, Pulse& pulse, Visit visit) {
  in_halves(graph.edges(), pulse, [&](int half, Pulse& beat) {
    const Visit local = visit;
    for (auto [u, end] = half_of(graph, half); u < end; ++u)
      local(u), beat.tick(graph.degree(u) + 1);
  });
}

// Runs visit(half, first, end) on blocks that cover the numbers below count.
template <class Visit>
void for_each_block(std::size_t count, Pulse& pulse, Visit visit) {
  in_halves(static_cast<Word>(count), pulse, [&](int half, Pulse& beat) {
    const Visit local = visit;  // A copy whose members the compiler can keep in registers.
    const std::size_t end = half ? count : count / 2, step = 1024;
    for (std::size_t first = half ? count / 2 : 0; first < end; first += step, beat.tick(step)) {
      local(half, first, std::min(first + step, end));
    }
  });
}

template <class Visit>
void for_each_index(std::size_t count, Pulse& pulse, Visit visit) {
  for_each_block(count, pulse, [=](int, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) visit(i);
  });
}

}  // namespace negsssp
