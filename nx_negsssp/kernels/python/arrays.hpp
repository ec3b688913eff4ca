// What every binding uses: NumPy arrays as the kernels' views, checks that they fit each other, and
// the release of the GIL.
//
// The Python core validates what comes from a user, and gives the helpful message. But a kernel
// checks no index, so each binding also refuses arrays that would take it out of bounds.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>

#include <chrono>
#include <memory>
#include <optional>
#include <stdexcept>
#include <thread>

#include "base/numbers.hpp"
#include "base/structure.hpp"
#include "ownership.hpp"

namespace negsssp {

template <class T>
using In = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Out = nb::ndarray<T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using OutMatrix = nb::ndarray<T, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
// One row for each number, one column for each limb.
using InNumbers = nb::ndarray<const Word, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using OutNumbers = OutMatrix<Word>;

template <class Array>
auto span_of(const Array& array) {
  return std::span(array.data(), array.size());
}

// These checks raise ValueError, and need no GIL.
inline void require_fit(bool fits) {
  if (!fits) [[unlikely]] {
    throw std::invalid_argument(
        "the graph's arrays do not fit each other: they are corrupt, or changed as they were read");
  }
}

template <class... Arrays>
void require_length(std::size_t length, const Arrays&... arrays) {
  require_fit(((arrays.shape(0) == length) && ...));
}

// That arrays of numbers have the same number of limbs.
template <class First, class... Others>
void require_same_width(const First& first, const Others&... others) {
  require_fit(first.shape(1) > 0 && ((others.shape(1) == first.shape(1)) && ...));
}

// That each index is at least zero and below `count`: neither it nor `last` less it has the sign
// bit set. Unlike a maximum, that is quick in the vector instructions that every processor has.
inline void require_indices(Indices indices, std::size_t count) {
  constexpr std::uint32_t sign_bit = 1u << 31;
  const auto last = static_cast<std::uint32_t>(std::min<std::size_t>(count, sign_bit) - 1);
  std::uint32_t bits = 0;
  for (const std::uint32_t index : indices) {
    bits |= index | (last - index);
  }
  require_fit(bits < sign_bit);
}

inline Index checked_index(Index index, std::size_t count) {
  require_indices({&index, 1}, count);
  return index;
}

// Only the ends of `offsets` are checked. What lies between was made by a kernel, or checked once.
inline Rows rows_of(const In<Index>& offsets, const In<Index>& heads) {
  require_fit(offsets.size() > 0 && offsets(0) >= 0 &&
              static_cast<std::size_t>(offsets(offsets.size() - 1)) <= heads.size());
  return {offsets.data(), heads.data(), count_of(offsets) - 1};
}

template <class T, class Array>
Column<T> column_of(const Array& numbers) {
  return {const_cast<Word*>(numbers.data()), numbers.shape(1)};
}

inline nb::tuple to_tuple(Subgraph&& graph) {
  return to_tuple(graph.offsets, graph.heads, graph.edges);
}

// Half of all ints and floats have their header in one cache line and their value in the next.
inline void prefetch_object(const PyObject* object) {
  prefetch(object);
  prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(object) + 24));
}

// Makes a call that may take the GIL, as any that runs Python code does. While it shuts down,
// Python ends a daemon thread there by unwinding it, and our destructors would then free objects
// without the GIL. Such a thread waits for the process to end instead. The call must be plain C, so
// that nothing else leaves it by an exception.
template <class Call>
auto into_python(Call call) {
  try {
    return call();
  } catch (...) {
    while (true) {
      std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }
}

// Lets Ctrl-C through in a loop that holds the GIL.
inline void check_signals() {
  if (into_python(PyErr_CheckSignals) != 0) {
    throw nb::python_error();
  }
}

// Calls `check_signals` once in so much work. A handler is Python code, and may edit any object.
class SignalPoll {
 public:
  // Returns whether a handler may have run.
  bool tick(Word work = 1) {
    left_ -= work;
    if (left_ > 0) [[likely]] {
      return false;
    }
    left_ = interval;
    check_signals();
    return true;
  }

 private:
  static constexpr Word interval = 1 << 12;
  Word left_ = interval;
};

// Gives up the GIL for as long as it lives.
class Unlocked {
 public:
  Unlocked() { release(); }
  Unlocked(const Unlocked&) = delete;
  ~Unlocked() { acquire(); }

  // Lets Ctrl-C through. Taking the GIL can mean a wait, so it happens 25 times a second at most.
  static void poll_signals() {
    using Clock = std::chrono::steady_clock;
    thread_local Clock::time_point next;
    if (Clock::now() < next) {
      return;
    }
    acquire();
    next = Clock::now() + std::chrono::milliseconds(40);
    std::optional<nb::python_error> error;
    if (into_python(PyErr_CheckSignals) != 0) {
      error.emplace();
    }
    release();
    if (error) {
      throw std::move(*error);
    }
  }

  // The Python function that says how many threads a loop may use.
  static inline PyObject* thread_source = nullptr;

  static Word ask_threads() {
    acquire();
    PyObject* answer = nullptr;
    into_python([&] { answer = PyObject_CallNoArgs(thread_source); });
    const Word count = answer ? PyLong_AsLongLong(nb::steal(answer).ptr()) : -1;
    std::optional<nb::python_error> error;
    if (count == -1) {
      error.emplace();
    }
    release();
    if (error) {
      throw std::move(*error);
    }
    return count;
  }

 private:
  static void release() { state_ = PyEval_SaveThread(); }
  static void acquire() {
    into_python([] { PyEval_RestoreThread(state_); });
  }

  static inline thread_local PyThreadState* state_;
};

// Runs kernel(monitor) without the GIL.
template <class Kernel>
auto released(Kernel&& kernel, std::size_t limbs = 1) {
  const Unlocked unlocked;
  Monitor monitor(Unlocked::poll_signals, limbs,
                  Unlocked::thread_source ? Unlocked::ask_threads : nullptr);
  return kernel(monitor);
}

// Runs kernel(T*, monitor) without the GIL, with T the integer type of `numbers`.
template <class Array, class Kernel>
auto released_for(const Array& numbers, Kernel&& kernel) {
  const std::size_t limbs = numbers.shape(1);
  auto typed = [&](Monitor& monitor) {
    return with_width(limbs, [&](auto* type) { return kernel(type, monitor); });
  };
  return released(typed, limbs);
}

void bind_structure(nb::module_& module);
void bind_numbers(nb::module_& module);
void bind_search(nb::module_& module);
void bind_hops(nb::module_& module);
void bind_shortcut(nb::module_& module);
void bind_objects(nb::module_& module);
void bind_searcher(nb::module_& module);

}  // namespace negsssp
