// Two halves of a loop on two cores.
#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <system_error>
#include <thread>

#include "base/support.hpp"

namespace negsssp {

// How long a core waits for the other between polls.
constexpr std::chrono::milliseconds patience{20};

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
    while (helper.wait_for(patience) != std::future_status::ready) pulse.poll();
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

constexpr std::size_t step_size = 1024;

// Runs visit(first, end) on the parts of a range, and polls between them. A poll inside a short
// loop would keep the compiler from holding its variables in registers.
template <class Visit>
void in_steps(std::size_t first, std::size_t end, Pulse& pulse, const Visit visit) {
  for (std::size_t step; first < end; first += step, pulse.tick(static_cast<Word>(step))) {
    step = std::min(step_size, end - first);
    visit(first, first + step);
  }
}

// Runs visit(half, first, end) on blocks that cover the numbers below count.
template <class Visit>
void for_each_block(std::size_t count, Pulse& pulse, Visit visit) {
  in_halves(static_cast<Word>(count), pulse, [&](int half, Pulse& beat) {
    in_steps(half ? count / 2 : 0, half ? count : count / 2, beat,
             [=](std::size_t first, std::size_t end) { visit(half, first, end); });
  });
}

template <class Visit>
void for_each_index(std::size_t count, Pulse& pulse, Visit visit) {
  for_each_block(count, pulse, [=](int, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) visit(i);
  });
}

}  // namespace negsssp
