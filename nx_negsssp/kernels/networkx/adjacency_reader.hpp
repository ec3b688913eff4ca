// Reads a NetworkX graph's dicts into CSR arrays: what some sources reach, breadth first.
//
// Hashing, comparing and normalising can run any Python code, which may edit the graph. So an
// object is owned before any of those happens, unless decoding its batch has shown that none can.
// Without the GIL another thread may edit it at any time, so every object in a batch is kept alive.
// Every size comes from an exact dict, and none from a method.
#pragma once

#include "edge_decoder.hpp"

namespace negsssp {

class AdjacencyReader {
 public:
  // What a row's dict holds for each neighbour.
  enum Shape { attributes, attributes_by_key, weights };
  // Thrown on meeting a mapping that is not exactly a dict.
  struct NotDicts : std::exception {};

  struct Input {
    // Gives each node's dict. It is a dict itself, or a function with None for a node that is gone.
    nb::object rows;
    // None, or a function that says with True or False whether a node is in the graph.
    nb::object shown;
    Shape shape;
    nb::object weight;     // the attribute's name
    nb::object normalise;  // (value, tail, head) -> a number, or None for no edge
    Word max_nodes;        // If more turn up, the graph is changing.
    bool keep_absent;      // the edges whose weight means "no edge"
  };

  const Input input;
  WeightAttribute attribute;
  NodeTable nodes;
  Index num_sources = 0;
  Buffer<Index> offsets;
  Buffer<Index> heads;
  WeightList read;
  nb::list keys;  // by edge, in a multigraph

  AdjacencyReader(const AdjacencyReader&) = delete;
  explicit AdjacencyReader(Input given)
      : input(std::move(given)),
        attribute(input.weight),
        decoder_(input.shape == weights ? nullptr : &attribute) {
    // Growing from nothing would be much of a small graph's time.
    offsets.reserve(first_batch);
    heads.reserve(first_batch);
    read.reserve(first_batch);
    batch_.reserve(first_batch);
    rows_.reserve(first_batch);
    owned_rows_.reserve(first_batch);
  }

  void add_sources(nb::handle sources) {
    for_each_item(sources, [&](nb::handle node) { nodes.number(node, nodes.key_of(node)); });
    num_sources = nodes.size();
  }

  Rows rows() const { return {offsets.data(), heads.data(), nodes.size()}; }
  Index rows_read() const { return next_; }

  // Goes on until about so many edges have been read in all, and returns whether none is left. A
  // row that is still unread counts as empty.
  bool read_until(Word edges) {
    offsets.resize(std::min<std::size_t>(offsets.size(), next_));
    while (next_ < nodes.size() && std::ssize(heads) < edges) {
      if (preloading_pays(edges)) {
        preloaded_size_ = PyDict_GET_SIZE(input.rows.ptr());
        nodes.preload(input.rows);
      }
      fetch_rows(std::min<Word>(batch_size_, edges - std::ssize(heads)));
      read_rows();
    }
    offsets.resize(nodes.size() + std::size_t{1}, count_of(heads));
    return next_ == nodes.size();
  }

 private:
  // In edges. Where objects are made or owned they are touched again, and a short batch keeps them
  // cached. Otherwise the longer the batch, the nearer its edges lie to each other in memory.
  static constexpr Word first_batch = 64;
  static constexpr Word short_batch = 1 << 9;
  static constexpr Word long_batch = 1 << 17;
  // Long rows are cut here, so that signals are seen.
  static constexpr std::size_t max_batch = 2 * long_batch;

  // Whether enough of a large graph is to be read to repay one pass over its dict of rows. Without
  // that pass, looking up the rows is over a quarter of reading a sparse graph.
  bool preloading_pays(Word edges) const {
    if (nodes.size() < 4096 || preloaded_size_ != 0 || !PyDict_CheckExact(input.rows.ptr())) {
      return false;
    }
    const Word size = PyDict_GET_SIZE(input.rows.ptr());
    return nodes.size() >= size / 4 && edges >= size;
  }

  // Lists the next rows, until they hold about so many edges.
  void fetch_rows(Word edges) {
    rows_.clear();
    owned_rows_.clear();
    fetched_size_ = 0;
    while (fetched_size_ + std::ssize(rows_) < edges && next_ + count_of(rows_) < nodes.size()) {
      PyObject* const row = row_of(next_ + count_of(rows_));
      if (!row || row == Py_None) {
        graph_changed();
      }
      if (!PyDict_CheckExact(row)) {
        throw NotDicts{};
      }
      fetched_size_ += PyDict_GET_SIZE(row);
      rows_.push_back(row);
    }
  }

  // Null or None if the node is gone. The reader owns the result until it next fetches rows.
  PyObject* row_of(Index u) {
    const bool from_dict = PyDict_CheckExact(input.rows.ptr());
    const Index coming = std::min(u + 16, nodes.size() - 1);
    if (from_dict && PyDict_GET_SIZE(input.rows.ptr()) == preloaded_size_ && nodes.value_of(u)) {
      prefetch(nodes.value_of(coming));
      return nodes.value_of(u);
    }
    prefetch_object(nodes[coming].ptr());
    nb::object row =
        from_dict ? nb::borrow(look_up(input.rows, nodes[u])) : call(input.rows, nodes[u]);
    return owned_rows_.emplace_back(std::move(row)).ptr();
  }

  void read_rows() {
    auto flush = [&] {
      if (input.shape == attributes_by_key) {
        add_parallel_edges();
      } else {
        add_batch();
      }
      kept_.clear();
      if ((std::exchange(ran_python_, false) || free_threaded) && size_of_rows() != fetched_size_) {
        graph_changed();
      }
    };
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (i + 24 < rows_.size()) {
        prefetch(rows_[i + 24]);
      }
      if (i + 8 < rows_.size()) {
        prefetch_table(rows_[i + 8], 4);
      }
      PyObject* head;
      PyObject* value;
      const Locked locked(rows_[i]);
      for (Py_ssize_t at = 0; PyDict_Next(rows_[i], &at, &head, &value);) {
        kept_.keep(head, value);
        RawEdge& edge = batch_.emplace_back();
        edge.tail = next_;
        edge.head = head;
        edge.attributes = value;
        edge.decoded = false;
        if (batch_.size() == max_batch) {
          flush();
        }
      }
      ++next_;
    }
    flush();
  }

  Word size_of_rows() const {
    Word total = 0;
    for (PyObject* row : rows_) {
      total += PyDict_GET_SIZE(row);
    }
    return total;
  }

  // As `add_batch`, where the batch holds pairs of neighbours, each with a dict of parallel edges.
  void add_parallel_edges() {
    pairs_.swap(batch_);
    batch_.clear();
    std::vector<nb::object> owned;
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
      const Locked locked(pairs_[i].attributes);
      for (Py_ssize_t at = 0; PyDict_Next(pairs_[i].attributes, &at, &key, &value);) {
        kept_.keep(key, value);
        RawEdge& edge = batch_.emplace_back(pairs_[i]);
        edge.attributes = value;
        batch_keys_.push_back(key);
        if (batch_.size() == max_batch) {
          if (owned.empty()) {
            owned = own_objects(pairs_);
          }
          add_batch();
        }
      }
    }
    add_batch();
  }

  // Moves the batch into the arrays. No Python code has run since its first edge was put there.
  void add_batch() {
    const bool runs_python =
        !decoder_.decode(batch_) || !nodes.all_builtin() || !input.shown.is_none();
    const bool touched_again = runs_python || !PyDict_CheckExact(input.rows.ptr());
    batch_size_ = std::min(2 * batch_size_, touched_again ? short_batch : long_batch);
    std::vector<nb::object> owned;
    if (runs_python) {
      ran_python_ = true;
      owned = own_objects(batch_);
      for (PyObject* key : batch_keys_) {
        owned.push_back(nb::borrow(key));
      }
      for (RawEdge& edge : batch_) {
        if (!edge.decoded) {
          edge.set_key(nodes.key_of(edge.head));
        }
      }
    }
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      if (i + 24 < batch_.size()) {
        nodes.prefetch_slot(batch_[i + 24].key());
      }
      if (i + 12 < batch_.size() && !nodes.known_by_key(batch_[i + 12].key())) {
        prefetch(batch_[i + 12].head);
      }
      if (add_edge(batch_[i]) && input.shape == attributes_by_key) {
        keys.append(nb::handle(batch_keys_[i]));
      }
    }
    batch_.clear();
    batch_keys_.clear();
    if (nodes.size() > input.max_nodes) {
      graph_changed();
    }
    check_signals();
  }

  static std::vector<nb::object> own_objects(std::span<const RawEdge> edges) {
    std::vector<nb::object> owned;
    owned.reserve(2 * edges.size());
    for (const RawEdge& edge : edges) {
      owned.push_back(nb::borrow(edge.head));
      if (!edge.decoded) {
        owned.push_back(nb::borrow(edge.attributes));
      }
    }
    return owned;
  }

  // False if the edge is left out. A hidden node's weights must not be looked at, and an absent
  // edge must not reach its head.
  [[gnu::always_inline]] bool add_edge(const RawEdge& edge) {
    if (!edge.decoded && !input.shown.is_none() && call(input.shown, edge.head).ptr() != Py_True) {
      return false;
    }
    const Weight weight = edge.decoded ? edge.weight() : read_weight(edge);
    if (weight.tag == Weight::absent && !input.keep_absent) {
      return false;
    }
    const Index head = nodes.number(edge.head, edge.key(), input.shown);
    if (head == none) {
      if (weight.tag == Weight::other) {
        graph_changed();  // It was shown a moment ago, and its weight is listed already.
      }
      return false;
    }
    if (count_of(heads) == std::numeric_limits<Index>::max() - 1) {
      throw std::length_error("the graph has too many edges: the limit is 2**31 - 2");
    }
    while (count_of(offsets) <= edge.tail) {
      offsets.push_back(count_of(heads));
    }
    heads.push_back(head);
    read.add(weight);
    return true;
  }

  Weight read_weight(const RawEdge& edge) {
    const nb::object value =
        input.shape == weights ? nb::borrow(edge.attributes) : attribute.get(edge.attributes);
    return read.read(value, [&](nb::handle odd) {
      return call(input.normalise, odd, nodes[edge.tail], edge.head);
    });
  }

  EdgeDecoder decoder_;
  Word batch_size_ = first_batch;
  Word preloaded_size_ = 0;  // of the dict of rows, when it was preloaded
  Index next_ = 0;           // the first node whose row is unread
  Buffer<PyObject*> rows_;
  std::vector<nb::object> owned_rows_;  // those that were not preloaded
  Word fetched_size_ = 0;               // of the rows together
  bool ran_python_ = false;             // for some edge, since the rows' sizes were checked
  Buffer<RawEdge> batch_;
  Buffer<RawEdge> pairs_;
  Buffer<PyObject*> batch_keys_;
  KeptItems kept_;  // what those three point to
};

}  // namespace negsssp
