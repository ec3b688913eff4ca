// Binds the kernels on a graph's shape.
#include "python/arrays.hpp"

namespace negsssp {

void bind_structure(nb::module_& module) {
  module.def("group_by_tail", [](Index nodes, In<Index> tails, In<Index> heads) {
    return to_tuple(released([&](Monitor& monitor) {
      // Both arrays may be a caller's own, which another thread can write to. So the tails, which
      // are read twice, are copied first, and the heads are checked in the result.
      require_fit(nodes >= 0 && tails.size() == heads.size());
      const Buffer<Index> own_tails(tails.data(), tails.data() + tails.size());
      require_indices(own_tails, nodes);
      Subgraph graph = group_by_tail(nodes, own_tails, span_of(heads), monitor);
      require_indices(graph.heads, nodes);
      return graph;
    }));
  });

  module.def("keep_edges", [](In<Index> offsets, In<Index> heads, In<bool> mask) {
    require_length(heads.size(), mask);
    return to_tuple(released([&](Monitor& monitor) {
      auto keep = [kept = mask.data()](Index, Index e) { return kept[e]; };
      return filter_edges(rows_of(offsets, heads), keep, monitor);
    }));
  });

  module.def("locate", [](In<Index> ids, In<Index> wanted, Index count) {
    require_fit(count >= 0);
    require_indices(span_of(wanted), count);
    auto [places, which] = released(
        [&](Monitor& monitor) { return locate(span_of(ids), span_of(wanted), count, monitor); });
    return to_tuple(places, which);
  });

  module.def(
      "mark_reached", [](In<Index> offsets, In<Index> heads, In<Index> starts, Out<bool> seen) {
        require_length(offsets.size() - 1, seen);
        require_indices(span_of(starts), seen.size());
        return to_numpy(released([&](Monitor& monitor) {
          return mark_reached(rows_of(offsets, heads), span_of(starts), seen.data(), monitor);
        }));
      });

  module.def("small_reach", [](In<Index> offsets, In<Index> heads, In<Index> starts, Word limit) {
    require_indices(span_of(starts), offsets.size() - 1);
    Buffer<Index> nodes;
    auto part = released([&](Monitor& monitor) {
      return small_reach(rows_of(offsets, heads), span_of(starts), limit, nodes, monitor);
    });
    return part ? nb::object(to_tuple(part->offsets, part->heads, part->edges, nodes)) : nb::none();
  });

  module.def("strong_components", [](In<Index> offsets, In<Index> heads) {
    return to_numpy(released(
        [&](Monitor& monitor) { return strong_components(rows_of(offsets, heads), monitor); }));
  });
}

}  // namespace negsssp
