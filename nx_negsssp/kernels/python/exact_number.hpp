// A rational number of any size: an integer of two words, and a Python Fraction for what is left
// below one. A number too large for that is all held by Python.
//
// Adding an integer shares the Fraction, and a comparison seldom looks at it. So a few numbers that
// are not whole slow nothing else. Every operation needs the interpreter, and may run Python code.
#pragma once

#include <algorithm>
#include <bit>
#include <limits>

#include "python_calls.hpp"

namespace negsssp {

class ExactNumber {
 public:
  ExactNumber() = default;
  explicit ExactNumber(TwoWords value) : whole_(value) {}

  // The value is an int or a Fraction.
  explicit ExactNumber(nb::object value) {
    const bool is_int = PyLong_CheckExact(value.ptr());
    const nb::object whole = is_int ? value : apply(PyNumber_FloorDivide, value, nb::int_(1));
    if (!read_whole(whole)) {
      rest_ = std::move(value);
      is_huge_ = true;
    } else if (!is_int) {
      nb::object rest = whole_ == 0 ? std::move(value) : apply(PyNumber_Subtract, value, whole);
      if (into_python([&] { return PyObject_IsTrue(rest.ptr()); }) > 0) {
        rest_ = std::move(rest);
      } else if (PyErr_Occurred()) {
        throw nb::python_error();
      }
    }
  }

  nb::object object() const {
    if (is_huge_) {
      return rest_;
    }
    nb::object whole = nb::int_(static_cast<Word>(whole_));
    if (whole_ != static_cast<Word>(whole_)) {
      const nb::object high = nb::int_(static_cast<Word>(whole_ >> 64)) << nb::int_(64);
      whole = high | nb::int_(static_cast<Limb>(whole_));
    }
    return rest_ ? apply(PyNumber_Add, rest_, whole) : whole;
  }

  friend ExactNumber operator+(const ExactNumber& a, const ExactNumber& b) {
    TwoWords sum;
    const bool overflows = __builtin_add_overflow(a.whole_, b.whole_, &sum);
    if (a.rest_ || b.rest_ || overflows) [[unlikely]] {
      return combine(PyNumber_Add, a, b, sum, overflows);
    }
    return ExactNumber(sum);
  }

  friend ExactNumber operator-(const ExactNumber& a, const ExactNumber& b) {
    TwoWords difference;
    const bool overflows = __builtin_sub_overflow(a.whole_, b.whole_, &difference);
    if (a.rest_ || b.rest_ || overflows) [[unlikely]] {
      return combine(PyNumber_Subtract, a, b, difference, overflows);
    }
    return ExactNumber(difference);
  }

  friend ExactNumber operator*(const ExactNumber& a, const ExactNumber& b) {
    if (a.rest_ || b.rest_ || a.bits() + b.bits() > 126) {
      return ExactNumber(apply(PyNumber_Multiply, a.object(), b.object()));
    }
    return ExactNumber(a.whole_ * b.whole_);
  }

  friend bool operator<(const ExactNumber& a, const ExactNumber& b) {
    if (a.rest_ || b.rest_) [[unlikely]] {
      return is_less_with_rest(a, b);
    }
    return a.whole_ < b.whole_;
  }

  // Whether the whole parts alone show that a + b exceeds c. That spares most sums being made.
  friend bool is_surely_above(const ExactNumber& a, const ExactNumber& b, const ExactNumber& c) {
    TwoWords sum;
    const bool overflows = __builtin_add_overflow(a.whole_, b.whole_, &sum);
    return sum > c.whole_ && !(overflows | a.is_huge_ | b.is_huge_ | c.is_huge_);
  }

  // Where two of these differ, the numbers are in the same order. It is NaN for a huge number.
  double rough() const {
    if (is_huge_) {
      return std::numeric_limits<double>::quiet_NaN();
    }
    if (whole_ == static_cast<Word>(whole_)) {
      return static_cast<double>(static_cast<Word>(whole_));
    }
    const double high = static_cast<double>(static_cast<Word>(whole_ >> 64)) * 0x1p64;
    return high < 0 ? high : std::max(high, 0x1p63);
  }

  // These two round down to an integer.
  ExactNumber floor() const { return is_huge_ ? quotient(1) : ExactNumber(whole_); }
  ExactNumber half() const { return is_huge_ ? quotient(2) : ExactNumber(whole_ >> 1); }

 private:
  static nb::object apply(binaryfunc operation, nb::handle left, nb::handle right) {
    return checked(into_python([&] { return operation(left.ptr(), right.ptr()); }));
  }

  // False if the integer does not fit two words.
  bool read_whole(const nb::object& integer) {
    int overflow = 0;
    whole_ = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
    if (overflow != 0) {
      const nb::object top = integer >> nb::int_(64);
      const Word high = PyLong_AsLongLongAndOverflow(top.ptr(), &overflow);
      whole_ = overflow ? 0 : TwoWords{high} << 64 | PyLong_AsUnsignedLongLongMask(integer.ptr());
    }
    return overflow == 0;
  }

  // The magnitude of the whole part is at most 2^bits.
  int bits() const {
    const TwoWords size = whole_ < 0 ? ~whole_ : whole_;
    const auto high = static_cast<Limb>(size >> 64);
    return static_cast<int>(high ? 64 + std::bit_width(high) : std::bit_width(Limb(size)));
  }

  ExactNumber quotient(int divisor) const {
    return ExactNumber(apply(PyNumber_FloorDivide, rest_, nb::int_(divisor)));
  }

  // A sum or a difference, given that of the whole parts.
  [[gnu::noinline]] static ExactNumber combine(binaryfunc operation, const ExactNumber& a,
                                               const ExactNumber& b, TwoWords whole,
                                               bool overflows) {
    if (!overflows && !a.is_huge_ && !b.is_huge_) {
      const bool adds = operation == PyNumber_Add;
      ExactNumber result;
      if (!b.rest_ || (adds && !a.rest_)) {
        result.rest_ = a.rest_ ? a.rest_ : b.rest_;
      } else if (adds || !a.rest_.is(b.rest_)) {
        result = ExactNumber(apply(operation, a.rest_ ? a.rest_ : nb::int_(0), b.rest_));
      }
      if (!__builtin_add_overflow(whole, result.whole_, &result.whole_)) {
        return result;
      }
    }
    return ExactNumber(apply(operation, a.object(), b.object()));
  }

  [[gnu::noinline]] static bool is_less_with_rest(const ExactNumber& a, const ExactNumber& b) {
    if (a.is_huge_ || b.is_huge_) {
      return is_less(a.object(), b.object());
    }
    if (a.whole_ != b.whole_) {
      return a.whole_ < b.whole_;
    }
    return b.rest_ && !a.rest_.is(b.rest_) && (!a.rest_ || is_less(a.rest_, b.rest_));
  }

  // Equal Fractions are told at once, where `<` would multiply them out.
  static bool is_less(nb::handle left, nb::handle right) {
    auto holds = [&](int relation) {
      auto compare = [&] { return PyObject_RichCompare(left.ptr(), right.ptr(), relation); };
      return checked(into_python(compare)).ptr() == Py_True;
    };
    return !holds(Py_EQ) && holds(Py_LT);
  }

  TwoWords whole_ = 0;
  nb::object rest_;  // Null, or between zero and one, or the whole value if it is huge.
  bool is_huge_ = false;
};

}  // namespace negsssp
