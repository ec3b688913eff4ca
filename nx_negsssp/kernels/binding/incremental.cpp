// Binds the graph that is edited one edge at a time. Its numbers may be Python objects, and most of
// its calls take a microsecond, so it keeps the GIL.
#include "incremental/feasible_graph.hpp"
#include "python/exact_number.hpp"
#include "python/records.hpp"
#include "rules/costs.hpp"

namespace negsssp {
namespace {

struct BoundFeasibleGraph : incremental::FeasibleGraph<ExactNumber> {
  bool is_busy = false;
};

// A signal handler or a Fraction's arithmetic can let other Python code run in the midst of a call.
class SoleUse {
 public:
  explicit SoleUse(BoundFeasibleGraph& used) : is_busy_(used.is_busy) {
    if (is_busy_) {
      throw std::runtime_error("two calls are using these constraints at once: hold a lock");
    }
    is_busy_ = true;
  }
  SoleUse(const SoleUse&) = delete;
  ~SoleUse() { is_busy_ = false; }

 private:
  bool& is_busy_;
};

nb::object list_of_edges(const std::vector<Index>& edges) {
  return list_of(edges.size(), [&](std::size_t i) { return nb::int_(edges[i]); });
}

Index add_node(BoundFeasibleGraph& self) {
  const SoleUse use(self);
  return self.graph.nodes.add({true, {}, {}});
}

std::pair<Index, nb::object> link_nodes(BoundFeasibleGraph& self, Index tail, Index head,
                                        nb::object cost) {
  const SoleUse use(self);
  require_fit(self.graph.nodes.has(tail) && self.graph.nodes.has(head));
  SignalPoll poll;
  const auto [edge, cycle] = self.insert(tail, head, ExactNumber(std::move(cost)), poll);
  if (cycle.empty()) {
    return {edge, nb::none()};
  }
  return {edge, list_of_edges(cycle)};
}

// Gives whether the tail has gone with its last edge, and whether the head has. A loop has a tail.
std::pair<bool, bool> unlink_edge(BoundFeasibleGraph& self, Index edge) {
  const SoleUse use(self);
  auto& graph = self.graph;
  require_fit(graph.edges.has(edge));
  const Index tail = graph.edges[edge].from[incremental::forward];
  const Index head = graph.edges[edge].to(incremental::forward);
  graph.unlink(edge);
  auto drop_if_isolated = [&](Index node) {
    const bool goes = graph.nodes.has(node) && graph.nodes[node].is_isolated();
    if (goes) {
      graph.nodes.drop(node);
    }
    return goes;
  };
  const bool tail_went = drop_if_isolated(tail);
  return {tail_went, drop_if_isolated(head)};
}

nb::object edges_between_nodes(BoundFeasibleGraph& self, Index first, Index second) {
  const SoleUse use(self);
  require_fit(self.graph.nodes.has(first) && self.graph.nodes.has(second));
  SignalPoll poll;
  return list_of_edges(self.edges_between(first, second, poll));
}

// One float's cost, as a mantissa and an exponent. Under the default slack it fits two words.
std::pair<nb::object, Word> one_float_cost(double weight, Tolerance tolerance) {
  const Word unit = weight == 0 ? 0 : cost_grid(weight, tolerance);
  require_fit(tolerance.floors && cost_ceiling(std::fabs(weight), tolerance) - unit < 127);
  const TwoWords cost = float_cost(weight, tolerance, unit, Column<TwoWords>{nullptr, 2});
  return {ExactNumber(cost).object(), unit};
}

}  // namespace

void bind_incremental(nb::module_& module) {
  nb::class_<BoundFeasibleGraph>(module, "FeasibleGraph")
      .def(nb::init<>())
      .def("add_node", add_node)
      .def("link", link_nodes)
      .def("unlink", unlink_edge)
      .def("edges_between", edges_between_nodes)
      .def_ro("scanned", &BoundFeasibleGraph::scanned);
  module.def("float_cost", one_float_cost);
}

}  // namespace negsssp
