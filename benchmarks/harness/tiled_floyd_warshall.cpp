// Floyd-Warshall in tiles of doubles, with no paths and no check: the limit for a dense graph.
#include <algorithm>

namespace {

constexpr long tile = 64;

// For a tile that is neither of the two that it is made from. Each row stays in registers.
void improve_apart(double* __restrict out, const double* left, const double* right, long n) {
  for (long i = 0; i < tile; ++i) {
    for (long half = 0; half < tile; half += 32) {
      double row[32];
      std::copy_n(out + i * n + half, 32, row);
      for (long k = 0; k < tile; ++k) {
#pragma omp simd
        for (long j = 0; j < 32; ++j) {
          const double offer = left[i * n + k] + right[k * n + half + j];
          row[j] = offer < row[j] ? offer : row[j];
        }
      }
      std::copy_n(row, 32, out + i * n + half);
    }
  }
}

void improve_in_place(double* out, const double* left, const double* right, long n) {
  for (long k = 0; k < tile; ++k) {
    for (long i = 0; i < tile; ++i) {
      const double first = left[i * n + k];
#pragma omp simd
      for (long j = 0; j < tile; ++j) {
        const double offer = first + right[k * n + j];
        out[i * n + j] = offer < out[i * n + j] ? offer : out[i * n + j];
      }
    }
  }
}

}  // namespace

// `size` is a multiple of the tile, and a row is `n` apart from the next.
extern "C" void floyd_warshall(double* matrix, long size, long n) {
  auto at = [=](long i, long j) { return matrix + i * n + j; };
  for (long k = 0; k < size; k += tile) {
    improve_in_place(at(k, k), at(k, k), at(k, k), n);
    for (long i = 0; i < size; i += tile) {
      if (i != k) {
        improve_in_place(at(k, i), at(k, k), at(k, i), n);
        improve_in_place(at(i, k), at(i, k), at(k, k), n);
      }
    }
    for (long i = 0; i < size; i += tile) {
      for (long j = 0; j < size; j += tile) {
        if (i != k && j != k) {
          improve_apart(at(i, j), at(i, k), at(k, j), n);
        }
      }
    }
  }
}
