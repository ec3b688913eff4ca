// Binds the rules on numbers, and the arithmetic on whole arrays of them.
#include "python/records.hpp"
#include "rules/costs.hpp"
#include "rules/ties.hpp"
#include "rules/width.hpp"

namespace negsssp {
namespace {

using namespace nb::literals;

void bind_weights(nb::module_& module) {
  nb::enum_<Weight::Tag>(module, "WeightTag", nb::is_arithmetic())
      .value("FLOAT", Weight::floating)
      .value("INT", Weight::integer)
      .value("OTHER", Weight::other)
      .value("ABSENT", Weight::absent)
      .value("SINGLE", Weight::single)
      .value("HALF", Weight::half);
  nb::list precisions;
  for (std::uint8_t tag = 0; tag < Weight::tags; ++tag) {
    precisions.append(Weight::precision_of(Weight::Tag{tag}));
  }
  module.attr("PRECISION_OF_TAG") = nb::tuple(precisions);
}

void bind_exactness(nb::module_& module) {
  module.attr("WHOLE_FLOATS") = static_cast<Word>(whole_floats);
  module.def("sums_stay_whole", sums_stay_whole);

  module.def("each_whole", [](In<double> weights, Out<bool> whole) {
    require_length(weights.size(), whole);
    released([&](Monitor& monitor) {
      auto test = [from = weights.data(), to = whole.data()](std::size_t e) {
        to[e] = is_whole(from[e]);
      };
      for_each_index(weights.size(), monitor, test);
    });
  });

  module.def("survey_floats", [](In<double> weights) {
    const FloatSurvey found = released([&](Monitor&) { return survey_floats(span_of(weights)); });
    return nb::make_tuple(found.smallest, found.largest, found.negative, found.whole);
  });
}

void bind_slack(nb::module_& module) {
  module.attr("DEFAULT_RTOL") = Tolerance::default_rtol;
  module.attr("RTOL_BESIDE_ATOL") = Tolerance::rtol_beside_atol;
  module.attr("TIE_SHARE_OF_SLACK") = tie_share_of_slack;
  module.def("rtol_for_precision",
             [](Tolerance tolerance, int bits) { return tolerance.for_precision(bits).rtol; });
  module.def("can_reorder_whole_sums", [](Tolerance tolerance, double largest, Word nodes) {
    return tolerance.can_reorder_whole_sums(largest, nodes);
  });
  module.def("slack_of",
             [](Tolerance tolerance, double weight) { return tolerance.slack(weight); });

  module.def("slacks_of", [](Tolerance tolerance, In<double> weights, Out<double> slacks) {
    require_length(weights.size(), slacks);
    released([&](Monitor& monitor) {
      auto fill = [=, from = weights.data(), to = slacks.data()](std::size_t e) {
        to[e] = tolerance.slack(from[e]);
      };
      for_each_index(weights.size(), monitor, fill);
    });
  });
}

void bind_costs(nb::module_& module) {
  module.def("limbs_for", limbs_for);
  module.def("cost_grid", cost_grid);
  module.def("cost_ceiling", cost_ceiling);

  module.def("allowance", [](Tolerance tolerance, double fraction, int exponent) {
    const Dyadic extra = allowance_for(tolerance.unbounded_slack(fraction, exponent));
    return std::pair(extra.mantissa, extra.exponent);
  });

  module.def("float_costs",
             [](In<double> weights, Tolerance tolerance, Word unit, OutNumbers costs) {
               require_length(weights.size(), costs);
               released_for(costs, [&]<class T>(T*, Monitor& monitor) {
                 float_costs(span_of(weights), tolerance, unit, column_of<T>(costs), monitor);
               });
             });
}

void bind_arithmetic(nb::module_& module) {
  module.def("start_labels", [](In<Index> sources, OutNumbers labels) {
    require_indices(span_of(sources), labels.shape(0));
    released_for(labels, [&]<class T>(T*, Monitor& monitor) {
      start_labels(column_of<T>(labels), labels.shape(0), span_of(sources), monitor);
    });
  });

  module.def("gather", [](In<Word> values, In<Index> positions) {
    Buffer<Word> gathered(positions.size());
    released([&](Monitor& monitor) {
      require_indices(span_of(positions), values.size());
      auto copy = [from = values.data(), at = positions.data(),
                   to = gathered.data()](std::size_t i) { to[i] = from[at[i]]; };
      for_each_index(positions.size(), monitor, copy);
    });
    return to_numpy(std::move(gathered));
  });

  module.def("shift_add", [](OutNumbers numbers, Word shift, InNumbers addends) {
    require_fit(addends.shape(0) == 1 || addends.shape(0) == numbers.shape(0));
    require_same_width(numbers, addends);
    released_for(numbers, [&]<class T>(T*, Monitor& monitor) {
      const auto a = column_of<T>(numbers);
      const auto b = column_of<T>(addends);
      const bool one_for_all = addends.shape(0) == 1;
      for (std::size_t i = 0; i < numbers.shape(0); ++i) {
        a.set(i, (a[i] << shift) + b[one_for_all ? 0 : i]);
        monitor.tick();
      }
    });
  });
}

void bind_path_sums(nb::module_& module) {
  nb::exception<DistanceOverflow>(module, "DistanceOverflow");

  module.def(
      "sum_floats",
      [](const ForestArrays& forest, In<double> weights, Out<double> sums, bool to_root) {
        const SumOrder order = to_root ? SumOrder::to_root : SumOrder::from_root;
        released([&](Monitor& monitor) {
          sum_floats(forest.view(), weights.data(), span_of(sums), order, monitor);
        });
      },
      "forest"_a, "weights"_a, "sums"_a, nb::kw_only(), "to_root"_a);

  module.def("sum_costs", [](const ForestArrays& forest, InNumbers costs, OutNumbers labels) {
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      sum_paths(forest.view(), column_of<T>(costs), column_of<T>(labels), monitor);
    });
  });
}

}  // namespace

void bind_numbers(nb::module_& module) {
  bind_weights(module);
  bind_exactness(module);
  bind_slack(module);
  bind_costs(module);
  bind_arithmetic(module);
  bind_path_sums(module);
}

}  // namespace negsssp
