// Calls of the C API that may run a user's Python code. Each goes through `into_python`.
#pragma once

#include "arrays.hpp"

namespace negsssp {

inline nb::object checked(PyObject* result) {
  if (!result) {
    throw nb::python_error();
  }
  return nb::steal(result);
}

template <class... Handles>
nb::object call(nb::handle function, Handles... arguments) {
  PyObject* const array[] = {nb::handle(arguments).ptr()...};
  return checked(into_python(
      [&] { return PyObject_Vectorcall(function.ptr(), array, sizeof...(arguments), nullptr); }));
}

// dict[key], borrowed, or null if there is no such key.
inline PyObject* look_up(nb::handle dict, nb::handle key) {
  PyObject* value = into_python([&] { return PyDict_GetItemWithError(dict.ptr(), key.ptr()); });
  if (!value && PyErr_Occurred()) {
    throw nb::python_error();
  }
  return value;
}

template <class Visit>
void for_each_item(nb::handle items, Visit visit) {
  const nb::object iterator = checked(into_python([&] { return PyObject_GetIter(items.ptr()); }));
  while (PyObject* item = into_python([&] { return PyIter_Next(iterator.ptr()); })) {
    visit(nb::steal(item));
  }
  if (PyErr_Occurred()) {
    throw nb::python_error();
  }
}

template <class Item>
nb::object list_of(std::size_t count, Item item) {
  nb::object list = checked(into_python([=] { return PyList_New(count); }));
  for (std::size_t i = 0; i < count; ++i) {
    PyList_SET_ITEM(list.ptr(), i, nb::object(item(i)).release().ptr());
  }
  return list;
}

[[noreturn]] inline void graph_changed() {
  throw std::runtime_error("the graph changed while its weights were being read");
}

}  // namespace negsssp
