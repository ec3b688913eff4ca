// Calls of the C API that may run a user's Python code. Each goes through `into_python`.
#pragma once

#include "arrays.hpp"
#include "sharing.hpp"

namespace negsssp {

// A new reference from the C API, owned. Null stands for an exception, which is thrown.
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

// dict[key], or null if there is no such key.
inline ContainedItem look_up(nb::handle dict, nb::handle key) {
#ifdef Py_GIL_DISABLED
  PyObject* owned = nullptr;
  into_python([&] { return PyDict_GetItemRef(dict.ptr(), key.ptr(), &owned); });
  ContainedItem value = nb::steal(owned);
#else
  ContainedItem value = into_python([&] { return PyDict_GetItemWithError(dict.ptr(), key.ptr()); });
#endif
  if (!value && PyErr_Occurred()) {
    throw nb::python_error();
  }
  return value;
}

// Calls visit(item) for each item of an iterable, and polls for signals.
template <class Visit>
void for_each_item(nb::handle items, Visit visit) {
  const nb::object iterator = checked(into_python([&] { return PyObject_GetIter(items.ptr()); }));
  SignalPoll poll;
  while (PyObject* item = into_python([&] { return PyIter_Next(iterator.ptr()); })) {
    visit(nb::steal(item));
    poll.tick();
  }
  if (PyErr_Occurred()) {
    throw nb::python_error();
  }
}

// The list of item(i) for each i below `count`. Until it is full, the collector does not know of
// it, so no Python code that runs meanwhile can come upon its empty places.
template <class Item>
nb::object list_without_polling(std::size_t count, Item item) {
  nb::object list = checked(into_python([=] { return PyList_New(count); }));
  PyObject_GC_UnTrack(list.ptr());
  for (std::size_t i = 0; i < count; ++i) {
    PyList_SET_ITEM(list.ptr(), i, nb::object(item(i)).release().ptr());
  }
  PyObject_GC_Track(list.ptr());
  return list;
}

// The list of item(i) for each i below `count`, with polls for signals. A handler is Python code.
template <class Item>
nb::object list_of(std::size_t count, Item item) {
  SignalPoll poll;
  return list_without_polling(count, [&](std::size_t i) {
    poll.tick();
    return nb::object(item(i));
  });
}

[[noreturn]] inline void graph_changed() {
  throw std::runtime_error("the graph changed while its weights were being read");
}

}  // namespace negsssp
