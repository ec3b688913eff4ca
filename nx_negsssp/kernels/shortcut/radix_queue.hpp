// The queue of a hop search: a radix heap, which hands out all vertices of the least key at once.
//
// Under a potential from an earlier search most labels fall along edges of weight zero, so most
// keys tie. Such a vertex costs one append here, where a comparison heap would sift it.
#pragma once

#include <array>
#include <bit>
#include <limits>

#include "base/support.hpp"

namespace negsssp {

// No key may be below the last one taken, until the queue has been found empty. A vertex whose key
// falls is pushed again, and the caller passes over its stale entries.
class RadixQueue {
 public:
  void push(Index vertex, Word key) {
    const std::uint64_t differing = static_cast<std::uint64_t>(key ^ least_);
    if (differing == 0) {
      tied_.push_back(vertex);
      return;
    }
    const int bucket = std::bit_width(differing) - 1;
    buckets_[bucket].push_back({key, vertex});
    filled_ |= std::uint64_t{1} << bucket;
  }

  // Moves the vertices of the least key into `batch`, but for those of which key_of(vertex) no
  // longer gives that key. False if the queue is empty.
  template <class KeyOf>
  bool take_least(Buffer<Index>& batch, KeyOf key_of, Monitor& monitor) {
    while (tied_.empty()) {
      if (filled_ == 0) {
        least_ = lowest;
        return false;
      }
      spread_first_bucket(key_of, monitor);
    }
    batch.clear();
    batch.swap(tied_);
    return true;
  }

 private:
  struct Entry {
    Word key;
    Index vertex;
  };
  static constexpr Word lowest = std::numeric_limits<Word>::min();

  // Each entry moves to a lower bucket, so it moves at most 64 times in all.
  template <class KeyOf>
  void spread_first_bucket(KeyOf key_of, Monitor& monitor) {
    Buffer<Entry>& bucket = buckets_[std::countr_zero(filled_)];
    filled_ &= filled_ - 1;
    least_ = std::ranges::min(bucket, {}, &Entry::key).key;
    for (const auto [key, vertex] : bucket) {
      if (key != least_ || key == key_of(vertex)) {
        push(vertex, key);
      }
    }
    monitor.tick(std::ssize(bucket));
    bucket.clear();
  }

  Word least_ = lowest;
  Buffer<Index> tied_;  // The vertices whose key is `least_`.
  // Bucket i holds the keys whose highest bit that differs from `least_` is bit i.
  std::array<Buffer<Entry>, 64> buckets_;
  std::uint64_t filled_ = 0;  // Bit i says whether bucket i holds any.
};

}  // namespace negsssp
