// A first look at many edges of a NetworkX graph, which settles those of the usual types.
//
// It runs no Python code and changes no object, not even a reference count. So while its caller
// holds the GIL, the objects stand still and a second core can take half of them.
#pragma once

#include "node_table.hpp"
#include "parallel.hpp"
#include "weight_list.hpp"

namespace negsssp {

// The pointers are borrowed.
struct Glance {
  PyObject *head, *attributes, *value;
  NodeTable::Key key;
  WeightList::Entry weight;
  Index tail;
  bool settled;  // whether `key` and `weight` are filled in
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

// A graph's dicts lie scattered in memory. Each edge takes four dependent loads, so each is
// started some edges ahead of the next, and their cache misses overlap.
inline void glance_along(std::span<Glance> edges, PyObject* name, PyObject* missing) {
  const std::size_t lead = std::min<std::size_t>(8, edges.size() / 8);
  for (std::size_t step = 0; step < edges.size() + 3 * lead; ++step) {
    auto behind = [&](std::size_t stage) {
      return step - stage * lead < edges.size() ? &edges[step - stage * lead] : nullptr;
    };
    if (const Glance* edge = behind(0)) prefetch(edge->attributes), prefetch(edge->head);
    if (const Glance* edge = behind(1)) prefetch_table(edge->attributes, 2);
    if (Glance* edge = behind(2)) {
      if (lead == 0) prefetch_successors(edge->attributes), prefetch_lines(edge->head, 256, 1);
      edge->value = attribute(edge->attributes, name, missing);
      prefetch(edge->value);
    }
    if (Glance* edge = behind(3)) {
      edge->settled = edge->value && WeightList::read_machine_number(edge->value, edge->weight) &&
                      NodeTable::read_inert_key(edge->head, edge->key);
    }
  }
}

inline void glance_at(std::span<Glance> edges, PyObject* name, PyObject* missing) {
  Pulse silent([] {});  // A signal handler is Python code.
  in_halves(16 * std::ssize(edges), silent, [=](int half, Pulse&) {
    const std::size_t middle = edges.size() / 2;
    glance_along(half ? edges.subspan(middle) : edges.first(middle), name, missing);
  });
}

}  // namespace negsssp
