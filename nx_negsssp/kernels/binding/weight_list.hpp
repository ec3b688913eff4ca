// Collects Python weights of any type into flat arrays.
#pragma once

#include <bit>
#include <cmath>

#include "arrays.hpp"

namespace negsssp {

class WeightList {
 public:
  // nx_negsssp.core.weights names the same values.
  enum Tag : std::uint8_t { floating, integer, other, absent };

  // Appends a weight, unless it stands for no edge. An unusual one goes through
  // normalise(value), which raises, or returns None for no edge, or a number.
  template <class Normalise>
  bool add(nb::handle value, Normalise normalise) {
    if (add_machine_number(value)) return true;
    const nb::object number = normalise(value);
    if (number.is_none()) return false;
    if (!add_machine_number(number)) push(0, other), others_.append(number);
    return true;
  }

  void add_absent() { push(0, absent); }

  // (values as raw words, a tag for each, the set of tags as bits, the numbers tagged `other`)
  nb::tuple release() {
    return nb::make_tuple(to_numpy(std::move(words_)), to_numpy(std::move(tags_)), seen_, others_);
  }

 private:
  bool add_machine_number(nb::handle value) {
    if (PyLong_Check(value.ptr())) {
      int overflow = 0;
      const Word number = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
      return overflow == 0 && push(number, integer);
    }
    if (!PyFloat_Check(value.ptr())) return false;
    const double number = PyFloat_AS_DOUBLE(value.ptr());
    return std::isfinite(number) && push(std::bit_cast<Word>(number), floating);
  }

  bool push(Word word, Tag tag) {
    words_.push_back(word);
    tags_.push_back(tag);
    seen_ |= 1 << tag;
    return true;
  }

  Buffer<Word> words_;
  Buffer<std::uint8_t> tags_;
  int seen_ = 0;
  nb::list others_;
};

}  // namespace negsssp
