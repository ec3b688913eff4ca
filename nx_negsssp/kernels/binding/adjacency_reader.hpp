// From a NetworkX graph's dicts to flat arrays.
//
// Hashing, comparing and normalising can run any Python code, which may edit the graph. So an
// object is owned before any of those happens, unless a glance has shown that none can.
#pragma once

#include "glance.hpp"

namespace negsssp {

[[noreturn]] inline void graph_changed() {
  throw std::runtime_error("the graph changed while its weights were being read");
}

// Reads what the seeds reach, breadth first, a wave of edges at a time.
class AdjacencyReader {
 public:
  AdjacencyReader(nb::handle weight, nb::handle normalise, Word max_nodes, bool keep_absent)
      : weight_(weight), normalise_(normalise), max_nodes_(max_nodes), keep_absent_(keep_absent) {
    // Growing from nothing would be much of a small graph's time.
    offsets_.reserve(least_wave), heads_.reserve(least_wave), wave_.reserve(least_wave);
    weights_.reserve(least_wave);
  }

  void seed(nb::handle node) { table_.number(node, table_.key_of(node)); }

  // `adjacency` maps each node to a dict from neighbours to attributes. False if it holds a row
  // of another type.
  bool read_dicts(nb::handle adjacency) {
    std::vector<nb::object> rows;
    for (Index first = 0; first < table_.size(); first += count_of(rows)) {
      rows.clear();
      for (std::size_t edges = 0; edges < wave_size_;) {
        const Index u = first + count_of(rows);
        if (u == table_.size()) break;
        expect_rows(adjacency, u);
        PyObject* row = PyDict_GetItemWithError(adjacency.ptr(), table_[u].ptr());
        if (!row) PyErr_Occurred() ? throw nb::python_error() : graph_changed();
        if (!PyDict_CheckExact(row)) return false;
        rows.push_back(nb::borrow(row));
        edges += PyDict_GET_SIZE(row) + 1;
      }
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i + 16 < rows.size()) prefetch(rows[i + 16].ptr());
        if (i + 8 < rows.size()) prefetch_table(rows[i + 8].ptr(), 4);
        else prefetch_successors(rows[i].ptr());
        gather(first + static_cast<Index>(i), rows[i]);
      }
      flush();
    }
    return true;
  }

  // row_of(node) returns a list of (neighbour, weight, key), or None if the node is gone.
  void read_rows(nb::handle row_of) {
    for (Index u = 0; u < table_.size(); ++u) {
      const nb::object row = row_of(table_[u]);
      if (row.is_none()) graph_changed();
      for (const nb::handle item : row) {
        const auto edge = nb::cast<nb::tuple>(item);
        const nb::object head = edge[0], value = edge[1];
        if (add_edge(u, head, table_.key_of(head), value)) keys_.append(edge[2]);
      }
      check_signals();
    }
  }

  nb::tuple release() {
    offsets_.resize(table_.size() + std::size_t{1}, count_of(heads_));
    return nb::make_tuple(table_.nodes, to_numpy(std::move(offsets_)), to_numpy(std::move(heads_)),
                          weights_.release(), keys_);
  }

 private:
  static constexpr std::size_t least_wave = 64, greatest_wave = 1 << 17;

  // Fetches what looking up the rows after u's will read. Many graphs list their nodes as
  // 0, 1, 2 and so on, so an int is taken as a guess at its own place in the dict.
  void expect_rows(nb::handle adjacency, Index u) {
    if (table_.size() - u < 48) {
      // Few nodes are waiting, as along a path. Those tend to be numbered in order.
      if (const Py_ssize_t place = u < 1024 ? -1 : likely_place(u); place >= 0) {
        expect_entry(adjacency, place + 12);
        if (PyObject* row = expect_entry(adjacency, place + 6)) prefetch_table(row, 3);
      }
    } else if (u % 16 == 0) {
      for (Index v = u + 32; v < u + 48; ++v) prefetch_object(table_[v].ptr());
      Py_ssize_t places[16];
      for (Index i = 0; i < 16; ++i) places[i] = likely_place(u + 16 + i);
      for (const Py_ssize_t place : places) expect_entry(adjacency, place);
    }
  }

  Py_ssize_t likely_place(Index u) const {
    PyObject* node = table_[u].ptr();
    int overflow = 0;
    const long place = PyLong_CheckExact(node) ? PyLong_AsLongAndOverflow(node, &overflow) : -1;
    return place < max_nodes_ ? place : -1;
  }

  // Returns the row at that place, if any. Removed nodes leave gaps that a guess has to walk
  // across, so the first long gap ends the guessing.
  PyObject* expect_entry(nb::handle adjacency, Py_ssize_t place) {
    if (!guessing_ || place < 0 || place >= PyDict_GET_SIZE(adjacency.ptr())) return nullptr;
    PyObject *node, *row;
    Py_ssize_t next = place;
    guessing_ = PyDict_Next(adjacency.ptr(), &next, &node, &row) && next - place <= 16;
    if (!guessing_) return nullptr;
    prefetch_object(node), prefetch(row);
    return row;
  }

  void gather(Index u, nb::handle row) {
    const Py_ssize_t size = PyDict_GET_SIZE(row.ptr());
    PyObject *head, *attributes;
    for (Py_ssize_t at = 0; PyDict_Next(row.ptr(), &at, &head, &attributes);) {
      Glance& edge = wave_.emplace_back();
      edge.tail = u, edge.head = head, edge.attributes = attributes;
      if (wave_.size() < 2 * wave_size_) continue;
      flush();
      if (PyDict_GET_SIZE(row.ptr()) != size) graph_changed();
    }
  }

  // No Python code has run since the wave's first edge was gathered.
  void flush() {
    if (Glancer{table_, weight_.ptr(), one_.ptr()}.look_at(wave_) && table_.inert()) {
      wave_size_ = std::min(2 * wave_size_, greatest_wave);
      add_wave();
    } else {
      wave_size_ = std::max(wave_size_ / 4, least_wave);  // So that its objects stay in the cache.
      std::vector<nb::object> owned;
      owned.reserve(2 * wave_.size());
      for (const Glance& edge : wave_) {
        owned.push_back(nb::borrow(edge.head));
        if (!edge.settled) owned.push_back(nb::borrow(edge.attributes));
      }
      for (Glance& edge : wave_) {
        if (!edge.settled) edge.set_key(table_.key_of(edge.head));
      }
      add_wave();
    }
    wave_.clear();
    check_signals();
  }

  void add_wave() {
    constexpr std::size_t lead = 16;
    for (std::size_t i = 0; i < wave_.size(); ++i) {
      if (i + lead < wave_.size()) {
        const Glance& coming = wave_[i + lead];
        if (!coming.numbered) table_.expect(coming.key()), prefetch(coming.head);
      } else if (wave_[i].plain && !wave_[i].numbered) {
        table_.expect({wave_[i].hash + 8, true});  // Paths tend to be numbered in order.
      }
      const Glance& edge = wave_[i];
      if (edge.settled) {
        const Index v = edge.numbered ? edge.number : number(edge.head, edge.key());
        append(edge.tail, v, {edge.weight, edge.tag});
      } else {
        add_edge(edge.tail, edge.head, edge.key(), weight_in(edge.attributes));
      }
    }
  }

  nb::object weight_in(nb::handle attributes) const {
    if (!PyDict_CheckExact(attributes.ptr())) return attributes.attr("get")(weight_, one_);
    PyObject* value = PyDict_GetItemWithError(attributes.ptr(), weight_.ptr());
    if (!value && PyErr_Occurred()) throw nb::python_error();
    return nb::borrow(value ? value : one_.ptr());
  }

  bool add_edge(Index u, nb::handle head, NodeTable::Key key, nb::handle value) {
    auto normalise = [&](nb::handle odd) { return normalise_(odd, table_[u], head); };
    const WeightList::Entry weight = weights_.read(value, normalise);
    if (weight.tag == WeightList::absent && !keep_absent_) return false;
    return append(u, number(head, key), weight), true;
  }

  Index number(nb::handle node, NodeTable::Key key) {
    const Index found = table_.number(node, key);
    if (table_.size() > max_nodes_) graph_changed();
    return found;
  }

  [[gnu::always_inline]] void append(Index u, Index v, WeightList::Entry weight) {
    if (count_of(heads_) == std::numeric_limits<Index>::max() - 1) {
      throw std::length_error("the graph has too many edges: the limit is 2**31 - 2");
    }
    while (count_of(offsets_) <= u) offsets_.push_back(count_of(heads_));
    heads_.push_back(v), weights_.add(weight);
  }

  nb::handle weight_, normalise_;
  nb::object one_ = nb::int_(1);
  Word max_nodes_;
  bool keep_absent_, guessing_ = true;
  NodeTable table_;
  Buffer<Index> offsets_, heads_;
  WeightList weights_;
  nb::list keys_;
  Buffer<Glance> wave_;
  std::size_t wave_size_ = least_wave;
};

}  // namespace negsssp
