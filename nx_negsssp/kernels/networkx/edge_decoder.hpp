// Decodes a batch of a NetworkX graph's edges: those whose heads and weights are of built-in types.
//
// It runs no Python code, so the objects cannot change and need not be owned, unless another thread
// may run: then the caller keeps them alive. Reading a graph is
// bound by cache misses, and a batch lets those of many edges overlap.
#pragma once

#include "python/node_table.hpp"
#include "python/weight_list.hpp"
#include "weight_attribute.hpp"

namespace negsssp {

// An edge as its row holds it, in half a cache line. The pointers are borrowed.
struct RawEdge {
  PyObject* head;
  union {
    PyObject* attributes;  // until it is decoded
    Word word;             // of its weight, from then on
  };
  Py_hash_t hash;  // of its head
  Index tail;
  Weight::Tag tag;
  std::uint8_t type;
  bool small_int;
  bool decoded;

  Weight weight() const { return {word, tag, type}; }
  NodeTable::Key key() const { return {hash, small_int}; }

  void set_key(NodeTable::Key key) {
    hash = key.hash;
    small_int = key.small_int;
  }
};

// Fetches the first cache lines of a dict's hash table. Any other object is left alone.
inline void prefetch_table(PyObject* object, int lines) {
  if (!PyDict_CheckExact(object)) {
    return;
  }
  const auto table = reinterpret_cast<std::uintptr_t>(((PyDictObject*)object)->ma_keys);
  for (int line = 0; line < lines; ++line) {
    prefetch(reinterpret_cast<void*>(table + 64 * line));
  }
}

class EdgeDecoder {
 public:
  // `attribute` is null if each edge has a weight in place of its attributes.
  explicit EdgeDecoder(WeightAttribute* attribute) : attribute_(attribute) {}

  // Returns whether every edge could be decoded.
  bool decode(std::span<RawEdge> edges) {
    if (edges.size() <= 4096) {
      return decode_in_order(edges.size(), [=](std::size_t i) { return &edges[i]; });
    }
    sort_by_address(edges);
    return decode_in_order(edges.size(), [=, this](std::size_t i) { return &edges[order_[i]]; });
  }

 private:
  // With a lead of 6, a first call on a large dense graph is 1.3 times slower.
  static constexpr std::size_t longest_lead = 24;
  static constexpr std::size_t ring_size = std::bit_ceil(longest_lead + 1);

  // A software pipeline. Each edge takes a chain of dependent loads, and each stage starts one of
  // them, `lead` edges before the next stage needs it.
  template <class EdgeAt>
  bool decode_in_order(std::size_t count, EdgeAt edge_at) const {
    const std::size_t lead = std::min(longest_lead, count / 8);
    ContainedItem values[ring_size];  // a ring, from one stage to the next
    bool all_decoded = true;
    for (std::size_t step = 0; step < count + 3 * lead; ++step) {
      auto in_stage = [&](std::size_t stage) {
        const std::size_t at = step - stage * lead;  // It wraps round before the first edge.
        return at < count ? edge_at(at) : nullptr;
      };
      if (step + lead < count) {
        prefetch(edge_at(step + lead));
      }
      if (const RawEdge* edge = in_stage(0)) {
        prefetch(edge->attributes);
        prefetch_object(edge->head);
      }
      if (const RawEdge* edge = in_stage(1)) {
        prefetch_table(edge->attributes, 2);
      }
      if (const RawEdge* edge = in_stage(2)) {
        ContainedItem& value = values[step % ring_size];
        value = attribute_ ? attribute_->find(edge->attributes) : contained_item(edge->attributes);
        prefetch_object(value.ptr());
      }
      if (RawEdge* edge = in_stage(3)) {
        decode_edge(*edge, values[(step - lead) % ring_size].ptr());
        all_decoded &= edge->decoded;
      }
    }
    return all_decoded;
  }

  static void decode_edge(RawEdge& edge, PyObject* value) {
    Weight weight;
    NodeTable::Key key;
    edge.decoded = value && WeightList::read_machine_number(value, weight) &&
                   NodeTable::read_builtin_key(edge.head, key);
    if (edge.decoded) {
      edge.word = weight.word;
      edge.tag = weight.tag;
      edge.type = weight.type;
      edge.set_key(key);
    }
  }

  // Orders the edges roughly as their attributes lie in memory. An edge's other objects were mostly
  // made at the same time, so they come in order too. Without this, a first call on a dense graph
  // whose edges were added in no order is 1.4 times slower.
  void sort_by_address(std::span<const RawEdge> edges) {
    const std::size_t buckets = std::bit_ceil(edges.size() / 8 + 1);
    auto bucket = [=](const RawEdge& edge) {
      return (reinterpret_cast<std::uintptr_t>(edge.attributes) >> 15) & (buckets - 1);
    };
    Buffer<Index> starts(buckets + 1, 0);
    for (const RawEdge& edge : edges) {
      ++starts[bucket(edge) + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    order_.resize(edges.size());
    for (Index i = 0; i < count_of(edges); ++i) {
      order_[starts[bucket(edges[i])]++] = i;
    }
  }

  WeightAttribute* attribute_;
  Buffer<Index> order_;
};

}  // namespace negsssp
