// A rational number of any size: two words while it is an integer that fits them, and otherwise
// Python's own int or Fraction. Every operation needs the GIL, and may run Python code.
#pragma once

#include <bit>

#include "python_calls.hpp"

namespace negsssp {

class ExactNumber {
 public:
  ExactNumber() = default;
  explicit ExactNumber(TwoWords value) : small_(value) {}

  explicit ExactNumber(nb::object value) : large_(std::move(value)) {
    if (!PyLong_CheckExact(large_.ptr())) {
      return;
    }
    int overflow = 0;
    const nb::object top = large_ >> nb::int_(64);
    const Word high = PyLong_AsLongLongAndOverflow(top.ptr(), &overflow);
    if (overflow == 0) {
      small_ = TwoWords{high} << 64 | PyLong_AsUnsignedLongLongMask(large_.ptr());
      large_.reset();
    }
  }

  nb::object object() const {
    if (large_) {
      return large_;
    }
    const nb::object high = nb::int_(static_cast<Word>(small_ >> 64)) << nb::int_(64);
    return high | nb::int_(static_cast<Limb>(small_));
  }

  friend ExactNumber operator+(const ExactNumber& a, const ExactNumber& b) {
    TwoWords sum;
    if (a.large_ || b.large_ || __builtin_add_overflow(a.small_, b.small_, &sum)) [[unlikely]] {
      return in_python(PyNumber_Add, a, b);
    }
    return ExactNumber(sum);
  }

  friend ExactNumber operator-(const ExactNumber& a, const ExactNumber& b) {
    TwoWords rest;
    if (a.large_ || b.large_ || __builtin_sub_overflow(a.small_, b.small_, &rest)) [[unlikely]] {
      return in_python(PyNumber_Subtract, a, b);
    }
    return ExactNumber(rest);
  }

  friend bool operator<(const ExactNumber& a, const ExactNumber& b) {
    if (a.large_ || b.large_) [[unlikely]] {
      return is_less_in_python(a, b);
    }
    return a.small_ < b.small_;
  }

  // These two round down to an integer.
  ExactNumber floor() const {
    return large_ ? in_python(PyNumber_FloorDivide, *this, ExactNumber(1)) : *this;
  }
  ExactNumber half() const {
    return large_ ? in_python(PyNumber_FloorDivide, *this, ExactNumber(2))
                  : ExactNumber(small_ >> 1);
  }

  // The factor is not negative.
  ExactNumber times(Word factor) const {
    const TwoWords limit = TwoWords{1} << (126 - std::bit_width(static_cast<Limb>(factor)));
    if (large_ || small_ > limit || small_ < -limit) {
      return in_python(PyNumber_Multiply, *this, ExactNumber(factor));
    }
    return ExactNumber(small_ * factor);
  }

 private:
  [[gnu::noinline]] static ExactNumber in_python(binaryfunc operation, const ExactNumber& a,
                                                 const ExactNumber& b) {
    const nb::object left = a.object();
    const nb::object right = b.object();
    return ExactNumber(checked(into_python([&] { return operation(left.ptr(), right.ptr()); })));
  }

  [[gnu::noinline]] static bool is_less_in_python(const ExactNumber& a, const ExactNumber& b) {
    const nb::object left = a.object();
    const nb::object right = b.object();
    auto compare = [&] { return PyObject_RichCompare(left.ptr(), right.ptr(), Py_LT); };
    return checked(into_python(compare)).ptr() == Py_True;
  }

  TwoWords small_ = 0;
  nb::object large_;  // Null while `small_` is the value.
};

}  // namespace negsssp
