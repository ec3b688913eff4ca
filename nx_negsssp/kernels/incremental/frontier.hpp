// The nodes that a search has yet to settle, nearest first. A node may be in it more than once.
//
// Unlike base/heap.hpp it holds nothing by node, and takes numbers of no fixed width.
#pragma once

#include "incremental/linked_graph.hpp"

namespace negsssp::incremental {

template <class T>
class Frontier {
 public:
  struct Entry {
    Length<T> length;
    Index node;
  };

  bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }
  const Entry& nearest() const { return heap_.front(); }

  void push(Length<T> length, Index node) {
    heap_.push_back({std::move(length), node});
    std::push_heap(heap_.begin(), heap_.end(), IsFarther());
  }

  Index pop() {
    std::pop_heap(heap_.begin(), heap_.end(), IsFarther());
    const Index node = heap_.back().node;
    heap_.pop_back();
    return node;
  }

 private:
  struct IsFarther {
    bool operator()(const Entry& a, const Entry& b) const { return b.length < a.length; }
  };

  std::vector<Entry> heap_;
};

}  // namespace negsssp::incremental
