// A cache of a NetworkX graph's rows, brought up to date by reading only those that have changed.
//
// It owns only attributes' names, so it cannot keep the graph alive. Its pointers to nodes and rows
// are good only while the adjacency dict is proved unchanged, so it asks again after any Python
// code.
#pragma once

#include "edge_decoder.hpp"
#include "search/local_search.hpp"
#include "watch.hpp"

namespace negsssp {

class AdjacencyCache {
 public:
  int types_seen = 0;         // as in WeightList
  bool names_differ = false;  // Some edge calls a node by an object that can be told from it.
  WeightAttribute attribute;

  AdjacencyCache(nb::handle weight, bool keyed) : attribute(weight), keyed_(keyed) {}

  // The whole graph. None if it cannot be followed, and the cache is then of no use.
  std::optional<EditableGraph> read(nb::handle adjacency, Tolerance tolerance) {
    Buffer<Index> every_node;
    Buffer<Index> offsets(1, 0);
    adjacency_ = adjacency.ptr();
    if (!list_nodes(every_node)) {
      return std::nullopt;
    }
    for (const Index u : every_node) {
      if (!read_row(u)) {
        return std::nullopt;
      }
      offsets.push_back(count_of(heads_));
    }
    const Rows rows{offsets.data(), heads_.data(), count_of(nodes_)};
    EditableGraph graph(rows, [&](Index e) { return weights_[e]; }, tolerance);
    capacity_ = 3 * dicts_read() + 1024;  // The memory of a replaced row is never reused.
    heads_ = Buffer<Index>();
    weights_ = Buffer<Weight>();
    return graph.admitted && nodes_unchanged() ? std::optional(std::move(graph)) : std::nullopt;
  }

  // Replaces the changed rows in the search's graph. False if the graph cannot be followed, or if
  // reading it afresh is quicker. The cache is then of no use.
  bool refresh(nb::handle adjacency, LocalSearch& search) {
    EditableGraph& graph = search.graph;
    Buffer<Index> stale;
    if (adjacency.ptr() != adjacency_ || (!nodes_unchanged() && !list_nodes(stale))) {
      return false;
    }
    const auto changed = row_watch_.take_changed([&](Word work) { return keep_going(work); });
    if (!changed || stale.size() + changed->size() > row_watch_.limit) {
      return false;
    }
    stale.insert(stale.end(), changed->begin(), changed->end());
    while (graph.nodes() < count_of(nodes_)) {
      graph.add_node();
    }
    for (const Index u : stale) {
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
    }
    auto dangles = [&](Index v) { return !nodes_[v].row && nodes_[v].in_degree != 0; };
    const bool has_room = dicts_read() <= capacity_;
    return graph.admitted && std::ranges::none_of(stale, dangles) && has_room && nodes_unchanged();
  }

  // Whether the nodes are still those that were listed. The caller must hold the adjacency dict.
  bool nodes_unchanged() const { return !node_watch_.any_change(); }

  Index number(nb::handle node) const { return number_of_row(look_up(adjacency_, node).ptr()); }
  nb::handle name(Index v) const { return nodes_[v].name; }

  // How many dicts it has read so far, of rows and of edges.
  Word dicts_read() const { return row_watch_.size(); }

 private:
  struct Node {
    PyObject* name;
    PyObject* row;  // null once the node is removed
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

  // Polls for signals now and then. False if a handler has added or removed a node.
  bool keep_going(Word work = 1) { return !poll_.tick(work) || nodes_unchanged(); }

  Index number_of_row(PyObject* row) const {
    const Index v = number_by_row_.find(row);
    return v != none && nodes_[v].row == row ? v : none;
  }

  // Adds to `stale` the nodes that have come or gone.
  bool list_nodes(Buffer<Index>& stale) {
    node_watch_.take_changed([](Word) { return true; });
    node_watch_.restart(0);
    if (!node_watch_.add(adjacency_)) {
      return false;
    }
    auto remove = [&](Index v) {
      nodes_[v].row = nullptr;
      row_watch_.restart(v);
      stale.push_back(v);
    };
    // A dict keeps its order, so the nodes that remain come as before, and the new ones last.
    const std::size_t count_before = listed_.size();
    std::size_t old = 0;
    std::size_t kept = 0;
    PyObject* name;
    PyObject* row;
    for (Py_ssize_t at = 0; PyDict_Next(adjacency_, &at, &name, &row);) {
      if (!keep_going()) {
        return false;
      }
      auto is_this = [&](Index v) { return nodes_[v].row == row && nodes_[v].name == name; };
      while (old < count_before && !is_this(listed_[old])) {
        remove(listed_[old++]);
      }
      if (old < count_before) {
        listed_[kept++] = listed_[old++];
        continue;
      }
      if (number_of_row(row) != none) {
        return false;  // Two nodes share it.
      }
      const Index v = count_of(nodes_);
      number_by_row_[row] = v;
      stale.push_back(v);
      listed_.push_back(v);
      nodes_.push_back({.name = name, .row = row, .in_degree = 0});
    }
    while (old < count_before) {
      remove(listed_[old++]);
    }
    listed_.erase(listed_.begin() + kept, listed_.begin() + count_before);
    row_watch_.limit = nodes_.size() / 4 + 64;  // Past that, reading afresh is quicker.
    return true;
  }

  // Appends u's edges to `heads_` and `weights_`. Each dict is watched before it is read, so an
  // edit by Python code that runs meanwhile is seen by the next refresh.
  bool read_row(Index u) {
    poll_.tick();
    if (!nodes_unchanged()) {
      return false;
    }
    prefetch_after(u);
    const nb::object row = nb::borrow(nodes_[u].row);
    row_watch_.restart(u);
    if (!row_watch_.add(row.ptr())) {
      return false;
    }
    std::vector<nb::object> ends;
    ends.reserve(PyDict_GET_SIZE(row.ptr()));
    PyObject* head;
    PyObject* value;
    for (Py_ssize_t at = 0; PyDict_Next(row.ptr(), &at, &head, &value); poll_.tick()) {
      if (!(keyed_ ? read_parallel_edges(head, value, ends) : read_edge(head, value, ends))) {
        return false;
      }
    }
    for (const nb::object& end : ends) {
      poll_.tick();
      const Index v = number(end);
      if (v == none || !nodes_unchanged()) {
        return false;
      }
      names_differ = names_differ || !interchangeable(nodes_[v].name, end.ptr());
      heads_.push_back(v);
      ++nodes_[v].in_degree;
    }
    return true;
  }

  // Fetches the coming rows, and the edges of the next.
  void prefetch_after(Index u) const {
    if (u + 8 >= count_of(nodes_) || !nodes_[u + 4].row || !nodes_[u + 1].row) {
      return;
    }
    prefetch(nodes_[u + 8].row);
    prefetch_table(nodes_[u + 4].row, 4);
    PyObject* const row = nodes_[u + 1].row;
    PyObject* head;
    PyObject* value;
    for (Py_ssize_t at = 0;
         at < 256 && PyDict_CheckExact(row) && PyDict_Next(row, &at, &head, &value);) {
      prefetch(value);
      prefetch_object(head);
    }
  }

  bool read_parallel_edges(PyObject* head, PyObject* by_key, std::vector<nb::object>& ends) {
    const nb::object owned[] = {nb::borrow(head), nb::borrow(by_key)};
    if (!row_watch_.add(by_key)) {
      return false;
    }
    PyObject* key;
    PyObject* attributes;
    for (Py_ssize_t at = 0; PyDict_Next(by_key, &at, &key, &attributes); poll_.tick()) {
      if (!read_edge(head, attributes, ends)) {
        return false;
      }
    }
    return true;
  }

  // False unless the weight is a number that cannot change, or means no edge.
  bool read_edge(PyObject* head, PyObject* attributes, std::vector<nb::object>& ends) {
    if (!row_watch_.add(attributes)) {
      return false;
    }
    const ContainedItem found = attribute.find(attributes);
    PyObject* const value = found.ptr();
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

  bool keyed_;
  PyObject* adjacency_ = nullptr;
  Buffer<Node> nodes_;
  Buffer<Index> listed_;  // the nodes that are in the graph, in its order
  AddressTable number_by_row_;
  Watch node_watch_;  // on the adjacency dict alone
  Watch row_watch_;   // with a group for each node: its row, and the dicts of its edges
  Word capacity_ = 0;
  SignalPoll poll_;
  // What `read_row` has read.
  Buffer<Index> heads_;
  Buffer<Weight> weights_;
};

}  // namespace negsssp
