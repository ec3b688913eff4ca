// A loop in parts, each on a thread of its own. No result may depend on the number of parts.
//
// On two cores, solving again is up to 1.6 times slower with one thread.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>

#include "base/support.hpp"

namespace negsssp {

// How many parts `work` repays, if each costs a thread and `set_up` more work.
inline int count_parts(Word work, Monitor& monitor, Word set_up = 0) {
  const Word most = work / std::max(Word{1} << 16, set_up);
  return most < 2 ? 1 : static_cast<int>(std::min(most, monitor.threads()));
}

// The threads beside the caller's. They have all ended by the time that it is destroyed.
class Team {
 public:
  using Task = std::function<void(int, Monitor&)>;

  ~Team() {
    abandoned_ = true;
    for (std::thread& thread : threads_) {
      thread.join();
    }
  }

  void run(int parts, Monitor& monitor, const Task& task) {
    int part = 1;
    try {
      for (; part < parts; ++part) {
        threads_.emplace_back([&, part] { help(part, task); });
      }
    } catch (const std::system_error&) {  // The process may start no more. The caller fills in.
    }
    task(0, monitor);
    for (; part < parts; ++part) {
      task(part, monitor);
    }
    while (!all_ended_soon()) {
      monitor.poll();
    }
    if (error_) {
      std::rethrow_exception(error_);
    }
  }

 private:
  struct Abandoned {};

  // Only the calling thread polls for signals. The others learn of one through the flag.
  void help(int part, const Task& task) {
    static thread_local const Team* team;
    team = this;
    Monitor monitor([] {
      if (team->abandoned_) {
        throw Abandoned{};
      }
    });
    std::exception_ptr error;
    try {
      task(part, monitor);
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    if (error) {
      error_ = error;
    }
    ++ended_;
    changed_.notify_one();
  }

  bool all_ended_soon() {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, std::chrono::milliseconds(20),
                             [this] { return ended_ == threads_.size(); });
  }

  std::vector<std::thread> threads_;
  std::atomic<bool> abandoned_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t ended_ = 0;
  std::exception_ptr error_;
};

// Runs task(part, monitor) for each part.
inline void in_parts(int parts, Monitor& monitor, const Team::Task& task) {
  if (parts == 1) {
    task(0, monitor);
  } else {
    Team().run(parts, monitor, task);
  }
}

// One part's range of the numbers below `count`.
inline std::pair<std::size_t, std::size_t> share_of(std::size_t count, int part, int parts) {
  return {count * part / parts, count * (part + 1) / parts};
}

// One part's range of nodes, when the graph is split by edges.
inline std::pair<Index, Index> nodes_of(Rows graph, int part, int parts) {
  const auto [first, end] = share_of(graph.edges(), part, parts);
  return {part == 0 ? 0 : graph.tail(static_cast<Index>(first)),
          part == parts - 1 ? graph.nodes : graph.tail(static_cast<Index>(end))};
}

// Runs visit(first, end) on short blocks that cover the numbers below `count`, and polls between
// them. A poll inside the loop would keep the compiler from holding its variables in registers.
template <class Visit>
void for_each_block(std::size_t count, Monitor& monitor, Visit visit) {
  const int parts = count_parts(static_cast<Word>(count), monitor);
  auto task = [&](int part, Monitor& own_monitor) {
    for (auto [first, end] = share_of(count, part, parts); first < end; first += 4096) {
      visit(first, std::min(first + 4096, end));
      own_monitor.tick(4096);
    }
  };
  in_parts(parts, monitor, std::ref(task));
}

template <class Visit>
void for_each_index(std::size_t count, Monitor& monitor, Visit visit) {
  for_each_block(count, monitor, [&](std::size_t first, std::size_t end) {
    const Visit own = visit;
    for (std::size_t i = first; i < end; ++i) {
      own(i);
    }
  });
}

}  // namespace negsssp
