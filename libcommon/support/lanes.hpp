#pragma once

#include <cstring>

#include "libcommon/support/vector_kernel.hpp"

// Vectors of reals, for kernels that the compiler would not vectorise by itself.

// Vectors pass by value only between functions that are inlined into one kernel.
#pragma GCC diagnostic ignored "-Wpsabi"

namespace xiga {

inline constexpr int most_lanes = 8;

/// The length of an array that kernels may read and write in whole vectors.
constexpr int in_whole_vectors(int length) { return (length + most_lanes - 1) / most_lanes * most_lanes; }

template <int Width>
struct LanesOf {
  using Type [[gnu::vector_size(Width * sizeof(double))]] = double;
};
template <>
struct LanesOf<1> {
  using Type = double;
};
template <int Width>
using Lanes = typename LanesOf<Width>::Type;

template <int Width>
[[gnu::always_inline]] inline Lanes<Width> load_lanes(const double* from) {
  Lanes<Width> lanes;
  std::memcpy(&lanes, from, sizeof(lanes));
  return lanes;
}

template <class Vector>
[[gnu::always_inline]] inline void store_lanes(double* to, const Vector& lanes) {
  std::memcpy(to, &lanes, sizeof(lanes));
}

template <class Vector>
[[gnu::always_inline]] inline double sum_of_lanes(const Vector& v) {
  if constexpr (sizeof(v) == 8 * sizeof(double)) {
    return sum_of_lanes(__builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7));
  } else {
    const auto halves = __builtin_shufflevector(v, v, 0, 1) + __builtin_shufflevector(v, v, 2, 3);
    return halves[0] + halves[1];
  }
}

/// Calls `kernel.template operator()<Width>()`, compiled for this processor, with the width of its vectors: 8 or 4.
template <class Kernel>
XIGA_VECTOR_KERNEL void with_lanes(const Kernel& kernel) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) return kernel.template operator()<8>();
#endif
  kernel.template operator()<4>();
}

}  // namespace xiga
