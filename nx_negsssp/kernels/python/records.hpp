// The core's named tuples, as structs that a kernel takes whole.
#pragma once

#include <nanobind/stl/tuple.h>

#include "arrays.hpp"
#include "certificate/forest.hpp"
#include "rules/slack.hpp"

namespace negsssp {

// A CsrGraph.
struct GraphArrays {
  In<Index> offsets;
  In<Index> heads;

  Rows rows() const { return rows_of(offsets, heads); }
};

// A Forest.
struct ForestArrays {
  In<Index> order;
  In<Index> parent;
  In<Index> via;

  Forest view() const { return {span_of(order), span_of(parent), span_of(via)}; }
};

// Machine weights, with a tag for each or a single one for all.
struct TaggedArrays {
  In<Word> words;
  In<std::uint8_t> tags;

  Weight operator[](Index e) const {
    return {words.data()[e], Weight::Tag{tags.data()[tags.size() == 1 ? 0 : e]}};
  }
};

}  // namespace negsssp

namespace nanobind::detail {

// Fills a struct from a tuple of its fields.
template <class Record, class... Fields>
struct record_caster {
  NB_TYPE_CASTER(Record, const_name("tuple"))

  template <class Flags>  // Their type differs between versions of nanobind.
  bool from_python(handle source, Flags flags, cleanup_list* cleanup) noexcept {
    make_caster<std::tuple<Fields...>> fields;
    if (!fields.from_python(source, flags, cleanup)) {
      return false;
    }
    auto gather = [](auto&&... field) { return Record{std::move(field)...}; };
    value = std::apply(gather, fields.operator std::tuple<Fields...>());
    return true;
  }
};

template <>
struct type_caster<negsssp::Tolerance> : record_caster<negsssp::Tolerance, double, double, bool> {};

template <>
struct type_caster<negsssp::GraphArrays>
    : record_caster<negsssp::GraphArrays, negsssp::In<negsssp::Index>,
                    negsssp::In<negsssp::Index>> {};

template <>
struct type_caster<negsssp::ForestArrays>
    : record_caster<negsssp::ForestArrays, negsssp::In<negsssp::Index>, negsssp::In<negsssp::Index>,
                    negsssp::In<negsssp::Index>> {};

template <>
struct type_caster<negsssp::TaggedArrays>
    : record_caster<negsssp::TaggedArrays, negsssp::In<negsssp::Word>, negsssp::In<std::uint8_t>> {
};

}  // namespace nanobind::detail
