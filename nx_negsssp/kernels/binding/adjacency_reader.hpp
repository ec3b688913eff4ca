// From a NetworkX graph's dicts to flat arrays.
//
// Hashing, comparing and normalising can run any Python code, which may edit the graph. So an
// object is owned before any of those happens, unless a glance has shown that none can.
#pragma once

#include "glance.hpp"

namespace negsssp {

// Reads what the seeds reach, breadth first, a wave of edges at a time.
class AdjacencyReader {
 public:
  // What a row's dict holds for each neighbour. _graphs/readers/networkx.py has the same values.
  enum Shape { attributes, attributes_by_key, weights };
  struct NotDicts : std::exception {};

  NodeTable nodes;
  Buffer<Index> offsets;
  Buffer<Index> heads;
  WeightList read;
  nb::list keys;

  // `rows` gives each node's dict. It is a dict itself, or a function that gives None for a node
  // that is gone. `shown` is None, or says with True or False whether a node is in the graph.
  AdjacencyReader(nb::handle rows, nb::handle shown, Shape shape, nb::handle weight,
                  nb::handle normalise, Word max_nodes, bool keep_absent)
      : source_(rows),
        shown_(shown),
        weight_(weight),
        normalise_(normalise),
        shape_(shape),
        max_nodes_(max_nodes),
        keep_absent_(keep_absent) {
    // Growing from nothing would be much of a small graph's time.
    offsets.reserve(least_wave);
    heads.reserve(least_wave);
    wave_.reserve(least_wave);
    read.reserve(least_wave);
    rows_.reserve(least_wave);
  }

  void seed(nb::handle node) { nodes.number(node, nodes.key_of(node)); }

  Rows rows() const { return {offsets.data(), heads.data(), nodes.size()}; }
  Index rows_read() const { return next_; }

  // Goes on until about so many edges have been read in all. True if none is left. A row that is
  // still unread counts as empty. Throws NotDicts on meeting another kind of mapping.
  bool read_until(Word edges) {
    offsets.resize(std::min<std::size_t>(offsets.size(), next_));
    while (next_ < nodes.size() && std::ssize(heads) < edges) {
      fetch_rows(std::min<Word>(wave_size_, edges - std::ssize(heads)));
      gather();
      if (shape_ == attributes_by_key) {
        expand_keys();
      }
      const Word gathered = row_sizes();
      add_wave();
      if (row_sizes() != gathered) {
        graph_changed();
      }
      check_signals();
    }
    offsets.resize(nodes.size() + std::size_t{1}, count_of(heads));
    return next_ == nodes.size();
  }

 private:
  static constexpr Word least_wave = 64;
  static constexpr Word short_wave = 1 << 9;
  static constexpr Word long_wave = 1 << 16;

  void fetch_rows(Word edges) {
    rows_.clear();
    for (Word total = 0; total < edges && next_ + count_of(rows_) < nodes.size();) {
      const Index u = next_ + count_of(rows_);
      if (u + 16 < nodes.size()) {
        prefetch_object(nodes[u + 16].ptr());
      }
      const bool listed = PyDict_CheckExact(source_.ptr());
      nb::object row = listed ? nb::borrow(look_up(source_, nodes[u])) : call(source_, nodes[u]);
      if (!row.is_valid() || row.is_none()) {
        graph_changed();
      }
      if (!PyDict_CheckExact(row.ptr())) {
        throw NotDicts{};
      }
      total += PyDict_GET_SIZE(row.ptr()) + 1;
      rows_.push_back(std::move(row));
    }
  }

  Word row_sizes() const {
    Word total = 0;
    for (const nb::object& row : rows_) {
      total += PyDict_GET_SIZE(row.ptr());
    }
    return total;
  }

  void gather() {
    wave_.clear();
    for (std::size_t i = 0; i < rows_.size(); ++i, ++next_) {
      if (i + 24 < rows_.size()) {
        prefetch(rows_[i + 24].ptr());
      }
      if (i + 8 < rows_.size()) {
        prefetch_table(rows_[i + 8].ptr(), 4);
      }
      PyObject* head;
      PyObject* value;
      for (Py_ssize_t at = 0; PyDict_Next(rows_[i].ptr(), &at, &head, &value);) {
        Glance& edge = wave_.emplace_back();
        edge.tail = next_;
        edge.head = head;
        edge.attributes = value;
      }
    }
  }

  // Replaces each pair of neighbours by its parallel edges.
  void expand_keys() {
    pairs_.swap(wave_);
    wave_.clear();
    wave_keys_.clear();
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      if (i + 16 < pairs_.size()) {
        prefetch(pairs_[i + 16].attributes);
      }
      if (i + 8 < pairs_.size()) {
        prefetch_table(pairs_[i + 8].attributes, 2);
      }
      if (!PyDict_CheckExact(pairs_[i].attributes)) {
        throw NotDicts{};
      }
      PyObject* key;
      PyObject* value;
      for (Py_ssize_t at = 0; PyDict_Next(pairs_[i].attributes, &at, &key, &value);) {
        wave_.emplace_back(pairs_[i]).attributes = value;
        wave_keys_.push_back(key);
      }
    }
  }

  // No Python code has run since the wave's first edge was gathered.
  void add_wave() {
    std::vector<nb::object> owned;
    const Glancer glancer{shape_ == weights ? nullptr : weight_.ptr(), one_.ptr()};
    const bool quiet = glancer.look_at(wave_) && nodes.inert() && shown_.is_none();
    // Objects that are made or owned here are touched again, and a short wave keeps them cached.
    const bool touched_once = quiet && PyDict_CheckExact(source_.ptr());
    wave_size_ = std::min(2 * wave_size_, touched_once ? long_wave : short_wave);
    if (!quiet) {
      owned.reserve(2 * wave_.size() + wave_keys_.size());
      for (PyObject* key : wave_keys_) {
        owned.push_back(nb::borrow(key));
      }
      for (const Glance& edge : wave_) {
        owned.push_back(nb::borrow(edge.head));
        if (!edge.settled) {
          owned.push_back(nb::borrow(edge.attributes));
        }
      }
      for (Glance& edge : wave_) {
        if (!edge.settled) {
          edge.set_key(nodes.key_of(edge.head));
        }
      }
    }
    for (std::size_t i = 0; i < wave_.size(); ++i) {
      if (i + 16 < wave_.size()) {
        nodes.expect(wave_[i + 16].key());
        prefetch(wave_[i + 16].head);
      }
      const Glance& edge = wave_[i];
      // A hidden node's weights must not be looked at, and an absent edge must not reach its head.
      if (!edge.settled && !shown_.is_none() && call(shown_, edge.head).ptr() != Py_True) {
        continue;
      }
      const Weight weight = edge.settled ? Weight{edge.weight, edge.tag, edge.type} : weigh(edge);
      if (weight.tag == Weight::absent && !keep_absent_) {
        continue;
      }
      const Index head = nodes.number(edge.head, edge.key(), shown_);
      if (head == none) {
        continue;
      }
      append(edge.tail, head, weight);
      if (shape_ == attributes_by_key) {
        keys.append(nb::handle(wave_keys_[i]));
      }
    }
    if (nodes.size() > max_nodes_) {
      graph_changed();
    }
  }

  Weight weigh(const Glance& edge) {
    nb::object value = nb::borrow(edge.attributes);
    if (shape_ != weights && PyDict_CheckExact(value.ptr())) {
      PyObject* found = look_up(value, weight_);
      value = nb::borrow(found ? found : one_.ptr());
    } else if (shape_ != weights) {
      value = checked(into_python([&] {
        return PyObject_CallMethod(value.ptr(), "get", "OO", weight_.ptr(), one_.ptr());
      }));
    }
    return read.read(
        value, [&](nb::handle odd) { return call(normalise_, odd, nodes[edge.tail], edge.head); });
  }

  [[gnu::always_inline]] void append(Index u, Index v, Weight weight) {
    if (count_of(heads) == std::numeric_limits<Index>::max() - 1) {
      throw std::length_error("the graph has too many edges: the limit is 2**31 - 2");
    }
    while (count_of(offsets) <= u) {
      offsets.push_back(count_of(heads));
    }
    heads.push_back(v);
    read.add(weight);
  }

  nb::handle source_;
  nb::handle shown_;
  nb::handle weight_;
  nb::handle normalise_;
  nb::object one_ = nb::int_(1);
  Shape shape_;
  Word max_nodes_;
  Word wave_size_ = least_wave;
  bool keep_absent_;
  Index next_ = 0;  // the first node whose row is unread
  std::vector<nb::object> rows_;
  Buffer<Glance> wave_;
  Buffer<Glance> pairs_;
  Buffer<PyObject*> wave_keys_;
};

}  // namespace negsssp
