// Exact integers of one, two or any number of 64-bit limbs, behind one interface.
//
// Nothing here checks for overflow: rules/width.hpp picks a width that leaves room.
#pragma once

#include <array>
#include <cstring>
#include <limits>
#include <type_traits>

#include "base/support.hpp"

namespace negsssp {

using TwoWords = __int128;
using Limb = std::uint64_t;

// Two's complement, least limb first. Both operands of an operation have the same width.
class Big {
 public:
  Big() = default;
  Big(std::size_t limbs, Word value) : size_(limbs) {
    if (limbs > inline_.size()) {
      spilled_.resize(limbs);
    }
    std::fill_n(data(), limbs, value < 0 ? ~Limb{0} : 0);
    data()[0] = static_cast<Limb>(value);
  }

  Limb* data() { return size_ > inline_.size() ? spilled_.data() : inline_.data(); }
  const Limb* data() const { return size_ > inline_.size() ? spilled_.data() : inline_.data(); }
  explicit operator Word() const { return static_cast<Word>(data()[0]); }

  friend Big operator+(Big a, const Big& b) {
    a.add(b, 0);
    return a;
  }
  friend Big operator-(Big a, const Big& b) {
    a.add(b, ~Limb{0});
    return a;
  }
  friend bool operator==(const Big& a, const Big& b) {
    return std::equal(a.data(), a.data() + a.size_, b.data());
  }
  friend bool operator<(const Big& a, const Big& b) {
    const Limb* x = a.data();
    const Limb* y = b.data();
    std::size_t i = a.size_ - 1;
    if (x[i] != y[i]) {
      return static_cast<Word>(x[i]) < static_cast<Word>(y[i]);
    }
    while (i > 0 && x[i] == y[i]) {
      --i;
    }
    return x[i] < y[i];
  }
  friend Big operator<<(const Big& a, Word bits) { return a.window(-bits); }
  friend Big operator>>(const Big& a, Word bits) { return a.window(bits); }

 private:
  // Adds b, or with `flip` all ones its complement plus one.
  void add(const Big& b, Limb flip) {
    Limb* x = data();
    const Limb* y = b.data();
    unsigned __int128 carry = flip & 1;
    for (std::size_t i = 0; i < size_; ++i) {
      carry += static_cast<unsigned __int128>(x[i]) + (y[i] ^ flip);
      x[i] = static_cast<Limb>(carry);
      carry >>= 64;
    }
  }

  // The value whose bit 0 is this one's bit `first`.
  Big window(Word first) const {
    const Word size = static_cast<Word>(size_);
    const Limb sign = static_cast<Word>(data()[size - 1]) < 0 ? ~Limb{0} : 0;
    auto limb = [&](Word i) { return i < 0 ? 0 : i < size ? data()[i] : sign; };
    Big result(size_, 0);
    for (Word i = 0; i < size; ++i) {
      const Word from = (first >> 6) + i;
      const auto pair = static_cast<unsigned __int128>(limb(from + 1)) << 64 | limb(from);
      result.data()[i] = static_cast<Limb>(pair >> (first & 63));
    }
    return result;
  }

  std::size_t size_ = 0;
  std::array<Limb, 4> inline_{};
  std::vector<Limb> spilled_;
};

// A view of numbers stored limb by limb in a NumPy array.
template <class T>
struct Column {
  Word* words;
  std::size_t limbs;
  static constexpr bool is_big = std::is_same_v<T, Big>;

  std::size_t width() const { return is_big ? limbs : sizeof(T) / sizeof(Word); }
  Word* at(std::size_t i) const { return words + i * width(); }

  T number(Word value) const {
    if constexpr (is_big) {
      return Big(limbs, value);
    } else {
      return value;
    }
  }

  // The greatest value. It is compared, never added to.
  T unreached() const {
    const Word top = std::numeric_limits<Word>::max();
    const Word below = 64 * (static_cast<Word>(width()) - 1);
    return (number(top) << below) + ((number(1) << below) - number(1));
  }

  T operator[](std::size_t i) const {
    T value = number(0);
    if constexpr (is_big) {
      std::memcpy(value.data(), at(i), limbs * sizeof(Word));
    } else {
      std::memcpy(&value, at(i), sizeof(T));
    }
    return value;
  }

  void set(std::size_t i, const T& value) const {
    if constexpr (is_big) {
      std::memcpy(at(i), value.data(), limbs * sizeof(Word));
    } else if constexpr (std::is_same_v<T, Word>) {
      words[i] = value;
    } else {
      at(i)[0] = static_cast<Word>(value);
      at(i)[1] = static_cast<Word>(value >> 64);
    }
  }
};

// Floats behind the same interface, for the kernels that can allow for rounding.
template <>
struct Column<double> {
  double* values;

  double* at(std::size_t i) const { return values + i; }
  double number(double value) const { return value; }
  double unreached() const { return std::numeric_limits<double>::infinity(); }
  double operator[](std::size_t i) const { return values[i]; }
  void set(std::size_t i, double value) const { values[i] = value; }
};

// Calls `run` with a null pointer whose type names the integer type of that many limbs.
template <class Function>
auto with_width(std::size_t limbs, Function&& run) {
  if (limbs == 1) {
    return run(static_cast<Word*>(nullptr));
  }
  if (limbs == 2) {
    return run(static_cast<TwoWords*>(nullptr));
  }
  return run(static_cast<Big*>(nullptr));
}

}  // namespace negsssp
