// Numbers Python objects in order of first sight, by Python's own hashing and equality.
//
// A dict would do, but this table's slot can be prefetched, and it tells plain integers apart
// without reading the stored object. Both matter: reading a graph is bound by cache misses.
#pragma once

#include "python_calls.hpp"

namespace negsssp {

class NodeTable {
 public:
  struct Key {
    Py_hash_t hash;
    bool plain;  // a small int, which is its own hash
  };

  nb::list nodes;

  Index size() const { return static_cast<Index>(PyList_GET_SIZE(nodes.ptr())); }
  nb::handle operator[](Index i) const { return PyList_GET_ITEM(nodes.ptr(), i); }

  // Whether every node so far is inert.
  bool inert() const { return inert_; }

  // False unless the node is inert: hashing it, or comparing it with another, runs no Python code.
  static bool read_inert_key(PyObject* node, Key& key) {
    if (PyLong_CheckExact(node)) {
      int overflow = 0;
      const auto value = PyLong_AsLongLongAndOverflow(node, &overflow);
      if (0 <= value && value < (Word{1} << 60)) {
        key = {static_cast<Py_hash_t>(value), true};
        return true;
      }
    }
    auto is_atom = [](PyObject* x) { return PyLong_CheckExact(x) || PyUnicode_CheckExact(x); };
    if (PyTuple_CheckExact(node)) {
      PyObject** items = &PyTuple_GET_ITEM(node, 0);
      if (!std::all_of(items, items + PyTuple_GET_SIZE(node), is_atom)) {
        return false;
      }
    } else if (!is_atom(node)) {
      return false;
    }
    key = {PyObject_Hash(node), false};
    return true;
  }

  Key key_of(nb::handle node) {
    Key key{0, false};
    if (read_inert_key(node.ptr(), key)) {
      return key;
    }
    inert_ = false;
    if ((key.hash = into_python([&] { return PyObject_Hash(node.ptr()); })) == -1) {
      throw nb::python_error();
    }
    return key;
  }

  void expect(Key key) const { prefetch(&slots_[home(key.hash)]); }

  // A new node gets a number only if `admit`, which may be None, says so. Otherwise `none`.
  Index number(nb::handle node, Key key, nb::handle admit = Py_None) {
    std::size_t at = home(key.hash);
    for (; slots_[at].number != none; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.hash != key.hash) {
        continue;
      }
      if (slot.plain && key.plain) {
        return slot.number;
      }
      PyObject* const known = (*this)[slot.number].ptr();
      const int same =
          into_python([&] { return PyObject_RichCompareBool(known, node.ptr(), Py_EQ); });
      if (same < 0) {
        throw nb::python_error();
      }
      if (same) {
        return slot.number;
      }
    }
    if (!admit.is_none() && call(admit, node).ptr() != Py_True) {
      return none;
    }
    slots_[at] = {key.hash, size(), key.plain};
    nodes.append(node);
    if (2 * static_cast<std::size_t>(size()) > slots_.size()) {
      grow();
    }
    return size() - 1;
  }

 private:
  struct Slot {
    Py_hash_t hash;
    Index number;
    bool plain;
  };

  std::size_t home(Py_hash_t hash) const {
    // Four integers in a row share a cache line.
    return ((static_cast<Limb>(hash) >> 2) * 0x9e3779b97f4a7c15 >> (64 - bits_)) ^ (hash & 3);
  }

  void grow() {
    Buffer<Slot> old(2 * slots_.size(), Slot{0, none, false});
    ++bits_;
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number == none) {
        continue;
      }
      std::size_t at = home(slot.hash);
      while (slots_[at].number != none) {
        at = (at + 1) & (slots_.size() - 1);
      }
      slots_[at] = slot;
    }
  }

  bool inert_ = true;
  int bits_ = 6;
  Buffer<Slot> slots_ = Buffer<Slot>(64, Slot{0, none, false});
};

}  // namespace negsssp
