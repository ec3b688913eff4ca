// Binds the kernels that choose among cycles: many disjoint ones, and the one of least ratio.
#include "cycles/disjoint_cycles.hpp"
#include "cycles/policy_iteration.hpp"
#include "cycles/ratio_costs.hpp"
#include "python/arrays.hpp"

namespace negsssp {
namespace {

struct FoundCycles {
  Word scanned;
  CycleList cycles;

  // (edges read, edges, offsets)
  nb::tuple to_python() {
    return nb::make_tuple(scanned, to_numpy(std::move(cycles.edges)),
                          to_numpy(std::move(cycles.offsets)));
  }
};

LimbRows limb_rows(const InNumbers& numbers) { return {numbers.data(), numbers.shape(1)}; }

}  // namespace

void bind_cycles(nb::module_& module) {
  module.def("sum_cycles",
             [](In<Index> edges, In<Index> offsets, InNumbers values, OutNumbers totals) {
               released_for(values, [&]<class T>(T*, Monitor& monitor) {
                 sum_cycles(span_of(edges), span_of(offsets), column_of<T>(values),
                            column_of<T>(totals), monitor);
               });
             });

  module.def("scan_disjoint_cycles",
             [](In<Index> offsets, In<Index> heads, InNumbers costs, OutNumbers labels,
                In<Index> groups, Index num_groups, Word budget) {
               auto run = [&]<class T>(T*, Monitor& monitor) {
                 DisjointCycles<T> scan(rows_of(offsets, heads), column_of<T>(costs),
                                        column_of<T>(labels), {groups.data(), num_groups});
                 scan.run(budget, monitor);
                 return FoundCycles{scan.scanned, std::move(scan.found)};
               };
               return released_for(costs, run).to_python();
             });

  module.def("improve_policy",
             [](In<Index> offsets, In<Index> heads, InNumbers costs, Out<Index> policy,
                OutNumbers values, Index anchor, Index max_passes) {
               auto run = [&]<class T>(T*, Monitor& monitor) {
                 PolicyIteration<T> iteration(rows_of(offsets, heads), column_of<T>(costs),
                                              policy.data(), column_of<T>(values), anchor);
                 iteration.run(max_passes, monitor);
                 return FoundCycles{iteration.scanned, std::move(iteration.negative_cycles)};
               };
               return released_for(costs, run).to_python();
             });

  // `factors` has two rows: what a weight is multiplied by, and what a time is.
  module.def("ratio_costs",
             [](InNumbers weights, InNumbers times, InNumbers factors, OutNumbers costs) {
               released_for(costs, [&]<class T>(T*, Monitor& monitor) {
                 ratio_costs(limb_rows(weights), limb_rows(times), limb_rows(factors)[0],
                             limb_rows(factors)[1], column_of<T>(costs), costs.shape(0), monitor);
               });
             });

  module.def("rounded_ratio_costs", [](In<double> weights, In<double> times, double per_weight,
                                       double per_time, OutNumbers costs) {
    released([&](Monitor& monitor) {
      rounded_ratio_costs(weights.data(), times.data(), per_weight, per_time, span_of(costs),
                          monitor);
    });
  });
}

}  // namespace negsssp
