// Learns from the interpreter which of many dicts have changed, without keeping any of them alive.
//
// Dicts are added in groups. Each must be held by one that comes before it in its group, and the
// caller must know that the first is alive when it asks for changes. Python 3.12 and later report
// each edit to a watcher. Python 3.11 has a version tag in each dict, and all are compared.
#pragma once

#include "arrays.hpp"

namespace negsssp {

// From addresses to numbers, with repeats. Nothing is ever removed.
class AddressTable {
 public:
  void add(const void* address, Index number) {
    if (2 * ++count_ > slots_.size()) {
      grow();
    }
    std::size_t at = home(address);
    for (; slots_[at].address; at = (at + 1) & (slots_.size() - 1)) {
      if (slots_[at].address == address && slots_[at].number == number) {
        return void(--count_);
      }
    }
    slots_[at] = {address, number};
  }

  template <class Visit>
  void for_each(const void* address, Visit visit) const {
    for (std::size_t at = home(address); slots_[at].address; at = (at + 1) & (slots_.size() - 1)) {
      if (slots_[at].address == address) {
        visit(slots_[at].number);
      }
    }
  }

 private:
  struct Slot {
    const void* address;
    Index number;
  };

  // Objects that lie side by side get slots that do too, sixteen at a time.
  std::size_t home(const void* address) const {
    const auto place = static_cast<Limb>(reinterpret_cast<std::uintptr_t>(address)) >> 6;
    return (((place >> 4) * 0x9e3779b97f4a7c15 >> shift_) + 2 * (place & 15)) & (slots_.size() - 1);
  }

  void grow() {
    Buffer<Slot> old(4 * slots_.size(), Slot{nullptr, none});
    old.swap(slots_);
    shift_ -= 2;
    count_ = 1;
    for (const Slot slot : old) {
      if (slot.address) {
        add(slot.address, slot.number);
      }
    }
  }

  Buffer<Slot> slots_ = Buffer<Slot>(64, Slot{nullptr, none});
  std::size_t count_ = 0;
  int shift_ = 58;
};

// An object's own __dict__ can change with no trace in either scheme.
inline bool watchable(PyObject* dict) {
  return PyDict_CheckExact(dict) && !reinterpret_cast<PyDictObject*>(dict)->ma_values;
}

#if PY_VERSION_HEX >= 0x030C0000

class Watch {
 public:
  Watch() { all().push_back(this); }
  Watch(const Watch&) = delete;
  ~Watch() { std::erase(all(), this); }

  // Empties a group. The dicts that are added next are its own.
  void restart(Index group) {
    if (group >= count_of(marked_)) {
      marked_.resize(group + std::size_t{1}, false);
    }
    changed_.reserve(marked_.capacity());  // The callback must not allocate.
    group_ = group;
  }

  bool add(PyObject* dict) {
    static const int watcher = PyDict_AddWatcher(on_edit);  // An interpreter has only a few.
    if (watcher < 0 || !watchable(dict) || PyDict_Watch(watcher, dict) < 0) {
      PyErr_Clear();
      return false;
    }
    groups_.add(dict, group_);
    return true;
  }

  bool any_change() const { return !changed_.empty(); }

  // The groups that may have changed since they were filled. The caller must restart each.
  Buffer<Index> take_changed() {
    Buffer<Index> groups(changed_.begin(), changed_.end());
    for (const Index group : groups) {
      marked_[group] = false;
    }
    changed_.clear();
    return groups;
  }

 private:
  // Never destroyed: dicts die while the process ends.
  static std::vector<Watch*>& all() {
    static auto* const watches = new std::vector<Watch*>;
    return *watches;
  }

  static int on_edit(PyDict_WatchEvent, PyObject* dict, PyObject*, PyObject*) {
    for (Watch* watch : all()) {
      watch->groups_.for_each(dict, [=](Index group) {
        if (!watch->marked_[group]) {
          watch->marked_[group] = true;
          watch->changed_.push_back(group);
        }
      });
    }
    return 0;
  }

  AddressTable groups_;
  std::vector<bool> marked_;
  std::vector<Index> changed_;
  Index group_ = none;
};

#else

class Watch {
 public:
  void restart(Index group) {
    if (group >= count_of(groups_)) {
      groups_.resize(group + std::size_t{1}, Range{0, 0});
    }
    groups_[group_ = group] = {seen_.size(), seen_.size()};
  }

  bool add(PyObject* dict) {
    if (!watchable(dict)) {
      return false;
    }
    const auto* object = reinterpret_cast<PyDictObject*>(dict);
    seen_.push_back({object, object->ma_version_tag});
    ++groups_[group_].end;
    return true;
  }

  bool any_change() const {
    return std::ranges::any_of(groups_, [&](Range group) { return changed(group); });
  }

  Buffer<Index> take_changed() {
    Buffer<Index> groups;
    for (Index group = 0; group < count_of(groups_); ++group) {
      if (changed(groups_[group])) {
        groups.push_back(group);
      }
    }
    return groups;
  }

 private:
  struct Seen {
    const PyDictObject* dict;
    std::uint64_t version;  // No two dicts, or states of one, have the same.
  };
  struct Range {
    std::size_t first;
    std::size_t end;
  };

  // It must stop at the first change: the dicts after that one may be gone.
  bool changed(Range group) const {
    for (std::size_t i = group.first; i < group.end; ++i) {
      if (i + 32 < seen_.size()) {
        prefetch(&seen_[i + 32].dict->ma_version_tag);
      }
      if (seen_[i].dict->ma_version_tag != seen_[i].version) {
        return true;
      }
    }
    return false;
  }

  Buffer<Seen> seen_;
  Buffer<Range> groups_;
  Index group_ = none;
};

#endif

}  // namespace negsssp
