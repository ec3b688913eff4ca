// A first look at many edges of a NetworkX graph, which settles those of the usual types.
//
// It runs no Python code and changes no object, not even a reference count. So while its caller
// holds the GIL, the objects stand still and a second core can take half of them.
#pragma once

#include <numeric>

#include "base/parallel.hpp"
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
  union {
    Py_hash_t hash;  // once settled
    Index number;    // once numbered
  };
  Index tail;
  WeightList::Tag tag;
  bool plain, settled, numbered;

  NodeTable::Key key() const { return {hash, plain}; }
  void set_key(NodeTable::Key key) { hash = key.hash, plain = key.plain; }
};

inline const void* table_of(PyObject* dict) {
  return reinterpret_cast<PyDictObject*>(dict)->ma_keys;
}

inline void prefetch_lines(const void* base, std::uintptr_t offset, int lines) {
  const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(base) + offset;
  for (int line = 0; line < lines; ++line) prefetch(reinterpret_cast<void*>(first + 64 * line));
}

inline void prefetch_table(PyObject* object, int lines) {
  if (PyDict_CheckExact(object)) prefetch_lines(table_of(object), 0, lines);
}

// Along a path there are no edges to look ahead to. But dicts that were made one after another
// tend to lie that way in memory, so this fetches what follows a dict, and what follows its table.
inline void prefetch_successors(PyObject* object) {
  prefetch_lines(object, 512, 1);
  if (PyDict_CheckExact(object)) prefetch_lines(table_of(object), 1024, 3);
}

// attributes.get(name, missing), or null if finding that out might run Python code.
inline PyObject* attribute(PyObject* attributes, PyObject* name, PyObject* missing) {
  if (!PyDict_CheckExact(attributes)) return nullptr;
  const bool by_text = PyUnicode_CheckExact(name);
  PyObject *key, *value;
  for (Py_ssize_t at = 0; PyDict_Next(attributes, &at, &key, &value);) {
    if (key == name) return value;
    if (!PyUnicode_CheckExact(key)) return nullptr;
    if (by_text && PyUnicode_GET_LENGTH(key) == PyUnicode_GET_LENGTH(name) &&
        PyUnicode_Compare(key, name) == 0) {
      return value;
    }
  }
  return by_text || name == Py_None || Py_IS_TYPE(name, &PyBaseObject_Type) ? missing : nullptr;
}

// The places of the edges, roughly in the order of their attributes in memory. An edge's other
// objects were mostly made at the same time, so they come in order too.
inline Buffer<Index> order_by_address(std::span<const Glance> edges) {
  constexpr std::size_t buckets = 1 << 14;
  auto bucket = [](const Glance& edge) {
    return (reinterpret_cast<std::uintptr_t>(edge.attributes) >> 15) % buckets;
  };
  Buffer<Index> starts(buckets + 1, 0), order(edges.size());
  for (const Glance& edge : edges) ++starts[bucket(edge) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (Index i = 0; i < count_of(edges); ++i) order[starts[bucket(edges[i])]++] = i;
  return order;
}

// Whether there are many, and by a sample they were not made row by row.
inline bool scattered(std::span<const Glance> edges) {
  if (edges.size() < 4096) return false;
  auto address = [=](std::size_t i) {
    return reinterpret_cast<std::intptr_t>(edges[i].attributes);
  };
  int far = 0;
  for (std::size_t step = edges.size() / 32, i = step / 2; i + 1 < edges.size(); i += step) {
    far += std::abs(address(i) - address(i + 1)) > 1 << 16;
  }
  return far > 16;
}

struct Glancer {
  const NodeTable& nodes;
  PyObject *name, *missing;

  // Returns whether all are settled.
  bool look_at(std::span<Glance> edges) const {
    if (!scattered(edges)) return go_along(edges.size(), [&](std::size_t i) { return &edges[i]; });
    const Buffer<Index> order = order_by_address(edges);
    return go_along(edges.size(), [&](std::size_t i) { return &edges[order[i]]; });
  }

 private:
  // Each edge takes a chain of dependent loads, so each is started some edges ahead of the next,
  // and their cache misses overlap.
  template <class EdgeAt>
  bool go_along(std::size_t count, EdgeAt edge_at) const {
    const std::size_t lead = std::min<std::size_t>(6, count / 8);
    PyObject* values[8];  // a ring, from one stage to the next
    bool all_settled = true;
    for (std::size_t step = 0; step < count + 5 * lead; ++step) {
      auto behind = [&](std::size_t stage) {
        return step - stage * lead < count ? edge_at(step - stage * lead) : nullptr;
      };
      if (const Glance* edge = behind(0)) prefetch(edge);
      if (const Glance* edge = behind(1)) prefetch(edge->attributes), prefetch_object(edge->head);
      if (const Glance* edge = behind(2)) prefetch_table(edge->attributes, 2);
      if (const Glance* edge = behind(3)) {
        if (lead == 0) prefetch_successors(edge->attributes), prefetch_lines(edge->head, 256, 1);
        prefetch_object(values[step % 8] = attribute(edge->attributes, name, missing));
      }
      if (Glance* edge = behind(4)) all_settled &= settle(*edge, values[(step - lead) % 8]);
      if (Glance* edge = behind(5); edge && edge->settled && edge->plain) {
        const Index number = nodes.find_plain(edge->hash);
        if ((edge->numbered = number != none)) edge->number = number;
      }
    }
    return all_settled;
  }

  bool settle(Glance& edge, PyObject* value) const {
    WeightList::Entry weight;
    NodeTable::Key key;
    edge.numbered = false;
    edge.settled = value && WeightList::read_machine_number(value, weight) &&
                   NodeTable::read_inert_key(edge.head, key);
    if (!edge.settled) return false;
    edge.weight = weight.word, edge.tag = weight.tag, edge.set_key(key);
    if (key.plain) nodes.expect(key);
    return true;
  }
};

}  // namespace negsssp
