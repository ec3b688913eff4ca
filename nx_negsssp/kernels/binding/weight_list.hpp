// Collects Python weights of any type into flat arrays.
#pragma once

#include <bit>
#include <cmath>
#include <string_view>

#include "arrays.hpp"

namespace negsssp {

class WeightList {
 public:
  // nx_negsssp.core.weights names the same values.
  enum Tag : std::uint8_t { floating, integer, other, absent, single, half };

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

  // The same for NumPy's integers and its narrower floats.
  static bool read_numpy_scalar(PyObject* value, Entry& entry) {
    static const auto types = [] {
      std::vector<std::pair<PyObject*, Tag>> found;
      const nb::object dtype = nb::module_::import_("numpy").attr("dtype");
      for (const char code : std::string_view("lfqihbLQIHBe")) {
        const Tag tag = code == 'f' ? single : code == 'e' ? half : integer;
        found.emplace_back(nb::object(dtype(nb::str(&code, 1)).attr("type")).release().ptr(), tag);
      }
      return found;
    }();
    for (const auto& [type, tag] : types) {
      if (type != reinterpret_cast<PyObject*>(Py_TYPE(value))) continue;
      if (tag == integer) {
        int overflow = 0;
        entry = {PyLong_AsLongLongAndOverflow(value, &overflow), tag};
        return overflow == 0;
      }
      const double number = PyFloat_AsDouble(value);
      entry = {std::bit_cast<Word>(number), tag};
      return std::isfinite(number);
    }
    return false;
  }

  // An unusual weight goes through normalise(value), which raises, or returns None for no edge,
  // or a number. The entry must be added next, unless it is absent.
  template <class Normalise>
  Entry read(nb::handle value, Normalise normalise) {
    Entry entry;
    if (read_machine_number(value.ptr(), entry)) return entry;
    if (read_numpy_scalar(value.ptr(), entry)) return entry;
    const nb::object number = normalise(value);
    if (number.is_none()) return {0, absent};
    if (read_machine_number(number.ptr(), entry)) return entry;
    if (read_numpy_scalar(number.ptr(), entry)) return entry;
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
