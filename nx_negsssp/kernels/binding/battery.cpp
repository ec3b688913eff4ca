// Binds the search for what a battery reaches.
#include <functional>

#include "python/records.hpp"
#include "search/battery_search.hpp"

namespace negsssp {
namespace {

// A BatterySearch of any width, which keeps its arrays alive. It serves one thread at a time.
class BoundBatterySearch {
 public:
  BoundBatterySearch(const GraphArrays& graph, InNumbers costs, InNumbers potential)
      : graph_(graph), costs_(costs), potential_(potential) {
    require_length(graph.heads.size(), costs);
    require_length(graph.rows().nodes, potential);
    require_same_width(costs, potential);
    released_for(costs, [&]<class T>(T*, Monitor&) {
      const auto typed = std::make_shared<BatterySearch<T>>(graph.rows(), column_of<T>(costs),
                                                            column_of<T>(potential));
      search_ = [typed](Indices sources, const InNumbers& limits, Monitor& monitor) {
        const Column<T> labels = column_of<T>(limits);
        return typed->search(sources, {.full = labels[0], .empty = labels[1]}, monitor);
      };
    });
  }

  // The fields of a BatteryRange. `limits` has the labels for full and for empty.
  nb::tuple search(In<Index> sources, InNumbers limits) {
    require_indices(span_of(sources), potential_.shape(0));
    require_length(2, limits);
    require_same_width(costs_, limits);
    auto run = [&](Monitor& monitor) { return search_(span_of(sources), limits, monitor); };
    BatteryRange range = released(run, costs_.shape(1));
    return nb::make_tuple(to_tuple(range.nodes, range.parents, range.edges, range.full),
                          to_tuple(range.exits, range.exit_tails, range.exit_labels),
                          range.scanned);
  }

 private:
  GraphArrays graph_;
  InNumbers costs_;
  InNumbers potential_;
  std::function<BatteryRange(Indices, const InNumbers&, Monitor&)> search_;
};

}  // namespace

void bind_battery(nb::module_& module) {
  nb::class_<BoundBatterySearch>(module, "BatterySearch")
      .def(nb::init<const GraphArrays&, InNumbers, InNumbers>())
      .def("search", &BoundBatterySearch::search);
}

}  // namespace negsssp
