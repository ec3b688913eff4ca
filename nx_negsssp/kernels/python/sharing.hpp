// Reading a dict or a list that another thread may be editing, on a Python without the GIL.
//
// There an item is safe to borrow only while its container is `Locked`, so it must be owned before
// the lock ends. With the GIL no other thread runs, and all of this compiles to nothing.
#pragma once

#include <nanobind/nanobind.h>

#include <type_traits>
#include <vector>

namespace negsssp {

namespace nb = nanobind;

#ifdef Py_GIL_DISABLED
inline constexpr bool free_threaded = true;
#else
inline constexpr bool free_threaded = false;
#endif

// Keeps other threads from editing an object. Like the GIL, it lapses while Python code runs.
class Locked {
 public:
  Locked(const Locked&) = delete;
#ifdef Py_GIL_DISABLED
  explicit Locked(nb::handle object) { PyCriticalSection_Begin(&section_, object.ptr()); }
  ~Locked() { PyCriticalSection_End(&section_); }

 private:
  PyCriticalSection section_;
#else
  explicit Locked(nb::handle) {}
#endif
};

// A container's item, or null. It stays alive at least until this thread next runs Python code.
using ContainedItem = std::conditional_t<free_threaded, nb::object, nb::handle>;

// The container must be locked.
inline ContainedItem contained_item(PyObject* borrowed) {
#ifdef Py_GIL_DISABLED
  return nb::borrow(borrowed);
#else
  return borrowed;
#endif
}

// Keeps many items alive as a `ContainedItem` would.
class KeptItems {
 public:
  // The container of both must be locked.
  void keep([[maybe_unused]] PyObject* key, [[maybe_unused]] PyObject* value) {
    if constexpr (free_threaded) {
      owned_.push_back(nb::borrow(key));
      owned_.push_back(nb::borrow(value));
    }
  }

  void clear() {
    if constexpr (free_threaded) {
      owned_.clear();
    }
  }

 private:
  std::vector<nb::object> owned_;
};

}  // namespace negsssp
