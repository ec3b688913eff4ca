// The extension module. nx_negsssp/_kernels.pyi lists what it holds.
#include "arrays.hpp"

NB_MODULE(_kernels, module) {
  negsssp::bind_structure(module);
  negsssp::bind_numbers(module);
  negsssp::bind_search(module);
  negsssp::bind_shortcut(module);
  negsssp::bind_objects(module);
}
