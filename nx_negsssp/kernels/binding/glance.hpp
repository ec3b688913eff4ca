// A first look at many edges of a NetworkX graph, which settles those of the usual types.
//
// It runs no Python code, so the objects stand still and need not be owned. Reading a graph is
// bound by cache misses, and this lets those of many edges overlap.
#pragma once

#include "node_table.hpp"
#include "weight_list.hpp"

namespace negsssp {

// An edge, in half a cache line. The pointers are borrowed.
struct Glance {
  PyObject* head;
  union {
    PyObject* attributes;
    Word weight;  // once settled
  };
  Py_hash_t hash;  // once settled
  Index tail;
  Weight::Tag tag;
  std::uint8_t type;
  bool plain;
  bool settled;

  NodeTable::Key key() const { return {hash, plain}; }
  void set_key(NodeTable::Key key) { hash = key.hash, plain = key.plain; }
};

// The address of a dict's table. It is only ever a hint for a prefetch.
inline const void* table_of(PyObject* dict) {
  return reinterpret_cast<PyDictObject*>(dict)->ma_keys;
}

inline void prefetch_lines(const void* base, std::uintptr_t offset, int lines) {
  const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(base) + offset;
  for (int line = 0; line < lines; ++line) {
    prefetch(reinterpret_cast<void*>(first + 64 * line));
  }
}

inline void prefetch_table(PyObject* object, int lines) {
  if (PyDict_CheckExact(object)) {
    prefetch_lines(table_of(object), 0, lines);
  }
}

// attributes.get(name, missing), or null if finding that out might run Python code.
inline PyObject* attribute(PyObject* attributes, PyObject* name, PyObject* missing) {
  if (!PyDict_CheckExact(attributes)) {
    return nullptr;
  }
  const bool by_text = PyUnicode_CheckExact(name);
  PyObject* key;
  PyObject* value;
  for (Py_ssize_t at = 0; PyDict_Next(attributes, &at, &key, &value);) {
    if (key == name) {
      return value;
    }
    if (!PyUnicode_CheckExact(key)) {
      return nullptr;
    }
    if (by_text && PyUnicode_GET_LENGTH(key) == PyUnicode_GET_LENGTH(name) &&
        PyUnicode_Compare(key, name) == 0) {
      return value;
    }
  }
  return by_text || name == Py_None || Py_IS_TYPE(name, &PyBaseObject_Type) ? missing : nullptr;
}

// The edges, roughly in the order of their attributes in memory. An edge's other objects were
// mostly made at the same time, so they come in order too. Without this, a first call on a dense
// graph whose edges were added in no order is 1.4 times slower.
inline Buffer<Glance*> by_address(std::span<Glance> edges) {
  const std::size_t buckets = std::bit_ceil(edges.size() / 8 + 1);
  auto bucket = [=](const Glance& edge) {
    return (reinterpret_cast<std::uintptr_t>(edge.attributes) >> 15) & (buckets - 1);
  };
  Buffer<Index> starts(buckets + 1, 0);
  for (const Glance& edge : edges) {
    ++starts[bucket(edge) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<Glance*> order(edges.size());
  for (Glance& edge : edges) {
    order[starts[bucket(edge)]++] = &edge;
  }
  return order;
}

struct Glancer {
  // The weight's attribute. Null if a weight stands in the place of each edge's attributes.
  PyObject* name;
  PyObject* missing;

  // Returns whether all are settled. Each edge takes a chain of dependent loads, so each load is
  // started some edges ahead of the next.
  bool look_at(std::span<Glance> edges) const {
    const std::size_t count = edges.size(), lead = std::min<std::size_t>(6, count / 8);
    PyObject* values[8];  // a ring, from one stage to the next
    bool all_settled = true;
    const Buffer<Glance*> order = count > 4096 ? by_address(edges) : Buffer<Glance*>();
    for (std::size_t step = 0; step < count + 3 * lead; ++step) {
      auto behind = [&](std::size_t stage) {
        const std::size_t at = step - stage * lead;
        return at >= count ? nullptr : order.empty() ? &edges[at] : order[at];
      };
      if (step + 8 < order.size()) {
        prefetch(order[step + 8]);
      }
      if (const Glance* edge = behind(0)) {
        prefetch(edge->attributes);
        prefetch_object(edge->head);
      }
      if (const Glance* edge = behind(1)) {
        prefetch_table(edge->attributes, 2);
      }
      if (const Glance* edge = behind(2)) {
        values[step % 8] = name ? attribute(edge->attributes, name, missing) : edge->attributes;
        prefetch_object(values[step % 8]);
      }
      if (Glance* edge = behind(3)) {
        all_settled &= settle(*edge, values[(step - lead) % 8]);
      }
    }
    return all_settled;
  }

 private:
  static bool settle(Glance& edge, PyObject* value) {
    Weight weight;
    NodeTable::Key key;
    edge.settled = value && WeightList::read_machine_number(value, weight) &&
                   NodeTable::read_inert_key(edge.head, key);
    if (!edge.settled) {
      return false;
    }
    edge.weight = weight.word;
    edge.tag = weight.tag;
    edge.type = weight.type;
    edge.set_key(key);
    return true;
  }
};

}  // namespace negsssp
