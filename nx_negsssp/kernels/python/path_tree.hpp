// A shortest-path tree in the caller's names, and the Python lists that answers are made of.
//
// Both solvers give their trees in this form, so each kind of answer is built in one place.
#pragma once

#include "python_calls.hpp"

namespace negsssp {

// Keeps the garbage collector from walking the caller's graph again and again while many lists are
// made: with it running, paths on a million edges take three times as long. No Python code may run
// during a pause, so no program can see one. Without the GIL another thread could, so there is
// none.
class CollectorPause {
 public:
  CollectorPause() : was_enabled_(pause()) {}
  CollectorPause(const CollectorPause&) = delete;
  ~CollectorPause() { resume(); }

  // Counts items made. Now and then it lets signal handlers run, outside the pause.
  void tick(std::size_t items) {
    since_poll_ += items + 1;
    if (since_poll_ < (1 << 16)) {
      return;
    }
    since_poll_ = 0;
    resume();
    check_signals();
    was_enabled_ = pause();
  }

 private:
  static bool pause() { return !free_threaded && PyGC_Disable(); }

  void resume() {
    if (std::exchange(was_enabled_, false)) {
      PyGC_Enable();
    }
  }

  bool was_enabled_;
  std::size_t since_poll_ = 0;
};

// It has an entry for each node that is reached, and refers to nodes by their entries.
class PathTree {
 public:
  nb::object nodes;                   // a list, by entry
  nb::object distances = nb::list();  // by entry, or empty if they were not asked for
  Buffer<Index> roots;                // in the order of the sources
  Buffer<Index> parents;              // `none` at a root
  Buffer<Index> edge_ids;             // of the edge from each parent, if asked for
  // If asked for, the tails of the last edges of all shortest paths, in compressed rows.
  Buffer<Index> tie_offsets;
  Buffer<Index> tie_tails;
  // Lists of entries, which core/queries/dijkstra_order.py fills in if they are asked for.
  nb::object settled = nb::none();
  nb::object discovered = nb::none();

  Index size() const { return count_of(parents); }

  // Each entry's path as a list of nodes: from its root, or else to it.
  nb::object paths(bool to_root, CollectorPause& pause) const {
    std::vector<nb::object> lists(size());
    Buffer<PyObject*> path;
    for_each_in_preorder([&](Index entry, Index depth) {
      path.resize(depth);
      path.push_back(node(entry));
      lists[entry] = list_without_polling(
          path.size(), [&](std::size_t i) { return nb::borrow(path[to_root ? depth - i : i]); });
      pause.tick(path.size());
    });
    return list_without_polling(lists.size(),
                                [&](std::size_t entry) { return std::move(lists[entry]); });
  }

  // How many items `paths` would put in its lists.
  Word total_path_length() const {
    Word total = 0;
    for_each_in_preorder([&](Index, Index depth) { total += depth + 1; });
    return total;
  }

  // Where the nodes are integers: the path to each target, as nodes or as edge ids. It is empty for
  // a target that is not reached.
  nb::object paths_to(Indices targets, bool as_edges) const {
    const Buffer<Index> entries = entries_by_number();
    CollectorPause pause;
    std::vector<nb::object> ids(as_edges ? size() : 0);  // Paths share each edge's int.
    auto item = [&](Index entry) -> nb::object {
      if (!as_edges) {
        return nb::borrow(node(entry));
      }
      if (!ids[entry].is_valid()) {
        ids[entry] = nb::int_(edge_ids.at(entry));
      }
      return ids[entry];
    };
    std::vector<nb::object> lists;
    lists.reserve(targets.size());
    Buffer<Index> upward;
    for (const Index target : targets) {
      upward.clear();
      const bool listed = 0 <= target && target < count_of(entries);
      for (Index entry = listed ? entries[target] : none; entry != none; entry = parents[entry]) {
        upward.push_back(entry);
      }
      const std::size_t length = upward.size() - (as_edges && !upward.empty());
      lists.push_back(list_without_polling(
          length, [&](std::size_t i) { return item(upward[length - 1 - i]); }));
      pause.tick(length);
    }
    return list_without_polling(lists.size(), [&](std::size_t i) { return std::move(lists[i]); });
  }

  // By entry, the node before it, or None at a root.
  nb::object parent_nodes() const {
    return list_of(size(), [&](std::size_t entry) {
      return parents[entry] == none ? nb::none() : nb::borrow(node(parents[entry]));
    });
  }

  // By entry, a list of item(tail) for each of its tied tails.
  template <class Item>
  nb::object tie_lists(Item item) const {
    CollectorPause pause;
    std::vector<nb::object> lists;
    lists.reserve(size());
    for (Index entry = 0; entry < size(); ++entry) {
      const Index first = tie_offsets.at(entry);
      const Index count = tie_offsets.at(entry + 1) - first;
      lists.push_back(
          list_without_polling(count, [&](std::size_t i) { return item(tie_tails[first + i]); }));
      pause.tick(count);
    }
    return list_without_polling(lists.size(),
                                [&](std::size_t entry) { return std::move(lists[entry]); });
  }

  // A PathTree's list of nodes is open to Python, so its length is not taken on trust.
  PyObject* node(Index entry) const {
    require_fit(entry < PyList_GET_SIZE(nodes.ptr()));
    return PyList_GET_ITEM(nodes.ptr(), entry);
  }

 private:
  // Calls visit(entry, depth), each parent before its children. Paths that share a start then come
  // together, while those nodes are in the cache.
  template <class Visit>
  void for_each_in_preorder(Visit visit) const {
    Buffer<Index> first_child(size(), none);
    Buffer<Index> next_sibling(size(), none);
    for (Index entry = size() - 1; entry >= 0; --entry) {
      if (parents[entry] != none) {
        next_sibling[entry] = std::exchange(first_child[parents[entry]], entry);
      }
    }
    for (const Index root : roots) {
      Index depth = 0;
      for (Index entry = root; entry != none;) {
        visit(entry, depth);
        if (first_child[entry] != none) {
          entry = first_child[entry];
          ++depth;
          continue;
        }
        while (entry != root && next_sibling[entry] == none) {
          entry = parents[entry];
          --depth;
        }
        entry = next_sibling[entry];
      }
    }
  }

  Buffer<Index> entries_by_number() const {
    Buffer<Index> entries;
    for (Index entry = 0; entry < size(); ++entry) {
      const auto number = nb::cast<std::uint32_t>(nb::handle(node(entry)));
      if (number >= entries.size()) {
        entries.resize(number + std::size_t{1}, none);
      }
      entries[number] = entry;
    }
    return entries;
  }
};

void bind_path_tree(nb::module_& module);

}  // namespace negsssp
