// A watch on groups of dicts: it says which groups have changed, and keeps no dict alive.
//
// Each dict must be held by one that was added before it to its group, and the caller must know
// that a group's first dict is alive when it asks for changes. Python 3.12 and later report each
// edit to a watcher. Python 3.11 has a version tag in each dict, and all are compared.
//
// Both forms of `Watch` have these members:
//
//   restart(group)  Empties a group. The dicts that are added next are its own.
//   add(dict)       False if the dict cannot be watched.
//   size()          How many times a dict has been added. Memory follows that.
//   limit           With more changed groups than this, the watch gives up for good.
//   any_change()
//   take_changed(keep_going)
//                   The groups that may have changed, each of which the caller must restart. None
//                   if the watch has given up, or if keep_going(work), which may poll for signals,
//                   says that the first dicts may be gone.
#pragma once

#include "address_table.hpp"
#include "python/arrays.hpp"
#include "python/sharing.hpp"

namespace negsssp {

// An object's own __dict__ can change with no trace in either scheme. Without the GIL no dict is
// watched, since another thread could edit it between the check and the use.
inline bool watchable(PyObject* dict) {
  return !free_threaded && PyDict_CheckExact(dict) &&
         !reinterpret_cast<PyDictObject*>(dict)->ma_values;
}

#if PY_VERSION_HEX >= 0x030C0000

// The program pays for each report, so a dict reports only its first edit after it was added.
class Watch {
 public:
  std::size_t limit = std::numeric_limits<std::size_t>::max();

  // Only the GIL guards the list of watches.
  Watch() {
    if constexpr (!free_threaded) {
      all().push_back(this);
    }
  }
  Watch(const Watch&) = delete;
  ~Watch() {
    if constexpr (!free_threaded) {
      std::erase(all(), this);
    }
  }

  void restart(Index group) {
    if (group >= count_of(marked_)) {
      marked_.resize(group + std::size_t{1}, false);
    }
    changed_.reserve(marked_.capacity());  // The callback must not allocate.
    group_ = group;
  }

  bool add(PyObject* dict) {
    if (!watchable(dict) || watcher() < 0 || size() == std::numeric_limits<Index>::max()) {
      return false;
    }
    if (PyDict_Watch(watcher(), dict) < 0) {
      throw nb::python_error();
    }
    Index& first = first_link_[dict];
    links_.push_back({.group = group_, .next = first});
    first = count_of(links_) - 1;
    return true;
  }

  Word size() const { return std::ssize(links_); }
  bool any_change() const { return !changed_.empty(); }

  template <class KeepGoing>
  std::optional<Buffer<Index>> take_changed(KeepGoing) {
    if (gave_up_) {
      return std::nullopt;
    }
    Buffer<Index> groups(changed_.begin(), changed_.end());
    for (const Index group : groups) {
      marked_[group] = false;
    }
    changed_.clear();
    return groups;
  }

 private:
  // An item in the list of the groups that hold one dict.
  struct Link {
    Index group;
    Index next;
  };

  // Never destroyed: dicts die while the process ends.
  static std::vector<Watch*>& all() {
    static auto* const watches = new std::vector<Watch*>;
    return *watches;
  }

  // Its id, or -1 if other extensions have taken the few that an interpreter has.
  static int watcher() {
    static const int id = [] {
      const int added = PyDict_AddWatcher(on_edit);
      if (added < 0) {
        PyErr_Clear();  // That call runs no Python code, so the error is its own.
      }
      return added;
    }();
    return id;
  }

  static int on_edit(PyDict_WatchEvent, PyObject* dict, PyObject*, PyObject*) {
    for (Watch* watch : all()) {
      watch->mark_groups_of(dict);
    }
    // Python 3.12 undoes this, and its later reports find an empty list.
    return PyDict_Unwatch(watcher(), dict);
  }

  // Each of those groups will be filled anew, so the dict's list is used up.
  void mark_groups_of(PyObject* dict) {
    if (gave_up_) {
      return;
    }
    for (Index at = first_link_.take(dict); at != none && !gave_up_; at = links_[at].next) {
      const Index group = links_[at].group;
      if (!marked_[group]) {
        marked_[group] = true;
        changed_.push_back(group);
        gave_up_ = changed_.size() > limit;
      }
    }
  }

  AddressTable first_link_;
  Buffer<Link> links_;
  std::vector<bool> marked_;  // by group: whether it is in `changed_`
  std::vector<Index> changed_;
  Index group_ = none;
  bool gave_up_ = false;
};

#else

class Watch {
 public:
  std::size_t limit = std::numeric_limits<std::size_t>::max();

  void restart(Index group) {
    if (group >= count_of(groups_)) {
      groups_.resize(group + std::size_t{1}, Range{0, 0});
    }
    group_ = group;
    groups_[group] = {.first = seen_.size(), .end = seen_.size()};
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

  Word size() const { return std::ssize(seen_); }

  bool any_change() const {
    return std::ranges::any_of(groups_, [&](Range group) { return changed(group); });
  }

  template <class KeepGoing>
  std::optional<Buffer<Index>> take_changed(KeepGoing keep_going) {
    Buffer<Index> groups;
    for (Index group = 0; group < count_of(groups_); ++group) {
      const Range range = groups_[group];
      if (changed(range)) {
        groups.push_back(group);
      }
      if (groups.size() > limit || !keep_going(range.end - range.first + 1)) {
        return std::nullopt;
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
