// Binds the per-edge loops over Python objects. Unlike the other kernels, these hold the GIL.
#include "adjacency_reader.hpp"

namespace negsssp {

void bind_objects(nb::module_& module) {
  module.def(
      "read_adjacency",
      [](nb::handle rows, nb::handle seeds, nb::handle weight, nb::handle normalise, Word max_nodes,
         bool keep_absent) -> nb::object {
        AdjacencyReader reader(weight, normalise, max_nodes, keep_absent);
        for (const nb::handle node : seeds) reader.seed(node);
        if (!PyDict_CheckExact(rows.ptr())) reader.read_rows(rows);
        else if (!reader.read_dicts(rows)) return nb::none();
        return reader.release();
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());

  module.def("read_weights", [](nb::handle values, nb::handle normalise) {
    WeightList weights;
    const bool listed = PyList_CheckExact(values.ptr());
    if (listed) weights.reserve(PyList_GET_SIZE(values.ptr()));
    Word position = 0;
    for (const nb::handle value : values) {
      if (listed && position + 16 < PyList_GET_SIZE(values.ptr())) {
        prefetch_object(PyList_GET_ITEM(values.ptr(), position + 16));
      }
      weights.add(weights.read(value, [&](nb::handle odd) { return normalise(odd, position); }));
      if (++position % 4096 == 0) check_signals();
    }
    return weights.release();
  });

  // dict(zip(keys, values)), with each key fetched before it is hashed.
  module.def("zip_dict", [](nb::list keys, nb::list values) {
    nb::dict result;
    for (std::size_t i = 0; i < keys.size() && i < values.size(); ++i) {
      if (i + 16 < keys.size()) prefetch_object(PyList_GET_ITEM(keys.ptr(), i + 16));
      result[nb::object(keys[i])] = nb::object(values[i]);
      if (i % 4096 == 0) check_signals();
    }
    return result;
  });

  // Empties the list as it goes, while each pair is still in the cache.
  module.def("read_pairs", [](nb::list pairs) {
    Buffer<Index> firsts(pairs.size()), seconds(pairs.size());
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      if (pairs.size() != firsts.size()) graph_changed();
      if (i + 16 < firsts.size()) prefetch(PyList_GET_ITEM(pairs.ptr(), i + 16));
      PyObject*& item = PyList_GET_ITEM(pairs.ptr(), i);
      const nb::object pair = nb::steal(std::exchange(item, nb::none().release().ptr()));
      if (!PyTuple_Check(pair.ptr()) || PyTuple_GET_SIZE(pair.ptr()) != 2) throw nb::cast_error();
      firsts[i] = nb::cast<Index>(nb::handle(PyTuple_GET_ITEM(pair.ptr(), 0)));
      seconds[i] = nb::cast<Index>(nb::handle(PyTuple_GET_ITEM(pair.ptr(), 1)));
      if (i % 4096 == 0) check_signals();
    }
    return to_tuple(firsts, seconds);
  });
}

}  // namespace negsssp
