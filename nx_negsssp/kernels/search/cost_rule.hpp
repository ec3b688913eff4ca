// Costs of two words, one weight at a time, for the usual graphs of core/numbers/costs.py: all
// weights are exact, or else every edge is raised by its slack. It admits no other graph, and gives
// the same costs as that module up to a power of two, so verdicts and paths are the same.
#pragma once

#include "base/float_costs.hpp"
#include "base/weight.hpp"

namespace negsssp {

class CostRule {
 public:
  bool exact = true;

  // Leaves room for twice the nodes and for weights 64 times the largest, which edits may bring.
  template <class WeightAt>
  CostRule(Index nodes, Index edges, WeightAt weight_at, Tolerance tolerance)
      : max_nodes(static_cast<Index>(std::min<Word>(2 * Word{nodes} + 16, (Word{1} << 31) - 2))),
        tolerance_(tolerance) {
    double largest = tolerance.atol;
    for (Index e = 0; e < edges; ++e) {
      const Weight weight = weight_at(e);
      exact = exact && weight.exact();
      largest = std::max(largest, std::fabs(weight.real()));
    }
    const int top = std::ilogb(std::clamp(largest, 0x1p-1000, 0x1p893)) + 7;
    ceiling_ = std::ldexp(1.0, top);
    unit_ = top + 2 - bits();
  }

  Index max_nodes;
  // Every cost is below 2^bits in magnitude, so that sixteen times a simple path fits.
  int bits() const { return 123 - std::bit_width(static_cast<unsigned>(max_nodes)); }

  bool has_slack() const { return tolerance_.rtol != 0 || tolerance_.atol != 0; }
  double slack(Weight weight) const { return tolerance(weight).slack(weight.real()); }

  // False if this rule does not hold for a graph that has this weight too.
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
    const Tolerance own = tolerance(weight);
    if (!(std::fabs(value) < ceiling_) || (whole && std::fabs(value) >= 0x1p53)) {
      return false;
    }
    if ((value != 0 || own.atol != 0) && own.grid(value) < unit_) {
      return false;
    }
    // Where slack could reorder whole sums, exact edges may have to be spared it.
    any_exact_ |= whole;
    widest_rtol_ = std::max(widest_rtol_, own.rtol);
    largest_ = std::max(largest_, std::fabs(value));
    const Tolerance widest{widest_rtol_, own.atol, own.floors};
    if (any_exact_ && max_nodes * widest.slack(largest_) >= 1) {
      return false;
    }
    cost = float_cost(value, own, unit_, Column<TwoWords>{});
    return true;
  }

 private:
  Tolerance tolerance(Weight weight) const {
    const double own = weight.tag == Weight::single ? 0x1p-22 : 0x1p-9;
    return tolerance_.floors && weight.tag >= Weight::single ? Tolerance{own, 0, true} : tolerance_;
  }

  Tolerance tolerance_;
  Word unit_;
  double ceiling_;
  double largest_ = 0;
  double widest_rtol_ = 0;
  bool any_exact_ = false;
};

}  // namespace negsssp
