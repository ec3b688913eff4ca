// A hash table from addresses to numbers. Nothing is ever removed.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

class AddressTable {
 public:
  // The address's number, which is `none` until it is set.
  Index& operator[](const void* address) {
    if (2 * (count_ + 1) > slots_.size()) {
      grow();
    }
    Slot& slot = slots_[place_of(address)];
    count_ += slot.address == nullptr;
    slot.address = address;
    return slot.number;
  }

  // These two do not allocate. Each gives `none` for an address that has no number.
  Index find(const void* address) const { return slots_[place_of(address)].number; }
  Index take(const void* address) { return std::exchange(slots_[place_of(address)].number, none); }

 private:
  struct Slot {
    const void* address = nullptr;
    Index number = none;
  };

  // The address's slot, or the vacant one where it belongs.
  std::size_t place_of(const void* address) const {
    // Objects that lie side by side get slots that do too, sixteen at a time.
    const auto line = static_cast<Limb>(reinterpret_cast<std::uintptr_t>(address)) >> 6;
    std::size_t at = ((line >> 4) * 0x9e3779b97f4a7c15 >> shift_) + 2 * (line & 15);
    for (;; ++at) {
      at &= slots_.size() - 1;
      if (slots_[at].address == address || slots_[at].address == nullptr) {
        return at;
      }
    }
  }

  void grow() {
    const Buffer<Slot> old = std::exchange(slots_, Buffer<Slot>(4 * slots_.size()));
    shift_ -= 2;
    for (const Slot slot : old) {
      if (slot.address) {
        slots_[place_of(slot.address)] = slot;
      }
    }
  }

  Buffer<Slot> slots_ = Buffer<Slot>(64);
  std::size_t count_ = 0;
  int shift_ = 58;
};

}  // namespace negsssp
