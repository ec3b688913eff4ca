// Binds the per-edge loops over Python objects. Unlike the other kernels, these hold the GIL.
#include "python/weight_list.hpp"

namespace negsssp {
namespace {

// The start of igraph's own struct for a graph, in the versions that the caller has checked for.
struct IgraphHead {
  struct Vector {
    const Word* first;
    const Word* capacity;
    const Word* end;
  };
  Word nodes;
  bool directed;
  Vector from;
  Vector to;
};

}  // namespace

void bind_objects(nb::module_& module) {
  WeightList::bind(module);

  module.def("read_weights", [](nb::handle values, nb::handle normalise) {
    WeightList weights;
    Word position = 0;
    SignalPoll poll;
    auto add = [&](nb::handle value) {
      auto unusual = [&](nb::handle odd) {
        return call(normalise, odd, nb::handle(nb::int_(position)));
      };
      weights.add(weights.read(value, unusual));
      ++position;
    };
    if (!PyList_CheckExact(values.ptr())) {
      for_each_item(values, add);
      return weights.release();
    }
    const Locked locked(values);
    weights.reserve(PyList_GET_SIZE(values.ptr()));
    while (position < PyList_GET_SIZE(values.ptr())) {  // Python code may change its length.
      if (position + 16 < PyList_GET_SIZE(values.ptr())) {
        prefetch_object(PyList_GET_ITEM(values.ptr(), position + 16));
      }
      add(nb::borrow(PyList_GET_ITEM(values.ptr(), position)));
      poll.tick();
    }
    return weights.release();
  });

  // The place of the first item that is not a plain number of at least zero, or else -1.
  module.def("first_unusual", [](nb::list values) -> Word {
    const Locked locked(values);
    for (Py_ssize_t i = 0, size = PyList_GET_SIZE(values.ptr()); i < size; ++i) {
      if (i + 16 < size) {
        prefetch_object(PyList_GET_ITEM(values.ptr(), i + 16));
      }
      Weight weight;
      if (!WeightList::read_machine_number(PyList_GET_ITEM(values.ptr(), i), weight) ||
          weight.real() < 0) {
        return i;
      }
    }
    return -1;
  });

  // Copies the ends of an igraph graph's edges. No other thread can edit it meanwhile. None unless
  // the struct has the sizes that are expected.
  module.def("igraph_ends", [](std::uintptr_t address, Word nodes, Word edges, bool directed) {
    const auto* graph = reinterpret_cast<const IgraphHead*>(address);
    auto fits = [=](IgraphHead::Vector ends) {
      return ends.end - ends.first == edges && ends.end <= ends.capacity;
    };
    if (graph->nodes != nodes || graph->directed != directed || !fits(graph->from) ||
        !fits(graph->to)) {
      return nb::object(nb::none());
    }
    Buffer<Index> tails(edges);
    Buffer<Index> heads(edges);
    bool in_range = true;
    for (Word e = 0; e < edges; ++e) {
      const Limb u = graph->from.first[e];
      const Limb v = graph->to.first[e];
      tails[e] = static_cast<Index>(u);
      heads[e] = static_cast<Index>(v);
      in_range &= std::max(u, v) < static_cast<Limb>(nodes);
    }
    if (!in_range) {
      return nb::object(nb::none());
    }
    return nb::object(directed ? to_tuple(tails, heads) : to_tuple(heads, tails));
  });

  // Empties the list as it goes, while each pair is still in the cache.
  module.def("read_pairs", [](nb::list pairs) {
    Buffer<Index> firsts(pairs.size());
    Buffer<Index> seconds(pairs.size());
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      if (pairs.size() != firsts.size()) {
        graph_changed();
      }
      if (i + 16 < firsts.size()) {
        prefetch(PyList_GET_ITEM(pairs.ptr(), i + 16));
      }
      PyObject*& item = PyList_GET_ITEM(pairs.ptr(), i);
      const nb::object pair = nb::steal(std::exchange(item, nb::none().release().ptr()));
      if (!PyTuple_Check(pair.ptr()) || PyTuple_GET_SIZE(pair.ptr()) != 2) {
        throw nb::cast_error();
      }
      firsts[i] = nb::cast<Index>(nb::handle(PyTuple_GET_ITEM(pair.ptr(), 0)));
      seconds[i] = nb::cast<Index>(nb::handle(PyTuple_GET_ITEM(pair.ptr(), 1)));
      if (i % 4096 == 0) {
        check_signals();
      }
    }
    return to_tuple(firsts, seconds);
  });
}

}  // namespace negsssp
