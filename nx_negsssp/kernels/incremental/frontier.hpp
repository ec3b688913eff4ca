// The nodes that a search has yet to settle, nearest first. A node may be in it more than once.
//
// Unlike base/heap.hpp it holds nothing by node, and takes numbers of no fixed width.
#pragma once

#include "incremental/linked_graph.hpp"

namespace negsssp::incremental {

template <class T>
class Frontier {
 public:
  bool empty() const { return heap_.empty(); }
  Index nearest() const { return heap_.front().node; }
  const Length<T>& least_length() const { return lengths_[heap_.front().place]; }

  void clear() {
    heap_.clear();
    lengths_.clear();
  }

  void push(Length<T> length, Index node) {
    const Entry entry{length.cost.rough(), count_of(lengths_), node};
    lengths_.push_back(std::move(length));
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), IsFarther{lengths_.data()});
  }

  Index pop() {
    std::pop_heap(heap_.begin(), heap_.end(), IsFarther{lengths_.data()});
    const Index node = heap_.back().node;
    heap_.pop_back();
    return node;
  }

 private:
  // A length is slow to move and to compare, so the heap holds its place and a rough cost.
  struct Entry {
    double rough;
    Index place;
    Index node;
  };

  struct IsFarther {
    const Length<T>* lengths;

    bool operator()(const Entry& a, const Entry& b) const {
      return b.rough < a.rough || (!(a.rough < b.rough) && lengths[b.place] < lengths[a.place]);
    }
  };

  std::vector<Entry> heap_;
  std::vector<Length<T>> lengths_;
};

}  // namespace negsssp::incremental
