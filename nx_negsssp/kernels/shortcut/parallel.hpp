// Two halves of a loop on two cores.
#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "support.hpp"

namespace negsssp {

// Runs task(0, pulse) and task(1, pulse), side by side if `work` repays starting a thread.
// The result must not depend on which it was.
template <class Task>
void in_halves(Word work, Pulse& pulse, Task task) {
  static const bool several_cores = std::thread::hardware_concurrency() > 1;
  if (work < (1 << 18) || !several_cores) {
    task(0, pulse), task(1, pulse);
    return;
  }
  // Only the calling thread polls for signals. The helper learns of one through this flag.
  struct Abandoned {};
  static thread_local const std::atomic<bool>* flag;
  std::atomic<bool> abandoned = false;
  std::future<void> helper = std::async(std::launch::async, [&] {
    flag = &abandoned;
    Pulse beat([] {
      if (*flag) throw Abandoned{};
    });
    task(1, beat);
  });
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

}  // namespace negsssp
