// Between NumPy arrays and the kernels' views. The Python core is the only caller, and it has
// validated whatever came from a user.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>

#include <chrono>
#include <memory>
#include <optional>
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

inline Rows rows_of(const In<Index>& offsets, const In<Index>& heads) {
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

// Lets Ctrl-C through in a loop that holds the GIL.
inline void check_signals() {
  if (PyErr_CheckSignals() != 0) {
    throw nb::python_error();
  }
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
    if (PyErr_CheckSignals() != 0) {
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
