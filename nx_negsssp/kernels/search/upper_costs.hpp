// Costs for finding a negative cycle in a graph of which only a part has been read.
//
// What is still unread may give any edge slack, or need costs of any width. So each edge here gets
// more than its weight and its slack together, and a cycle that is still negative counts whatever
// else the graph holds. Nothing else that a search finds under these costs means anything.
#pragma once

#include "search/editable_graph.hpp"

namespace negsssp {

// Replaces the costs. A weight may be one rounding from the truth. False if none is negative.
inline bool raise_costs(EditableGraph& graph) {
  double least = 0;
  for (const Weight weight : graph.weights) {
    least = std::min(least, weight.real());
  }
  if (least > -0x1p-900) {
    return false;
  }
  const double scale = std::ldexp(1.0, 59 - std::ilogb(least));
  for (std::size_t e = 0; e < graph.weights.size(); ++e) {
    const double weight = graph.weights[e].real();
    const double margin = 2 * graph.rule.slack(graph.weights[e]) + 0x1p-50 * std::fabs(weight);
    // No cost is below -2^60, so no simple cycle makes up for one of 2^91.
    const double cost = std::min((weight + margin) * scale, 0x1p91);
    const Dyadic exact = Dyadic::of(cost);
    graph.costs[e] =
        cost < 0x1p62 ? static_cast<Word>(cost) + 1 : TwoWords{exact.mantissa} << exact.exponent;
  }
  return true;
}

}  // namespace negsssp
