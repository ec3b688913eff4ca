// Binds the arithmetic on whole arrays of exact numbers.
#include "arrays.hpp"
#include "base/float_costs.hpp"
#include "base/float_survey.hpp"
#include "certificate/path_sums.hpp"

namespace negsssp {

void bind_numbers(nb::module_& module) {
  module.def("start_labels", [](In<Index> sources, OutNumbers labels) {
    released_for(labels, [&]<class T>(T*, Monitor& monitor) {
      start_labels(column_of<T>(labels), labels.shape(0), span_of(sources), monitor);
    });
  });

  module.def("survey_floats", [](In<double> weights) {
    const FloatSurvey found = released([&](Monitor&) { return survey_floats(span_of(weights)); });
    return nb::make_tuple(found.smallest, found.largest, found.negative, found.whole);
  });

  module.def("float_grid", [](double weight, double rtol, double atol, bool floors) {
    return Tolerance{rtol, atol, floors}.grid(weight);
  });

  module.def("float_costs", [](In<double> weights, double rtol, double atol, bool floors, Word unit,
                               OutNumbers costs) {
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      float_costs(span_of(weights), {rtol, atol, floors}, unit, column_of<T>(costs), monitor);
    });
  });

  module.def("gather", [](In<Word> values, In<Index> positions) {
    Buffer<Word> gathered(positions.size());
    released([&](Monitor& monitor) {
      auto copy = [from = values.data(), at = positions.data(),
                   to = gathered.data()](std::size_t i) { to[i] = from[at[i]]; };
      for_each_index(positions.size(), monitor, copy);
    });
    return to_numpy(std::move(gathered));
  });

  module.def("shift_add", [](OutNumbers numbers, Word shift, InNumbers addends) {
    released_for(numbers, [&]<class T>(T*, Monitor& monitor) {
      const auto a = column_of<T>(numbers);
      const auto b = column_of<T>(addends);
      const bool one_for_all = addends.shape(0) == 1;
      for (std::size_t i = 0; i < numbers.shape(0); ++i, monitor.tick()) {
        a.set(i, (a[i] << shift) + b[one_for_all ? 0 : i]);
      }
    });
  });

  module.def("sum_floats", [](In<Index> order, In<Index> parent, In<Index> via, In<double> weights,
                              Out<double> sums, bool to_root) {
    return released([&](Monitor& monitor) {
      const Forest forest{span_of(order), span_of(parent), span_of(via)};
      if (to_root) {
        return sum_floats_to_root(forest, weights.data(), span_of(sums), monitor);
      }
      return sum_floats(forest, weights.data(), span_of(sums), monitor);
    });
  });

  module.def("sum_costs", [](In<Index> order, In<Index> parent, In<Index> via, InNumbers costs,
                             OutNumbers labels) {
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Forest forest{span_of(order), span_of(parent), span_of(via)};
      sum_paths(forest, column_of<T>(costs), column_of<T>(labels), monitor);
    });
  });
}

}  // namespace negsssp
