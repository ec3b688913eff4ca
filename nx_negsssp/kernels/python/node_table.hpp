// A hash table that numbers Python objects in order of first sight, by Python's own equality.
//
// A dict would do, but this table's slot can be prefetched, and it tells small integers apart
// without reading the stored object. Both matter: reading a graph is bound by cache misses.
#pragma once

#include "python_calls.hpp"

namespace negsssp {

class NodeTable {
 public:
  struct Key {
    Py_hash_t hash;
    bool small_int;  // an int that is its own hash
  };

  nb::list nodes;  // by number

  Index size() const { return static_cast<Index>(PyList_GET_SIZE(nodes.ptr())); }
  nb::handle operator[](Index number) const { return PyList_GET_ITEM(nodes.ptr(), number); }

  // Whether every node so far is built in: an int, a str, or a tuple of those. Hashing such nodes,
  // and comparing them with each other, runs no Python code.
  bool all_builtin() const { return all_builtin_; }

  // False, and no key, unless the node is built in.
  static bool read_builtin_key(PyObject* node, Key& key) {
    if (PyLong_CheckExact(node)) {
      int overflow = 0;
      const auto value = PyLong_AsLongLongAndOverflow(node, &overflow);
      if (0 <= value && value < (Word{1} << 60)) {
        key = {.hash = static_cast<Py_hash_t>(value), .small_int = true};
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
    key = {.hash = PyObject_Hash(node), .small_int = false};
    return true;
  }

  Key key_of(nb::handle node) {
    Key key{.hash = 0, .small_int = false};
    if (read_builtin_key(node.ptr(), key)) {
      return key;
    }
    all_builtin_ = false;
    key.hash = into_python([&] { return PyObject_Hash(node.ptr()); });
    if (key.hash == -1) {
      throw nb::python_error();
    }
    return key;
  }

  void prefetch_slot(Key key) const { prefetch(&slots_[home(key.hash)]); }

  // If true, `number` will not touch the node's object.
  bool known_by_key(Key key) const {
    const Slot& slot = slots_[home(key.hash)];
    return slot.numbered && slot.small_int && slot.hash == key.hash;
  }

  // The node's number. A new node gets one unless admit(node) is other than True: then `none`.
  Index number(nb::handle node, Key key, nb::handle admit = Py_None) {
    Slot& slot = slot_for(node, key);
    if (slot.numbered) {
      return slot.index;
    }
    if (!admit.is_none() && call(admit, node).ptr() != Py_True) {
      return none;
    }
    const Index number = size();
    nodes.append(node);
    if (!entries_.empty()) {
      entry_of_.push_back(slot.index);
    }
    fill(slot, {key.hash, number, key.small_int, /*numbered=*/true});
    return number;
  }

  // Notes the value that `dict` has for each of its built-in keys, so that `value_of` can give it
  // once that key has a number. One pass over a large dict costs about as much as looking up a
  // quarter of its keys at random, since no cache miss waits for another.
  void preload(nb::handle dict) {
    entry_of_.assign(size(), none);
    SignalPoll poll;
    const Buffer<Key> keys = list_entries(dict, poll);
    reserve(std::max<std::size_t>(used_, keys.size()));
    for (Index entry = 0; entry < count_of(keys); ++entry) {
      if (entry + 16 < count_of(keys)) {
        prefetch_slot(keys[entry + 16]);
      }
      const Key key = keys[entry];
      Slot& slot = slot_for(entries_[entry].node, key);
      if (slot.numbered) {
        entry_of_[slot.index] = entry;
      } else {
        fill(slot, {key.hash, entry, key.small_int, /*numbered=*/false});
      }
      poll.tick();
    }
  }

  // What was preloaded for the node of this number, or null.
  PyObject* value_of(Index number) const {
    const Index entry = entries_.empty() ? none : entry_of_[number];
    return entry == none ? nullptr : entries_[entry].value.ptr();
  }

 private:
  struct Slot {
    Py_hash_t hash = 0;
    Index index = none;  // The node's number if it has one, or else its entry. `none` if vacant.
    bool small_int = false;
    bool numbered = false;
  };

  struct Entry {
    nb::object node;
    nb::object value;
  };

  // Fills `entries_` with the dict's items whose keys are built in, and returns those keys.
  Buffer<Key> list_entries(nb::handle dict, SignalPoll& poll) {
    const Locked locked(dict);
    Buffer<Key> keys;
    keys.reserve(PyDict_GET_SIZE(dict.ptr()));
    entries_.reserve(keys.capacity());
    PyObject* node;
    PyObject* value;
    for (Py_ssize_t at = 0; PyDict_Next(dict.ptr(), &at, &node, &value); poll.tick()) {
      if (Key key; read_builtin_key(node, key)) {
        entries_.push_back({nb::borrow(node), nb::borrow(value)});
        keys.push_back(key);
      }
    }
    return keys;
  }

  std::size_t home(Py_hash_t hash) const {
    // Four integers in a row share a cache line.
    return ((static_cast<Limb>(hash) >> 2) * 0x9e3779b97f4a7c15 >> (64 - bits_)) ^ (hash & 3);
  }

  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  // The node's slot, or the vacant one where it belongs.
  Slot& slot_for(nb::handle node, Key key) {
    for (std::size_t at = home(key.hash);; at = after(at)) {
      Slot& slot = slots_[at];
      if (slot.index == none) {
        return slot;
      }
      if (slot.hash == key.hash && ((slot.small_int && key.small_int) || holds(slot, node))) {
        return slot;
      }
    }
  }

  bool holds(const Slot& slot, nb::handle node) const {
    PyObject* const known =
        slot.numbered ? (*this)[slot.index].ptr() : entries_[slot.index].node.ptr();
    const int same =
        into_python([&] { return PyObject_RichCompareBool(known, node.ptr(), Py_EQ); });
    if (same < 0) {
      throw nb::python_error();
    }
    return same;
  }

  // It may move every slot.
  void fill(Slot& slot, Slot contents) {
    used_ += slot.index == none;
    slot = contents;
    if (2 * used_ > slots_.size()) {
      reserve(used_);
    }
  }

  void reserve(std::size_t count) {
    const std::size_t size = std::bit_ceil(2 * count);
    if (size <= slots_.size()) {
      return;
    }
    const Buffer<Slot> old = std::exchange(slots_, Buffer<Slot>(size));
    bits_ = std::countr_zero(size);
    for (const Slot& slot : old) {
      if (slot.index == none) {
        continue;
      }
      std::size_t at = home(slot.hash);
      while (slots_[at].index != none) {
        at = after(at);
      }
      slots_[at] = slot;
    }
  }

  bool all_builtin_ = true;
  int bits_ = 6;
  std::size_t used_ = 0;
  Buffer<Slot> slots_ = Buffer<Slot>(64);
  std::vector<Entry> entries_;  // from `preload`
  Buffer<Index> entry_of_;      // by number, if there are entries
};

}  // namespace negsssp
