#pragma once

#include <cstddef>

#include "libcommon/support/dimension.hpp"

// The vector kernels behind moments and sum factorisation. Matrices are row-major.

namespace xiga {

/// Entry (row, k) stands at data[row * row_step + k * depth_step].
struct LeftFactor {
  const double* data;
  int row_step;
  int depth_step;
};

/// Whether a product replaces what its result holds, or is added to it.
enum class Into { replace, add };

/// result (rows x columns) gets left (rows x depth) * right (depth x columns).
void multiply_small(int rows, int columns, int depth, LeftFactor left, const double* right, Into into, double* result);

/// Sum factorisation: result(a, b, c) gets the sum of tensor(i, j, k) x(i, a) y(j, b) z(k, c), for the three `tables`.
void contract(const Extents& from, const Extents& to, const std::array<const double*, 3>& tables, const double* tensor,
              Into into, double* result);

/// Adds to result (rows x columns) the dot products of the rows of `left` with those of `right`. Rows of both begin
/// `step` apart, and `length` is in whole vectors.
void add_dot_products(int rows, int columns, int length, int step, const double* left, const double* right,
                      double* result);

/// sum += factor * term
void add_scaled(std::size_t length, double factor, const double* term, double* sum);

/// sum += factor * a * b, entry by entry
void add_products(std::size_t length, double factor, const double* a, const double* b, double* sum);

}  // namespace xiga
