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

  struct Entry {
    Word word;
    Tag tag;
  };

  // False unless the value is a finite float, or an int that fits a word. Runs no Python code.
  static bool read_machine_number(PyObject* value, Entry& entry) {
    if (PyFloat_CheckExact(value) || (!PyLong_Check(value) && PyFloat_Check(value))) {
      const double number = PyFloat_AS_DOUBLE(value);
      entry = {std::bit_cast<Word>(number), floating};
      return std::isfinite(number);
    }
    if (!PyLong_Check(value)) return false;
    int overflow = 0;
    entry = {PyLong_AsLongLongAndOverflow(value, &overflow), integer};
    return overflow == 0;
  }

  // An unusual weight goes through normalise(value), which raises, or returns None for no edge,
  // or a number. The entry must be added next, unless it is absent.
  template <class Normalise>
  Entry read(nb::handle value, Normalise normalise) {
    Entry entry;
    if (read_machine_number(value.ptr(), entry)) return entry;
    const nb::object number = normalise(value);
    if (number.is_none()) return {0, absent};
    if (read_machine_number(number.ptr(), entry)) return entry;
    others_.append(number);
    return {0, other};
  }

  void reserve(std::size_t count) { words_.reserve(count), tags_.reserve(count); }

  void add(Entry entry) {
    words_.push_back(entry.word);
    tags_.push_back(entry.tag);
    seen_ |= 1 << entry.tag;
  }

  // (values as raw words, a tag for each, the set of tags as bits, the numbers tagged `other`)
  nb::tuple release() {
    return nb::make_tuple(to_numpy(std::move(words_)), to_numpy(std::move(tags_)), seen_, others_);
  }

 private:
  Buffer<Word> words_;
  Buffer<std::uint8_t> tags_;
  int seen_ = 0;
  nb::list others_;
};

}  // namespace negsssp
