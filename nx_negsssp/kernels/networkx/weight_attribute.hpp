// Looks up the weight among the attributes of a NetworkX graph's edges. A missing one is 1.
#pragma once

#include <array>

#include "python/python_calls.hpp"

namespace negsssp {

class WeightAttribute {
 public:
  // If the weight's name is text: the names, as exact strs, that the edges without it do have.
  // Python looks among them for a misspelling.
  nb::set other_names;

  explicit WeightAttribute(nb::handle name) : name_(nb::borrow(name)) {}

  // The weight, or null if finding it might run Python code.
  ContainedItem find(PyObject* attributes) {
    if (!PyDict_CheckExact(attributes)) {
      return {};
    }
    const Locked locked(attributes);
    PyObject* const name = name_.ptr();
    const bool by_text = PyUnicode_CheckExact(name);
    PyObject* key;
    PyObject* value;
    for (Py_ssize_t at = 0; PyDict_Next(attributes, &at, &key, &value);) {
      if (key == name) {
        return contained_item(value);
      }
      if (!PyUnicode_CheckExact(key)) {
        return {};
      }
      if (by_text && PyUnicode_GET_LENGTH(key) == PyUnicode_GET_LENGTH(name) &&
          PyUnicode_Compare(key, name) == 0) {
        return contained_item(value);
      }
    }
    if (by_text && PyDict_GET_SIZE(attributes) != 0) {
      note_text_keys(attributes);
    }
    const bool equals_no_key = by_text || name == Py_None || Py_IS_TYPE(name, &PyBaseObject_Type);
    return contained_item(equals_no_key ? one_.ptr() : nullptr);
  }

  // The weight, from any mapping with any keys. It may run Python code.
  nb::object get(nb::handle attributes) {
    nb::object value;
    if (PyDict_CheckExact(attributes.ptr())) {
      if (const ContainedItem found = look_up(attributes, name_)) {
        return nb::borrow(found);
      }
      value = one_;
    } else {
      value = checked(into_python([&] {
        return PyObject_CallMethod(attributes.ptr(), "get", "OO", name_.ptr(), one_.ptr());
      }));
    }
    // A weight of 1 may be taken for a missing one here, so Python checks what is noted.
    if (value.is(one_) && PyUnicode_Check(name_.ptr()) && Py_TYPE(attributes.ptr())->tp_iter) {
      for_each_item(attributes, [&](nb::handle key) {
        if (PyUnicode_Check(key.ptr())) {
          other_names.add(checked(PyUnicode_FromObject(key.ptr())));
        }
      });
    }
    return value;
  }

 private:
  // Every key must be an exact str, so that no Python code runs.
  [[gnu::noinline]] void note_text_keys(PyObject* attributes) {
    PyObject* key;
    for (Py_ssize_t at = 0; PyDict_Next(attributes, &at, &key, nullptr);) {
      nb::object& last = last_keys_[at % last_keys_.size()];
      if (last.ptr() != key) {
        last = nb::borrow(key);
        other_names.add(last);
      }
    }
  }

  nb::object name_;
  nb::object one_ = nb::int_(1);
  std::array<nb::object, 8> last_keys_;  // by position: most edges have the very same keys
};

}  // namespace negsssp
