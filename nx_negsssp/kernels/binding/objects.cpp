// The per-edge loops over Python objects: reading adjacency dicts and lists of weights.
//
// These hold the GIL. Hashing, comparing and normalising can run any Python code, which may edit
// the graph, so every object is owned before any of those happens.
#include "node_table.hpp"
#include "weight_list.hpp"

namespace negsssp {
namespace {

void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

[[noreturn]] void graph_changed() {
  throw std::runtime_error("the graph changed while its weights were being read");
}

void prefetch_table(PyObject* object) {
  if (PyDict_CheckExact(object)) prefetch(reinterpret_cast<PyDictObject*>(object)->ma_keys);
}

// Reads what the seeds reach, breadth first. A graph's dicts lie scattered in memory, so edges
// go through in batches, one dependent load at a time, and their cache misses overlap.
class Reader {
 public:
  Reader(nb::handle weight, nb::handle normalise, Word max_nodes, bool keep_absent)
      : weight_(weight), normalise_(normalise), max_nodes_(max_nodes), keep_absent_(keep_absent) {}

  void seed(nb::handle node) { table_.number(node, table_.key_of(node)); }

  // `adjacency` maps each node to a dict from neighbours to attributes. False if it holds a row
  // of another type.
  bool read_dicts(nb::handle adjacency) {
    std::vector<nb::object> rows;
    for (Index first = 0; first < table_.size(); first += count_of(rows)) {
      rows.clear();
      for (Index u = first; u < table_.size() && rows.size() < batch; ++u) {
        PyObject* row = PyDict_GetItemWithError(adjacency.ptr(), table_[u].ptr());
        if (!row) PyErr_Occurred() ? throw nb::python_error() : graph_changed();
        rows.push_back(nb::borrow(row));
        if (!PyDict_CheckExact(row)) return false;
        prefetch_table(row);
      }
      for (Index i = 0; i < count_of(rows); ++i) gather(first + i, rows[i]);
      flush();
    }
    return true;
  }

  // row_of(node) returns a list of (neighbour, weight, key).
  void read_rows(nb::handle row_of) {
    for (Index u = 0; u < table_.size(); ++u) {
      const nb::object row = row_of(table_[u]);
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
  static constexpr std::size_t batch = 64;

  struct Edge {
    Index tail;
    nb::object head, attributes;
    NodeTable::Key key;
  };

  void gather(Index u, nb::handle row) {
    const Py_ssize_t size = PyDict_GET_SIZE(row.ptr());
    PyObject *head, *attributes;
    for (Py_ssize_t at = 0; PyDict_Next(row.ptr(), &at, &head, &attributes);) {
      prefetch(head);
      prefetch(attributes);
      borrowed_[gathered_++] = {u, head, attributes};
      if (gathered_ < batch) continue;
      flush();
      if (PyDict_GET_SIZE(row.ptr()) != size) graph_changed();
    }
  }

  void flush() {
    for (const auto& [tail, head, attributes] : std::span(borrowed_, gathered_)) {
      edges_.push_back({tail, nb::borrow(head), nb::borrow(attributes), {}});
      prefetch_table(attributes);
    }
    gathered_ = 0;
    for (Edge& edge : edges_) {
      edge.key = table_.key_of(edge.head);
      PyObject* likely_weight;
      Py_ssize_t at = 0;
      if (PyDict_Next(edge.attributes.ptr(), &at, nullptr, &likely_weight)) {
        prefetch(likely_weight);
      }
    }
    for (const Edge& edge : edges_) {
      add_edge(edge.tail, edge.head, edge.key, weight_in(edge.attributes));
    }
    edges_.clear();
    check_signals();
  }

  nb::object weight_in(nb::handle attributes) const {
    if (!PyDict_CheckExact(attributes.ptr())) return attributes.attr("get")(weight_, one_);
    PyObject* value = PyDict_GetItemWithError(attributes.ptr(), weight_.ptr());
    if (!value && PyErr_Occurred()) throw nb::python_error();
    return nb::borrow(value ? value : one_.ptr());
  }

  bool add_edge(Index u, nb::handle head, NodeTable::Key key, nb::handle value) {
    auto normalise = [&](nb::handle odd) { return normalise_(odd, table_[u], head); };
    if (!weights_.add(value, normalise)) {
      if (!keep_absent_) return false;
      weights_.add_absent();
    }
    if (count_of(heads_) == std::numeric_limits<Index>::max() - 1) {
      throw std::length_error("the graph has too many edges: the limit is 2**31 - 2");
    }
    while (count_of(offsets_) <= u) offsets_.push_back(count_of(heads_));
    heads_.push_back(table_.number(head, key));
    if (table_.size() > max_nodes_) graph_changed();
    return true;
  }

  struct Borrowed {
    Index tail;
    PyObject *head, *attributes;
  };

  nb::handle weight_, normalise_;
  nb::object one_ = nb::int_(1);
  Word max_nodes_;
  bool keep_absent_;
  NodeTable table_;
  Buffer<Index> offsets_, heads_;
  WeightList weights_;
  nb::list keys_;
  Borrowed borrowed_[batch];  // No Python code runs between gathering these and owning them.
  std::size_t gathered_ = 0;
  std::vector<Edge> edges_;
};

}  // namespace

void bind_objects(nb::module_& module) {
  module.def(
      "read_adjacency",
      [](nb::handle rows, nb::handle seeds, nb::handle weight, nb::handle normalise, Word max_nodes,
         bool keep_absent) -> nb::object {
        Reader reader(weight, normalise, max_nodes, keep_absent);
        for (const nb::handle node : seeds) reader.seed(node);
        if (!PyDict_CheckExact(rows.ptr())) reader.read_rows(rows);
        else if (!reader.read_dicts(rows)) return nb::none();
        return reader.release();
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());

  module.def("read_weights", [](nb::handle values, nb::handle normalise) {
    WeightList weights;
    Word position = 0;
    for (const nb::handle value : values) {
      if (!weights.add(value, [&](nb::handle odd) { return normalise(odd, position); })) {
        weights.add_absent();
      }
      if (++position % 4096 == 0) check_signals();
    }
    return weights.release();
  });

  // Empties the list as it goes, while each pair is still in the cache.
  module.def("read_pairs", [](nb::list pairs) {
    Buffer<Index> firsts(pairs.size()), seconds(pairs.size());
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      const auto pair = nb::cast<nb::tuple>(pairs[i]);
      firsts[i] = nb::cast<Index>(pair[0]), seconds[i] = nb::cast<Index>(pair[1]);
      pairs[i] = nb::none();
      if (i % 4096 == 0) check_signals();
    }
    return to_tuple(firsts, seconds);
  });
}

}  // namespace negsssp
