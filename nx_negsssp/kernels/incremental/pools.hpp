// Storage for things that come and go. It lies in flat arrays, so a copy allocates nothing by item.
#pragma once

#include <array>
#include <bit>
#include <limits>
#include <stdexcept>

#include "base/support.hpp"

namespace negsssp::incremental {

// It leaves room in an Index for the two edges of each link, and for the lists that hold them.
inline void require_room(std::size_t count, std::size_t share) {
  if (count >= std::numeric_limits<Index>::max() / share) {
    throw std::length_error(
        "a system may have at most 2**27 - 1 variables, and as many constraints");
  }
}

// Items by number. The number of one that has gone is given out again.
template <class Item>
class Pool {
 public:
  Index add() {
    if (vacant_.empty()) {
      require_room(items_.size(), 16);
      items_.emplace_back();
      vacant_.push_back(size() - 1);
    }
    const Index number = vacant_.back();
    vacant_.pop_back();
    items_[number].exists = true;
    return number;
  }

  void drop(Index number) {
    items_[number] = {};
    vacant_.push_back(number);
  }

  bool has(Index number) const { return number >= 0 && number < size() && items_[number].exists; }
  Index size() const { return count_of(items_); }
  Item& operator[](Index number) { return items_[number]; }
  const Item& operator[](Index number) const { return items_[number]; }

 private:
  std::vector<Item> items_;
  std::vector<Index> vacant_;
};

// Lists of numbers in no order. Each has a stretch of one array, whose length is a power of two.
class ListPool {
 public:
  struct List {
    Index begin = 0;
    Index size = 0;
    Index capacity = 0;
  };

  ListPool() { vacant_.fill(none); }

  Indices items(const List& list) const {
    return {cells_.data() + list.begin, Indices::size_type(list.size)};
  }

  // Gives the item's place in the list.
  Index append(List& list, Index item) {
    if (list.size == list.capacity) {
      const Index capacity = std::max(2 * list.capacity, 2);
      const List larger{allocate(capacity), list.size, capacity};
      std::ranges::copy(items(list), cells_.begin() + larger.begin);
      release(list);
      list = larger;
    }
    cells_[list.begin + list.size] = item;
    return list.size++;
  }

  // The last item takes that place, and this gives it.
  Index remove(List& list, Index place) {
    return cells_[list.begin + place] = cells_[list.begin + --list.size];
  }

  void release(const List& list) {
    if (list.capacity > 0) {
      cells_[list.begin] = std::exchange(first_vacant(list.capacity), list.begin);
    }
  }

 private:
  Index& first_vacant(Index capacity) {
    return vacant_[std::countr_zero(static_cast<unsigned>(capacity))];
  }

  Index allocate(Index capacity) {
    Index& vacant = first_vacant(capacity);
    if (vacant != none) {
      return std::exchange(vacant, cells_[vacant]);
    }
    require_room(cells_.size() + capacity, 1);
    cells_.resize(cells_.size() + capacity);
    return count_of(cells_) - capacity;
  }

  std::vector<Index> cells_;
  // By length, a stretch that is free. Its first cell leads to the next.
  std::array<Index, 31> vacant_;
};

}  // namespace negsssp::incremental
