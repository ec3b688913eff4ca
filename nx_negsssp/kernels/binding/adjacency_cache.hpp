// A NetworkX graph's rows as arrays, brought up to date by reading only the rows that have changed.
//
// It owns no Python object, so it cannot keep the graph alive. Its pointers to nodes and rows are
// good only while the adjacency dict is proved unchanged.
#pragma once

#include "glance.hpp"
#include "search/local_search.hpp"
#include "watch.hpp"

namespace negsssp {

class AdjacencyCache {
 public:
  int types_seen = 0;         // as in WeightList
  bool names_differ = false;  // Some edge calls a node by an object that can be told from it.

  AdjacencyCache(nb::handle weight, bool keyed) : weight_(nb::borrow(weight)), keyed_(keyed) {}

  // Each of these two gives up if the graph cannot be followed, and the mirror is then of no use.
  std::optional<EditableGraph> read(nb::handle adjacency, Tolerance tolerance) {
    Buffer<Index> fresh;
    Buffer<Index> offsets(1, 0);
    adjacency_ = adjacency.ptr();
    if (!list_nodes(fresh)) {
      return std::nullopt;
    }
    for (const Index u : fresh) {
      if (!read_row(u)) {
        return std::nullopt;
      }
      offsets.push_back(count_of(heads_));
    }
    const Rows rows{offsets.data(), heads_.data(), count_of(nodes_)};
    EditableGraph graph(rows, [&](Index e) { return weights_[e]; }, tolerance);
    room_ = 2 * (std::ssize(heads_) + rows.nodes) + 1024;
    heads_ = {};
    weights_ = {};
    return graph.admitted && stands() ? std::optional(std::move(graph)) : std::nullopt;
  }

  bool refresh(nb::handle adjacency, LocalSearch& search) {
    EditableGraph& graph = search.graph;
    Buffer<Index> due;
    if (adjacency.ptr() != adjacency_ || (!stands() && !list_nodes(due))) {
      return false;
    }
    for (const Index u : rows_.take_changed()) {
      due.push_back(u);
    }
    if (count_of(due) > graph.nodes() / 4 + 64) {
      return false;  // Reading afresh is quicker.
    }
    while (graph.nodes() < count_of(nodes_)) {
      graph.add_node();
    }
    for (const Index u : due) {
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        --nodes_[graph.heads[e]].in_degree;
      }
      graph.restart_row(u);
      search.edited(u);
      heads_.clear();
      weights_.clear();
      if (nodes_[u].row && !read_row(u)) {
        return false;
      }
      for (Index i = 0; i < count_of(heads_); ++i) {
        graph.add_edge(u, heads_[i], weights_[i]);
      }
      room_ -= std::ssize(heads_) + 1;
    }
    auto dangles = [&](Index v) { return !nodes_[v].row && nodes_[v].in_degree != 0; };
    return graph.admitted && std::ranges::none_of(due, dangles) && room_ >= 0 && stands();
  }

  // Whether the nodes are still those that were listed. The caller must hold the adjacency dict.
  bool stands() const { return !top_.any_change(); }

  Index number(nb::handle node) const { return number_of_row(look_up(adjacency_, node)); }
  nb::handle name(Index v) const { return nodes_[v].name; }
  // Whether replaced rows had used up the room that is allowed for them.
  bool worn_out() const { return room_ < 0; }

 private:
  struct Node {
    // null once it is removed
    PyObject* name;
    PyObject* row;
    Index in_degree;
  };

  // Of two equal objects: whether no program can care which it gets.
  static bool interchangeable(PyObject* a, PyObject* b) {
    if (a == b || Py_TYPE(a) != Py_TYPE(b)) {
      return a == b;
    }
    if (PyTuple_CheckExact(a)) {
      PyObject** first = &PyTuple_GET_ITEM(a, 0);
      PyObject** other = &PyTuple_GET_ITEM(b, 0);
      return std::equal(first, first + PyTuple_GET_SIZE(a), other, other + PyTuple_GET_SIZE(b),
                        interchangeable);
    }
    Weight number;
    return PyUnicode_CheckExact(a) || PyLong_CheckExact(a) ||
           WeightList::read_machine_number(a, number);
  }

  Index number_of_row(PyObject* row) const {
    Index found = none;
    numbers_.for_each(row, [&](Index v) { found = nodes_[v].row == row ? v : found; });
    return found;
  }

  // Adds to `due` the nodes that have come or gone. Runs no Python code.
  bool list_nodes(Buffer<Index>& due) {
    top_.take_changed();
    top_.restart(0);
    if (!top_.add(adjacency_)) {
      return false;
    }
    auto remove = [&](Index v) { nodes_[v].row = nullptr, rows_.restart(v), due.push_back(v); };
    // A dict keeps its order, so the nodes that remain come as before, and the new ones last.
    std::size_t old = 0;
    std::size_t kept = 0;
    PyObject* name;
    PyObject* row;
    const std::size_t count = listed_.size();
    for (Py_ssize_t at = 0; PyDict_Next(adjacency_, &at, &name, &row);) {
      auto same = [&](Index v) { return nodes_[v].row == row && nodes_[v].name == name; };
      while (old < count && !same(listed_[old])) {
        remove(listed_[old++]);
      }
      if (old < count) {
        listed_[kept++] = listed_[old++];
        continue;
      }
      if (number_of_row(row) != none) {
        return false;  // Two nodes share it.
      }
      numbers_.add(row, count_of(nodes_));
      due.push_back(count_of(nodes_));
      listed_.push_back(count_of(nodes_));
      nodes_.push_back({name, row, 0});
    }
    while (old < count) {
      remove(listed_[old++]);
    }
    listed_.erase(listed_.begin() + kept, listed_.begin() + count);
    return true;
  }

  // Appends u's edges to `heads_` and `weights_`. Python code runs only after its dicts are
  // watched.
  bool read_row(Index u) {
    if (u % 1024 == 0) {
      check_signals();
    }
    if (!stands()) {
      return false;
    }
    look_ahead(u);
    PyObject* const row = nodes_[u].row;
    PyObject* head;
    PyObject* data;
    PyObject* key;
    PyObject* attributes;
    rows_.restart(u);
    if (!rows_.add(row)) {
      return false;
    }
    std::vector<nb::object> ends;
    ends.reserve(PyDict_GET_SIZE(row));
    for (Py_ssize_t at = 0; PyDict_Next(row, &at, &head, &data);) {
      if (!rows_.add(data) || (!keyed_ && !read_edge(head, data, ends))) {
        return false;
      }
      for (Py_ssize_t place = 0; keyed_ && PyDict_Next(data, &place, &key, &attributes);) {
        if (!rows_.add(attributes) || !read_edge(head, attributes, ends)) {
          return false;
        }
      }
    }
    for (const nb::object& end : ends) {
      const Index v = number(end);
      if (v == none || !stands()) {
        return false;
      }
      names_differ = names_differ || !interchangeable(nodes_[v].name, end.ptr());
      heads_.push_back(v);
      ++nodes_[v].in_degree;
    }
    return true;
  }

  // Fetches the coming rows, and the edges of the next.
  void look_ahead(Index u) const {
    if (u + 8 >= count_of(nodes_) || !nodes_[u + 4].row || !nodes_[u + 1].row) {
      return;
    }
    prefetch(nodes_[u + 8].row);
    prefetch_table(nodes_[u + 4].row, 4);
    PyObject* const row = nodes_[u + 1].row;
    PyObject* head;
    PyObject* data;
    for (Py_ssize_t at = 0; PyDict_CheckExact(row) && PyDict_Next(row, &at, &head, &data);) {
      prefetch(data);
      prefetch_object(head);
    }
  }

  // False unless the weight is a number that cannot change, or means no edge.
  bool read_edge(PyObject* head, PyObject* attributes, std::vector<nb::object>& ends) {
    PyObject* const value = attribute(attributes, weight_.ptr(), one_.ptr());
    if (!value) {
      return false;
    }
    Weight weight{0, Weight::other};
    if (!WeightList::read_machine_number(value, weight)) {
      return value == Py_None || (weight.tag != Weight::integer && weight.real() == INFINITY);
    }
    types_seen |= 1 << weight.type;
    weights_.push_back(weight);
    ends.push_back(nb::borrow(head));
    return true;
  }

  nb::object weight_;
  nb::object one_ = nb::int_(1);
  bool keyed_;
  PyObject* adjacency_ = nullptr;
  Buffer<Node> nodes_;
  Buffer<Index> listed_;  // the nodes that are in the graph, in its order
  AddressTable numbers_;  // by row
  Watch top_;
  Watch rows_;
  Buffer<Index> heads_;
  Buffer<Weight> weights_;
  Word room_ = 0;
};

}  // namespace negsssp
