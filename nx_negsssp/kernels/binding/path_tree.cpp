// Binds PathTree, and the dicts that are made from its lists.
#include "python/path_tree.hpp"

#include <nanobind/stl/vector.h>

namespace negsssp {
namespace {

using namespace nb::literals;

Buffer<Index> copy_of(const In<Index>& array) {
  return {array.data(), array.data() + array.size()};
}

// From the general solver's arrays, which its certificate has made.
void construct(PathTree* place, nb::list nodes, In<Index> roots, In<Index> parents) {
  if (nodes.size() != parents.size()) {
    throw std::logic_error("a tree must have a parent for each node");
  }
  require_indices(span_of(roots), parents.size());
  PathTree& tree = *new (place) PathTree;
  tree.nodes = nodes;
  tree.roots = copy_of(roots);
  tree.parents = copy_of(parents);
}

// The paths of several trees, within one pause of the collector.
nb::object paths_of_all(const std::vector<const PathTree*>& trees, bool to_root) {
  CollectorPause pause;
  std::vector<nb::object> lists;
  for (const PathTree* tree : trees) {
    lists.push_back(tree->paths(to_root, pause));
  }
  return list_without_polling(lists.size(), [&](std::size_t i) { return std::move(lists[i]); });
}

// dict(zip(keys, values)), with each key fetched before it is hashed.
nb::dict zip_dict(nb::list keys, nb::list values) {
  nb::dict result;
  for (std::size_t i = 0; i < keys.size() && i < values.size(); ++i) {
    if (i + 16 < keys.size()) {
      prefetch_object(PyList_GET_ITEM(keys.ptr(), i + 16));
    }
    const nb::object key = keys[i];
    const nb::object value = values[i];
    if (into_python([&] { return PyDict_SetItem(result.ptr(), key.ptr(), value.ptr()); }) < 0) {
      throw nb::python_error();
    }
    if (i % 4096 == 4095) {
      check_signals();
    }
  }
  return result;
}

}  // namespace

void bind_path_tree(nb::module_& module) {
  nb::class_<PathTree>(module, "PathTree")
      .def("__init__", construct, "nodes"_a, "roots"_a, "parents"_a)
      .def("set_edge_ids", [](PathTree& self, In<Index> ids) { self.edge_ids = copy_of(ids); })
      .def("set_ties",
           [](PathTree& self, In<Index> offsets, In<Index> tails) {
             self.tie_offsets = copy_of(offsets);
             self.tie_tails = copy_of(tails);
           })
      .def_ro("nodes", &PathTree::nodes)
      .def_rw("distances", &PathTree::distances)
      .def_rw("settled", &PathTree::settled)
      .def_rw("discovered", &PathTree::discovered)
      .def_prop_ro("roots",
                   [](const PathTree& self) {
                     return std::vector<Index>(self.roots.begin(), self.roots.end());
                   })
      .def_prop_ro("has_ties",
                   [](const PathTree& self) { return count_of(self.tie_tails) >= self.size(); })
      .def("total_path_length", &PathTree::total_path_length)
      .def("parent_nodes", &PathTree::parent_nodes)
      .def(
          "paths_to",
          [](const PathTree& self, const std::vector<Index>& targets, bool as_edges) {
            return self.paths_to(targets, as_edges);
          },
          "targets"_a, "as_edges"_a)
      .def("tied_nodes",
           [](const PathTree& self) {
             return self.tie_lists([&](Index tail) { return nb::borrow(self.node(tail)); });
           })
      .def("tied_entries", [](const PathTree& self) {
        return self.tie_lists([](Index tail) { return nb::int_(tail); });
      });
  module.def("paths_of_all", paths_of_all, "trees"_a, "to_root"_a = false);
  module.def("zip_dict", zip_dict);
}

}  // namespace negsssp
