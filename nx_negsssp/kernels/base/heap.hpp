// A four-way heap of nodes with decrease-key. Emptied, it is ready for the next search.
#pragma once

#include "base/support.hpp"

namespace negsssp {

template <class Key>
class NodeHeap {
 public:
  explicit NodeHeap(Index nodes) : place_(nodes, none), keys_(nodes), nodes_(nodes) {}

  bool empty() const { return size_ == 0; }
  Index top() const { return nodes_[0]; }

  void clear() {
    for (; size_ > 0; --size_) {
      place_[nodes_[size_ - 1]] = none;
    }
  }

  // Inserts the node, or lowers its key.
  void lower(Index node, const Key& key) {
    std::size_t hole = place_[node] == none ? size_++ : static_cast<std::size_t>(place_[node]);
    while (hole > 0 && key < keys_[(hole - 1) / 4]) {
      hole = fill(hole, (hole - 1) / 4);
    }
    put(hole, node, key);
  }

  Index pop() {
    const Index least = nodes_[0];
    const Index last = nodes_[--size_];
    const Key key = keys_[size_];
    std::size_t hole = 0;
    for (std::size_t first = 1; first < size_; first = 4 * hole + 1) {
      std::size_t child = first;
      if (first + 4 <= size_) {  // A tournament without branches: their outcomes are random.
        const std::size_t left = first + (keys_[first + 1] < keys_[first]);
        const std::size_t right = first + 2 + (keys_[first + 3] < keys_[first + 2]);
        child = left + (right - left) * (keys_[right] < keys_[left]);
      } else {
        for (std::size_t i = first + 1; i < size_; ++i) {
          child = keys_[i] < keys_[child] ? i : child;
        }
      }
      if (!(keys_[child] < key)) {
        break;
      }
      hole = fill(hole, child);
    }
    put(hole, last, key);
    place_[least] = none;
    return least;
  }

 private:
  void put(std::size_t at, Index node, const Key& key) {
    keys_[at] = key;
    nodes_[at] = node;
    place_[node] = static_cast<Index>(at);
  }
  std::size_t fill(std::size_t hole, std::size_t from) {
    put(hole, nodes_[from], keys_[from]);
    return from;
  }

  Buffer<Index> place_;
  Buffer<Key> keys_;
  Buffer<Index> nodes_;
  std::size_t size_ = 0;
};

}  // namespace negsssp
