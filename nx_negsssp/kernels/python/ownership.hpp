// NumPy arrays that own the kernels' buffers, so that nothing is copied.
//
// nanobind's own way takes several times as long, which a small call pays ten times over. It also
// gives 64-bit integers as longlong, whose scalars are not instances of numpy.int64 on Linux.
#pragma once

#include <nanobind/nanobind.h>

#include <variant>

#include "base/support.hpp"

namespace negsssp {

namespace nb = nanobind;

// The base object of such an array, which lends out its bytes through the buffer protocol.
struct Owner {
  std::variant<Buffer<Index>, Buffer<Word>, Buffer<std::uint8_t>> buffer;

  // The dtypes follow the variant's order.
  static inline nb::handle from_buffer;
  static inline nb::handle dtypes[3];

  static void bind(nb::module_& module) {
    static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(lend)}, {0, nullptr}};
    nb::class_<Owner>(module, "_Owner", nb::type_slots(slots));
    const nb::module_ numpy = nb::module_::import_("numpy");
    from_buffer = nb::object(numpy.attr("frombuffer")).release();
    nb::handle* dtype = dtypes;
    for (const char* name : {"int32", "int64", "uint8"}) {
      *dtype++ = numpy.attr("dtype")(name).release();
    }
  }

  static int lend(PyObject* self, Py_buffer* view, int flags) {
    auto fill = [&](auto& values) {
      const Py_ssize_t bytes = std::ssize(values) * sizeof(values[0]);
      return PyBuffer_FillInfo(view, self, values.data(), bytes, /*readonly=*/0, flags);
    };
    return std::visit(fill, nb::inst_ptr<Owner>(self)->buffer);
  }
};

template <class T>
nb::object to_numpy(Buffer<T>&& buffer) {
  buffer.reserve(1);  // An empty buffer has no address to lend.
  Owner owner{std::move(buffer)};
  const nb::handle dtype = Owner::dtypes[owner.buffer.index()];
  return Owner::from_buffer(nb::cast(std::move(owner)), dtype);
}

// A tuple of arrays. The buffers are left empty.
template <class... T>
nb::tuple to_tuple(Buffer<T>&... buffers) {
  return nb::make_tuple(to_numpy(std::move(buffers))...);
}

}  // namespace negsssp
