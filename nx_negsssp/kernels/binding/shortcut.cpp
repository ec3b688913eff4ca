// The Python bindings of the shortcut engine's loops.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "python/arrays.hpp"
#include "shortcut/crossing.hpp"
#include "shortcut/merge.hpp"
#include "shortcut/stages.hpp"
#include "shortcut/survey.hpp"
#include "shortcut/sweep.hpp"

namespace negsssp {
namespace {

// (offsets, heads, weights), or for a batch (tails, heads, weights)
using Triple = std::tuple<In<Index>, In<Index>, In<Word>>;

WeightedRows weighted(const Triple& rows) {
  return {rows_of(std::get<0>(rows), std::get<1>(rows)), std::get<2>(rows).data()};
}

EdgeBatch batch_of(const Triple& edges) {
  return {span_of(std::get<0>(edges)), span_of(std::get<1>(edges)), span_of(std::get<2>(edges))};
}

nb::tuple triple(OwnedRows&& rows) { return to_tuple(rows.offsets, rows.heads, rows.weights); }
nb::tuple triple(Members&& rows) { return to_tuple(rows.owner, rows.vertex, rows.distance); }

// One side's lists, which keep their arrays alive.
struct BoundLists {
  Triple rows;
  In<Word> height;
  In<Index> hidden_from, omits;
  SortedLists sorted{weighted(rows), height.data()};
  AuxiliaryLists auxiliary{sorted, hidden_from.data(), omits.data()};

  BoundLists(Triple rows_, In<Word> height_, In<Index> hidden_from_, In<Index> omits_)
      : rows(rows_), height(height_), hidden_from(hidden_from_), omits(omits_) {}
};

// Applies a query on one list to many.
template <auto query>
nb::object for_each_list(BoundLists& lists, In<Index> vertices, In<Word> arguments) {
  return to_numpy(released([&](Monitor& monitor) {
    Buffer<Word> answers(vertices.size());
    for (std::size_t i = 0; i < answers.size(); ++i) {
      answers[i] = (lists.auxiliary.*query)(vertices.data()[i], arguments.data()[i], monitor);
    }
    return answers;
  }));
}

void bind_lists(nb::module_& module) {
  nb::class_<BoundLists>(module, "Lists")
      .def(nb::init<Triple, In<Word>, In<Index>, In<Index>>())
      .def("take_scanned", [](BoundLists& lists) { return std::exchange(lists.sorted.scanned, 0); })
      .def("count_below", for_each_list<&AuxiliaryLists::count_below>)
      .def("altitude_at", for_each_list<&AuxiliaryLists::altitude_at>)
      .def("balls_below",
           [](BoundLists& lists, In<Index> centres, In<Word> lines, Word max_size, Word max_work) {
             return triple(released([&](Monitor& monitor) {
               return balls_below(lists.sorted, span_of(centres), span_of(lines), max_size,
                                  max_work, monitor);
             }));
           })
      .def("entries_from",
           [](BoundLists& lists, In<Index> vertices, In<Word> cuts, Word max_size) {
             return triple(released([&](Monitor& monitor) {
               return lists.auxiliary.entries_from(span_of(vertices), span_of(cuts), max_size,
                                                   monitor);
             }));
           })
      .def("cross", [](BoundLists& lists, Triple requests, In<Word> cuts, In<Word> lines,
                       In<bool> set_aside, Word max_size) {
        auto [crossing, aside] = released([&](Monitor& monitor) {
          return lists.auxiliary.cross(batch_of(requests), span_of(cuts), span_of(lines),
                                       set_aside.data(), max_size, monitor);
        });
        return nb::make_tuple(triple(std::move(crossing)), triple(std::move(aside)));
      });

  module.def("grow_in_step", [](BoundLists& in, BoundLists& out, In<Index> in_centres,
                                In<Index> out_centres, Word max_work) {
    auto [in_stops, out_stops] = released([&](Monitor& monitor) {
      return grow_in_step(in.sorted, out.sorted, span_of(in_centres), span_of(out_centres),
                          max_work, monitor);
    });
    return to_tuple(in_stops, out_stops);
  });
}

// (height, line), by vertex
using CutoffArrays = std::pair<In<Word>, In<Word>>;

Cutoffs cutoffs_of(const CutoffArrays& arrays, Index vertices) {
  require_length(vertices, arrays.first, arrays.second);
  return {.height = arrays.first.data(), .line = arrays.second.data()};
}

void bind_rows(nb::module_& module) {
  module.def("transpose", [](Triple rows) {
    return triple(released([&](Monitor& monitor) { return transpose(weighted(rows), monitor); }));
  });

  module.def("split_rows", [](Triple rows, In<Index> row_of, In<Index> vertex_of) {
    require_length(weighted(rows).nodes, vertex_of);
    return triple(released([&](Monitor& monitor) {
      return split_rows(weighted(rows), span_of(row_of), span_of(vertex_of), monitor);
    }));
  });

  module.def("merge_edges", [](Triple rows, Index vertices, std::vector<Triple> edges,
                               CutoffArrays in, CutoffArrays out) {
    std::vector<EdgeBatch> batches;
    for (const Triple& batch : edges) {
      batches.push_back(batch_of(batch));
    }
    MergedRows merged = released([&](Monitor& monitor) {
      return merge_edges(weighted(rows), vertices, batches, cutoffs_of(in, vertices),
                         cutoffs_of(out, vertices), monitor);
    });
    return nb::make_tuple(triple(std::move(merged.rows)), merged.negative_loop);
  });

  module.def("least_idle_labels", [](Triple rows, In<Word> labels) {
    require_length(weighted(rows).nodes, labels);
    return to_numpy(released([&](Monitor& monitor) {
      return least_idle_labels(weighted(rows), labels.data(), monitor);
    }));
  });

  module.def("admissible_rows", [](Triple rows, In<Word> labels, In<Index> leaves_from) {
    require_length(weighted(rows).nodes, labels, leaves_from);
    return triple(released([&](Monitor& monitor) {
      return admissible_rows(weighted(rows), labels.data(), leaves_from.data(), monitor);
    }));
  });
}

void bind_stages(nb::module_& module) {
  module.def("deficit", [](In<Index> offsets, In<Index> heads, InNumbers costs, InNumbers potential,
                           OutNumbers total) {
    return released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      const Deficit<T> found =
          deficit(rows_of(offsets, heads), column_of<T>(costs), column_of<T>(potential), monitor);
      column_of<T>(total).set(0, found.total);
      return found.negative_vertices;
    });
  });

  module.def("coarsen", [](In<Index> offsets, In<Index> heads, InNumbers costs, InNumbers potential,
                           InNumbers limit, Word shift) {
    Buffer<Index> edges;
    OwnedRows coarse = released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      return coarsen(rows_of(offsets, heads), column_of<T>(costs), column_of<T>(potential),
                     column_of<T>(limit)[0], shift, edges, monitor);
    });
    return nb::make_tuple(triple(std::move(coarse)), to_numpy(std::move(edges)));
  });

  module.def("sum_from_roots", [](In<Index> order, In<Index> parent, In<Index> via, InNumbers costs,
                                  OutNumbers potential) {
    released_for(costs, [&]<class T>(T*, Monitor& monitor) {
      sum_from_roots(span_of(order), span_of(parent), span_of(via), column_of<T>(costs),
                     column_of<T>(potential), monitor);
    });
  });
}

// The edges scanned by a hop-limited search, or nothing if a label fell below `floor`.
std::optional<Word> sweep(Triple rows, In<Word> height, In<Index> hop_tails, In<Index> hop_heads,
                          Out<Word> labels, Out<Index> origins, Word hops, bool closed,
                          Word floor) {
  return released([&](Monitor& monitor) -> std::optional<Word> {
    Sweep search(weighted(rows), height.data(), labels.data(),
                 origins.size() ? origins.data() : nullptr);
    if (!closed) {
      search.close(monitor);
    }
    if (!search.extend(span_of(hop_tails), span_of(hop_heads), hops, floor, monitor)) {
      return std::nullopt;
    }
    return search.scanned;
  });
}

}  // namespace

void bind_shortcut(nb::module_& module) {
  module.attr("INFINITE") = infinite;
  nb::exception<OverLimit>(module, "OverLimit");
  bind_lists(module);
  bind_rows(module);
  bind_stages(module);

  module.def("sweep", sweep, nb::arg("rows"), nb::kw_only(), nb::arg("height"),
             nb::arg("hop_tails"), nb::arg("hop_heads"), nb::arg("labels"), nb::arg("origins"),
             nb::arg("hops"), nb::arg("closed"), nb::arg("floor"));
}

}  // namespace negsssp
