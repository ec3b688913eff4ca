// Costs of two words, made one weight at a time, for a graph that may be edited.
//
// It serves the usual graphs of core/numbers/costs.py: all weights are exact, or else every edge is
// raised by its slack. It admits no other graph. Its costs are that module's up to a power of two,
// so verdicts and paths are the same.
#pragma once

#include "rules/costs.hpp"
#include "rules/width.hpp"

namespace negsssp {

class CostRule {
 public:
  bool exact;  // whether all weights are
  Index max_nodes;

  // Leaves room for twice the nodes and for weights 64 times the largest, which edits may bring.
  // `inexact` is for a part of a graph, whose edges have slack on account of the rest.
  template <class WeightAt>
  CostRule(Index nodes, Index edges, WeightAt weight_at, Tolerance tolerance, bool inexact)
      : exact(!inexact),
        max_nodes(static_cast<Index>(std::min<Word>(2 * Word{nodes} + 16, (Word{1} << 31) - 2))),
        tolerance_(tolerance),
        widest_(tolerance) {
    double largest = tolerance.atol;
    for (Index e = 0; e < edges; ++e) {
      const Weight weight = weight_at(e);
      exact = exact && weight.exact();
      largest = std::max(largest, std::fabs(weight.real()));
    }
    const double room = 64 * std::clamp(largest, 0x1p-1000, 0x1p893);
    ceiling_ = std::ldexp(2.0, std::ilogb(room));
    unit_ = cost_ceiling(room, tolerance) - bits();
  }

  // Every cost is below 2^bits in magnitude.
  int bits() const { return static_cast<int>(bits_within(2, max_nodes)); }

  Tolerance tolerance() const { return tolerance_; }
  bool has_slack() const { return tolerance_.has_slack(); }
  double slack(Weight weight) const { return tolerance_.for_weight(weight).slack(weight.real()); }

  // Sets the cost. False if this rule does not hold for a graph that has this weight too.
  bool admit(Weight weight, TwoWords& cost) {
    if (weight.tag == Weight::other || weight.tag == Weight::absent) {
      return false;
    }
    const double value = weight.real();
    const bool whole = weight.exact();
    if (exact) {
      if (whole) {
        cost = weight.tag == Weight::integer ? weight.word : static_cast<Word>(value);
      }
      return whole;
    }
    const Tolerance own = tolerance_.for_weight(weight);
    if (!(std::fabs(value) < ceiling_) || (whole && std::fabs(value) >= whole_floats)) {
      return false;
    }
    if ((value != 0 || own.atol != 0) && cost_grid(value, own) < unit_) {
      return false;
    }
    any_exact_ |= whole;
    widest_.rtol = std::max(widest_.rtol, own.rtol);
    largest_ = std::max(largest_, std::fabs(value));
    if (any_exact_ && widest_.can_reorder_whole_sums(largest_, max_nodes)) {
      return false;  // Exact edges may have to be spared their slack.
    }
    cost = float_cost(value, own, unit_, Column<TwoWords>{});
    return true;
  }

 private:
  Tolerance tolerance_;
  Word unit_;       // Costs are multiples of 2^unit.
  double ceiling_;  // Weights are below it in magnitude.
  // Of the weights admitted so far:
  Tolerance widest_;
  double largest_ = 0;
  bool any_exact_ = false;
};

}  // namespace negsssp
