// Numbers Python objects in order of first sight, by Python's own hashing and equality.
//
// A dict would do, but this table's slot can be prefetched, and it tells plain integers apart
// without reading the stored object. Both matter: reading a graph is bound by cache misses.
#pragma once

#include "arrays.hpp"

namespace negsssp {

class NodeTable {
 public:
  struct Key {
    Py_hash_t hash;
    bool plain;  // an int that is its own hash
  };

  nb::list nodes;

  Index size() const { return static_cast<Index>(PyList_GET_SIZE(nodes.ptr())); }
  nb::handle operator[](Index i) const { return PyList_GET_ITEM(nodes.ptr(), i); }

  Key key_of(nb::handle node) const {
    Key key{PyObject_Hash(node.ptr()), false};
    if (key.hash == -1) throw nb::python_error();
    if (PyLong_CheckExact(node.ptr())) {
      int overflow = 0;
      key.plain = PyLong_AsLongLongAndOverflow(node.ptr(), &overflow) == key.hash;
    }
    prefetch(&slots_[home(key.hash)]);
    return key;
  }

  Index number(nb::handle node, Key key) {
    std::size_t at = home(key.hash);
    for (; slots_[at].number != none; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.hash != key.hash) continue;
      if (slot.plain && key.plain) return slot.number;
      const int same = PyObject_RichCompareBool((*this)[slot.number].ptr(), node.ptr(), Py_EQ);
      if (same < 0) throw nb::python_error();
      if (same) return slot.number;
    }
    slots_[at] = {key.hash, size(), key.plain};
    nodes.append(node);
    if (2 * static_cast<std::size_t>(size()) > slots_.size()) grow();
    return size() - 1;
  }

 private:
  struct Slot {
    Py_hash_t hash;
    Index number;
    bool plain;
  };

  std::size_t home(Py_hash_t hash) const {
    return static_cast<Limb>(hash) * 0x9e3779b97f4a7c15 >> (64 - bits_);
  }

  void grow() {
    Buffer<Slot> old(2 * slots_.size(), Slot{0, none, false});
    ++bits_;
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number == none) continue;
      std::size_t at = home(slot.hash);
      while (slots_[at].number != none) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  int bits_ = 6;
  Buffer<Slot> slots_ = Buffer<Slot>(64, Slot{0, none, false});
};

}  // namespace negsssp
