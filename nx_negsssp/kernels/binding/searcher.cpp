// Binds the searchers, and the reading of NetworkX graphs that may end in one.
#include "make_searcher.hpp"

namespace negsssp {
namespace {

// None if it is unknown, and otherwise whether there is a negative cycle.
std::optional<bool> has_cycle(Verdict verdict) {
  return verdict == Verdict::unknown ? std::nullopt : std::optional(verdict == Verdict::cycle);
}

// Searches from the source, if there is one. False if the answer is not this searcher's to give.
bool search_from(Searcher& self, Index source, Index target, bool reach_decides) {
  if (source == none) {
    return true;
  }
  self.run([&](Monitor& monitor) { self.search.search(source, target, monitor); });
  return !reach_decides || self.search.rule_fits_tree();
}

}  // namespace

void bind_searcher(nb::module_& module) {
  const auto any = nb::arg().none();
  module.def("read_adjacency", read_adjacency, any, any, any, any, any, any, any, any, any, any,
             any, any, any, any);
  module.def("searcher", from_arrays, any, any, any, any, any, any);
  module.def(
      "object_searcher",
      [](In<Index> offsets, In<Index> heads, nb::object numbers, nb::handle narrow,
         nb::object names, Slack slack) {
        std::optional<Searcher> made =
            from_objects(rows_of(offsets, heads), numbers, narrow, slack);
        if (made) {
          made->names = names;
          made->keys = nb::none();
        }
        return made;
      },
      any, any, any, any, any, any);
  module.def("pair_searcher", from_pairs);
  module.def("mirror", mirror_of, any, any, any, any);

  nb::class_<Searcher>(module, "Searcher")
      .def_ro("names", &Searcher::names)
      .def_ro("complete", &Searcher::complete)
      .def_ro("keys", &Searcher::keys)
      .def_prop_ro(
          "types_seen",
          [](Searcher& self) { return self.mirror ? self.mirror->types_seen : self.types_seen; })
      .def("take_scanned", [](Searcher& self) { return std::exchange(self.search.scanned, 0); })
      .def("cycle", &Searcher::cycle)
      .def("scan",
           [](Searcher& self, In<Index> sources, Word scans_per_edge) {
             const Verdict verdict = scan(self, span_of(sources), scans_per_edge);
             const bool ours = verdict != Verdict::potential || self.search.rule_fits_tree();
             return has_cycle(ours ? verdict : Verdict::unknown);
           })
      .def("tree",
           [](Searcher& self, Index source, int detail, bool reach_decides) {
             const bool ours = search_from(self, source, none, reach_decides);
             return ours ? self.tree(Searcher::Detail(detail)) : nb::none();
           })
      .def("path",
           [](Searcher& self, Index source, Index target, bool reach_decides) {
             return search_from(self, source, target, reach_decides) ? self.path(target)
                                                                     : nb::none();
           })
      .def("fill",
           [](Searcher& self, In<Index> sources, OutMatrix<double> rows, OutMatrix<Index> parents,
              bool rounded) {
             if (self.objects && !(rounded && self.objects->round_into(self.search.graph))) {
               return false;
             }
             const std::size_t n = rows.shape(1);
             std::fill_n(rows.data(), rows.size(), INFINITY);
             std::fill_n(parents.data(), parents.size(), none);
             for (std::size_t i = 0; i < sources.size(); ++i) {
               search_from(self, sources.data()[i], none, false);
               if (!self.fill(rows.data() + i * n,
                              parents.size() ? parents.data() + i * n : nullptr)) {
                 return false;
               }
               check_signals();
             }
             return true;
           })
      // The packed graph for the engines: (offsets, heads, costs as pairs of words, their bits).
      .def("arrays",
           [](Searcher& self) {
             EditableGraph& graph = self.search.graph;
             self.search.cycle.clear();  // Its edges are about to be numbered afresh.
             graph.packed();
             Buffer<Word> costs(2 * graph.costs.size());
             if (!costs.empty()) {
               std::memcpy(costs.data(), graph.costs.data(), 8 * costs.size());
             }
             return nb::make_tuple(to_numpy(Buffer<Index>(graph.first)),
                                   to_numpy(Buffer<Index>(graph.heads)), to_numpy(std::move(costs)),
                                   graph.rule.bits());
           })
      .def("adopt_potential",
           [](Searcher& self, InNumbers labels) {
             self.search.adopt_potential(column_of<TwoWords>(labels));
           })
      .def("adopt_cycle",
           [](Searcher& self, In<Index> edges) { self.search.adopt_cycle(span_of(edges)); })
      // The rest are for a mirror.
      .def("refresh",
           [](Searcher& self, nb::handle adjacency) {
             return self.mirror->refresh(adjacency, self.search);
           })
      .def("mend",
           [](Searcher& self) {
             const Word budget = std::ssize(self.search.graph.heads);
             return has_cycle(self.run(
                 [&](Monitor& monitor) { return self.search.update_potential(budget, monitor); }));
           })
      .def(
          "number", [](Searcher& self, nb::handle node) { return self.mirror->number(node); }, any)
      .def_prop_ro("names_differ", [](Searcher& self) { return self.mirror->names_differ; })
      .def_prop_ro("worn_out", [](Searcher& self) { return self.mirror->worn_out(); });
}

}  // namespace negsssp
