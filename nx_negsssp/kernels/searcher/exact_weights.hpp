// A searcher's weights, where they are Python objects such as Decimals. Python scales them to whole
// costs, and they are added as the objects that they are.
//
// Without this, a call on ten nodes with Decimal weights is three times slower.
#pragma once

#include "python/weight_list.hpp"
#include "search/editable_graph.hpp"

namespace negsssp {

// Sets `nearest` to float(number). False if that overflows.
inline bool nearest_float(nb::handle number, double& nearest) {
  const auto to_float = [&] { return PyFloat_AsDouble(number.ptr()); };
  nearest = into_python(to_float);
  if (!PyErr_Occurred()) {
    return std::isfinite(nearest);
  }
  nb::python_error error;
  // A true overflow happens again. One that a signal handler raised does not.
  if (!error.matches(PyExc_OverflowError) || into_python(to_float) != -1 || !PyErr_Occurred()) {
    throw error;
  }
  PyErr_Clear();
  return false;
}

struct ExactWeights {
  nb::object numbers;  // a list, by edge
  nb::object add;      // the function that adds two

  nb::handle operator[](Index edge) const { return PyList_GET_ITEM(numbers.ptr(), edge); }

  // Replaces the graph's costs. `scale` is `searcher_costs` of core/numbers/. False if that
  // cannot fit them.
  bool scale_into(EditableGraph& graph, nb::handle scale) {
    require_fit(nb::len(numbers) == graph.costs.size());
    const nb::object found = call(scale, numbers, nb::int_(graph.rule.bits()));
    if (found.is_none()) {
      return false;
    }
    const nb::list costs = nb::cast<nb::list>(found[0]);
    require_fit(costs.size() == graph.costs.size());
    const nb::object limb = nb::int_(64);
    for (std::size_t e = 0; e < graph.costs.size(); ++e) {
      PyObject* const cost = PyList_GET_ITEM(costs.ptr(), e);
      const TwoWords high = nb::cast<Word>(checked(PyNumber_Rshift(cost, limb.ptr())));
      graph.costs[e] = high << 64 | PyLong_AsUnsignedLongLongMask(cost);
    }
    add = found[1];
    return true;
  }

  // Gives the graph the nearest floats as its weights, and leaves its costs. False on an overflow.
  bool round_into(EditableGraph& graph) const {
    for (Index e = 0; e < count_of(graph.weights); ++e) {
      if (PyFloat_CheckExact((*this)[e].ptr())) {
        continue;  // Its tag says how wide it was.
      }
      double nearest;
      if (!nearest_float((*this)[e], nearest)) {
        return false;
      }
      graph.weights[e] = {std::bit_cast<Word>(nearest), Weight::floating};
    }
    return true;
  }
};

}  // namespace negsssp
