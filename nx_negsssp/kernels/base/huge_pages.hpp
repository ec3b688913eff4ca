// Huge pages for large buffers, on Linux, as NumPy asks for under its own arrays.
//
// A search reads such a buffer at random, and with small pages most reads also miss the TLB.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace negsssp {

#ifdef MADV_HUGEPAGE
// NumPy's own setting holds for our buffers too. Like NumPy, we read it once, while being imported.
inline const bool huge_pages_wanted = [] {
  const char* const setting = std::getenv("NUMPY_MADVISE_HUGEPAGE");
  return !setting || std::atoi(setting) != 0;
}();
#endif

// Asks for them under the whole huge pages that lie within this memory. A refusal costs only time.
inline void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t huge_page = 1 << 21;
  const auto address = reinterpret_cast<std::uintptr_t>(memory);
  const std::uintptr_t first = (address + huge_page - 1) / huge_page * huge_page;
  const std::uintptr_t end = (address + bytes) / huge_page * huge_page;
  if (first < end && huge_pages_wanted) {
    madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace negsssp
