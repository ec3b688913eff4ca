// Collects Python weights of any type into flat arrays.
#pragma once

#include "python_calls.hpp"
#include "rules/weight.hpp"

namespace negsssp {

inline nb::object to_python(Weight value) {
  const bool whole = value.tag == Weight::integer;
  return checked(whole ? PyLong_FromLongLong(value.word) : PyFloat_FromDouble(value.real()));
}

class WeightList {
 public:
  // NumPy's scalar types, by their codes. The first place stands for Python's own numbers.
  static constexpr char type_codes[] = " dlfqihbLQIHBe";
  static constexpr std::uint8_t type_count = sizeof type_codes - 1;
  // A bit beside those of the types, for a weight of inf.
  static constexpr int infinite = 1 << type_count;
  static inline PyObject* types[type_count];
  static inline PyObject* fraction_type;
  static inline PyObject* decimal_type;
  static inline PyObject* is_finite;

  static void bind(nb::module_& module) {
    const nb::object dtype = nb::module_::import_("numpy").attr("dtype");
    nb::list listed;
    listed.append(nb::none());
    for (int i = 1; i < type_count; ++i) {
      types[i] = nb::object(dtype(nb::str(type_codes + i, 1)).attr("type")).release().ptr();
      listed.append(nb::handle(types[i]));
    }
    fraction_type = nb::object(nb::module_::import_("fractions").attr("Fraction")).release().ptr();
    decimal_type = nb::object(nb::module_::import_("decimal").attr("Decimal")).release().ptr();
    is_finite = nb::object(nb::handle(decimal_type).attr("is_finite")).release().ptr();
    module.attr("SCALAR_TYPES") = listed;
  }

  // False unless the value is a finite float or an integer that fits a word, of Python's own types
  // or NumPy's. Runs no Python code.
  static bool read_machine_number(PyObject* value, Weight& weight) {
    if (PyFloat_CheckExact(value)) {
      return read_float(PyFloat_AS_DOUBLE(value), ' ', 0, weight);
    }
    std::uint8_t type = 0;
    if (!PyLong_CheckExact(value) && !PyBool_Check(value)) {
      const auto found = std::find(types + 1, types + type_count, (PyObject*)Py_TYPE(value));
      if ((type = static_cast<std::uint8_t>(found - types)) == type_count) {
        return false;
      }
      if (const char code = type_codes[type]; code == 'd' || code == 'f' || code == 'e') {
        return read_float(PyFloat_AsDouble(value), code, type, weight);
      }
    }
    int overflow = 0;
    weight = {PyLong_AsLongLongAndOverflow(value, &overflow), Weight::integer, type};
    return overflow == 0;
  }

  // An unusual weight goes through normalise(value), which raises, or returns None for no edge,
  // or a number. The result must be added next, unless it is absent.
  template <class Normalise>
  Weight read(nb::handle value, Normalise normalise) {
    Weight weight;
    if (read_machine_number(value.ptr(), weight)) {
      return weight;
    }
    PyObject* const type = value.type().ptr();
    const bool exact =
        type == fraction_type || (type == decimal_type && call(is_finite, value).ptr() == Py_True);
    const nb::object number = exact ? nb::borrow(value) : normalise(value);
    if (number.is_none()) {
      types_seen |= value.is_none() ? 0 : infinite;
      return Weight{0, Weight::absent};
    }
    if (read_machine_number(number.ptr(), weight)) {
      return weight;
    }
    others_.append(number);
    return {0, Weight::other};
  }

  void reserve(std::size_t count) {
    words_.reserve(count);
    tags_.reserve(count);
  }

  void add(Weight weight) {
    words_.push_back(weight.word);
    tags_.push_back(weight.tag);
    tags_seen_ |= 1 << weight.tag;
    types_seen |= 1 << weight.type;
  }

  Weight operator[](std::size_t i) const { return {words_[i], Weight::Tag{tags_[i]}}; }

  bool has_others() const { return others_.size() != 0; }

  // All of them, as a list of Python numbers.
  nb::object numbers() const {
    std::size_t next = 0;
    return list_of(tags_.size(), [&](std::size_t i) {
      return tags_[i] == Weight::other ? nb::object(others_[next++]) : to_python((*this)[i]);
    });
  }

  // (values as raw words, a tag for each, the set of tags as bits, the numbers tagged `other`)
  nb::tuple release() {
    return nb::make_tuple(to_numpy(std::move(words_)), to_numpy(std::move(tags_)), tags_seen_,
                          others_);
  }

  int types_seen = 0;  // as bits

 private:
  static bool read_float(double number, char code, std::uint8_t type, Weight& weight) {
    const auto tag = code == 'f' ? Weight::single : code == 'e' ? Weight::half : Weight::floating;
    weight = {std::bit_cast<Word>(number), tag, type};
    return std::isfinite(number);
  }

  Buffer<Word> words_;
  Buffer<std::uint8_t> tags_;
  int tags_seen_ = 0;
  nb::list others_;
};

}  // namespace negsssp
