// The rule of slack: how far below zero a cycle of floats may sum before it counts as negative.
//
// An edge's slack is atol + rtol * |weight|, and by default at least each of the floors. It never
// falls as the weight's magnitude grows. docs/weights.md gives the reason for each constant.
#pragma once

#include <bit>
#include <climits>
#include <cmath>

#include "rules/weight.hpp"

namespace negsssp {

// mantissa * 2^exponent
struct Dyadic {
  Word mantissa;
  Word exponent;

  static Dyadic of(double value) {
    const Word bits = std::bit_cast<Word>(value);
    const Word field = bits >> 52 & 0x7ff;
    const Word sign = bits >> 63;
    const Word magnitude = (bits & ((Word{1} << 52) - 1)) | Word{field != 0} << 52;
    return {(magnitude ^ sign) - sign, std::max<Word>(field, 1) - 1075};
  }
};

// The settings that decide slack. Python holds them as a `Slack`.
struct Tolerance {
  // A share of the weight's magnitude, up to a ceiling.
  struct Floor {
    double share;
    double ceiling;
  };
  static constexpr Floor computed_floor{1e-10, 1e-9};   // for a weight that was computed
  static constexpr Floor logarithm_floor{1e-6, 1e-15};  // for the logarithm of a rate near 1
  static constexpr double default_rtol = 0x1p-50;
  static constexpr double rtol_beside_atol = 1e-10;  // where the caller gives atol alone

  double rtol;
  double atol;
  bool floors;  // True by default: where the caller gives neither tolerance.

  bool has_slack() const { return rtol != 0 || atol != 0; }

  // By default, a float of so many significant bits gets two units in its last place.
  Tolerance for_precision(int bits) const {
    const double own = 4 / static_cast<double>(Word{1} << bits);
    return {floors ? std::max(rtol, own) : rtol, atol, floors};
  }
  Tolerance for_weight(Weight weight) const {
    const int bits = Weight::precision_of(weight.tag);
    return bits == Weight::precision_of(Weight::floating) ? *this : for_precision(bits);
  }

  double slack(double weight) const {
    const double size = std::fabs(weight);
    return formula([=](double share) { return share * size; }, [](double fixed) { return fixed; });
  }

  // The slack of a weight of magnitude fraction * 2^exponent, with the fraction from frexp. Neither
  // need be in a double's range: every term is first scaled by a power of two.
  Dyadic unbounded_slack(double fraction, int exponent) const {
    int top = INT_MIN;  // about the exponent of the result
    if (atol != 0) {
      top = std::ilogb(atol);
    }
    if (fraction != 0 && rtol != 0) {
      top = std::max(top, std::ilogb(rtol) + exponent);
    }
    if (fraction != 0 && floors) {
      top = std::max(top, std::min(exponent, 0));
    }
    if (top == INT_MIN) {
      return {0, 0};
    }
    auto share_of_size = [=](double share) {
      return fraction == 0 ? 0 : std::ldexp(share, exponent - top) * fraction;
    };
    auto scaled = [=](double fixed) { return std::min(std::ldexp(fixed, -top), 0x1p1000); };
    const Dyadic result = Dyadic::of(formula(share_of_size, scaled));
    return {result.mantissa, result.exponent + top};
  }

  // Whether the slack along a simple path can add up to one, and so reorder sums of whole weights.
  bool can_reorder_whole_sums(double largest, Word nodes) const {
    return static_cast<double>(nodes) * slack(largest) >= 1;
  }

 private:
  template <class Share, class Fixed>
  double formula(Share share_of_size, Fixed fixed) const {
    auto floor = [&](Floor rule) {
      return std::min(share_of_size(rule.share), fixed(rule.ceiling));
    };
    const double on = floors;  // As a factor, it keeps a loop over weights free of branches.
    return std::max(fixed(atol) + share_of_size(rtol),
                    on * std::max(floor(computed_floor), floor(logarithm_floor)));
  }
};

}  // namespace negsssp
