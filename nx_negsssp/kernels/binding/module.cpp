// The extension module. nx_negsssp/_kernels.pyi lists what it holds.
#include "python/path_tree.hpp"

namespace negsssp {

void bind_battery(nb::module_& module);
void bind_cycles(nb::module_& module);
void bind_incremental(nb::module_& module);
void bind_nearby(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_ranking(nb::module_& module);

}  // namespace negsssp

NB_MODULE(_kernels, module) {
  // Arrays may outlive Python, as in a daemon thread. The module has a nanobind domain of its own,
  // so this silences no other extension.
  nanobind::set_leak_warnings(false);
  // The function is never freed, since a thread may be calling it.
  module.def("ask_for_threads", [](nanobind::object source) {
    negsssp::Unlocked::thread_source = source.release().ptr();
  });
  negsssp::Owner::bind(module);
  negsssp::bind_structure(module);
  negsssp::bind_numbers(module);
  negsssp::bind_search(module);
  negsssp::bind_battery(module);
  negsssp::bind_nearby(module);
  negsssp::bind_pairs(module);
  negsssp::bind_hops(module);
  negsssp::bind_cycles(module);
  negsssp::bind_incremental(module);
  negsssp::bind_ranking(module);
  negsssp::bind_shortcut(module);
  negsssp::bind_objects(module);
  negsssp::bind_path_tree(module);
  negsssp::bind_searcher(module);
}
