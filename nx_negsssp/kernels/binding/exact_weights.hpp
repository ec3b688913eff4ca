// Decimals, Fractions and wide integers in a searcher. Python scales them to whole costs, and they
// are added as the objects that they are.
//
// Without this, a call on ten nodes with Decimal weights is three times slower.
#pragma once

#include "search/live_graph.hpp"
#include "weight_list.hpp"

namespace negsssp {

struct ExactWeights {
  nb::object numbers, add;  // a list by edge, and the function that adds two
  double scale = 1;         // the cost of a weight of one

  nb::handle operator[](Index edge) const { return PyList_GET_ITEM(numbers.ptr(), edge); }
  // About the weight that a cost stands for.
  double weight_of(TwoWords cost) const { return static_cast<double>(cost) / scale; }

  // Gives the graph the nearest floats as its weights. Its costs stay exact.
  void round_into(LiveGraph& graph) const {
    for (Index e = 0; e < count_of(graph.weights); ++e) {
      const nb::object nearest = call(reinterpret_cast<PyObject*>(&PyFloat_Type), (*this)[e]);
      WeightList::read_machine_number(nearest.ptr(), graph.weights[e]);
    }
  }

  // Writes the costs of a graph whose own weights are zeros. `narrow` is `narrow_costs` of
  // core/numbers/costs.py. Nothing if that cannot fit them.
  static std::optional<ExactWeights> put_into(LiveGraph& graph, nb::object numbers,
                                              nb::handle narrow) {
    const nb::object found = call(narrow, numbers, nb::int_(graph.rule.bits()));
    if (found.is_none()) return std::nullopt;
    const nb::object costs = found[0], limb = nb::int_(64);
    for (std::size_t e = 0; e < graph.costs.size(); ++e) {
      PyObject* const cost = PyList_GET_ITEM(costs.ptr(), e);
      const TwoWords high = nb::cast<Word>(checked(PyNumber_Rshift(cost, limb.ptr())));
      graph.costs[e] = high << 64 | PyLong_AsUnsignedLongLongMask(cost);
    }
    return ExactWeights{numbers, found[2], nb::cast<double>(found[1])};
  }
};

}  // namespace negsssp
