// Numbered steps that pass results forward, shared between two cores of any speeds.
#pragma once

#include <condition_variable>
#include <mutex>

#include "base/parallel.hpp"

namespace negsssp {

// Runs step(half, number, pulse) for each number below `count`, in order, on whichever core is
// free. Before a step begins, all those `lag` or more before it have ended, and each core that made
// one has run hand_over(half, number), under a lock. A core does so before it makes any nearer
// step. So which steps a step hears from does not depend on the cores' timing.
template <class Step, class HandOver>
void in_relay(Index count, Index lag, Word work, Pulse& pulse, Step step, HandOver hand_over) {
  std::mutex mutex;
  std::condition_variable moved;
  Index next = 0, running[2] = {count, count};  // `count` for a core that is idle
  auto claim = [&](int half, Pulse& beat) {
    std::unique_lock lock(mutex);
    const Index last = running[half], number = running[half] = std::min(next++, count);
    for (Index later = last + lag; later < std::min(number + lag, count); ++later) {
      hand_over(half, later);
    }
    moved.notify_one();
    auto ready = [&] { return number == count || running[1 - half] + lag > number; };
    while (!moved.wait_for(lock, patience, ready)) {
      lock.unlock(), beat.poll(), lock.lock();
    }
    return number;
  };
  in_halves(work, pulse, [&](int half, Pulse& beat) {
    try {
      for (Index number; (number = claim(half, beat)) < count;) step(half, number, beat);
    } catch (...) {  // The other core must not wait for this one.
      const std::lock_guard lock(mutex);
      next = running[half] = count;
      moved.notify_one();
      throw;
    }
  });
}

}  // namespace negsssp
