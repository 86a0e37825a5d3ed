#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "tools/xsolve/row_product.hpp"

namespace xiga {

/// The inverse of a small dense matrix. Of a symmetric one it is W^T W, with W the inverse of the Cholesky factor, in
/// single precision: W has only the root of the matrix's condition number, and the product stays symmetric and
/// definite.
struct BlockInverse {
  const float* triangle = nullptr;  ///< the rows of W in groups of four, each as long as its group's last
  const double* square = nullptr;   ///< or else the whole inverse, row-major

  static constexpr int padded(int size) { return (size + 3) / 4 * 4; }

  /// Both vectors have the padded size, and `vector` is zero in the padding. Meant to be inlined into a kernel.
  void apply(int size, const double* vector, double* product) const {
    std::fill_n(product, padded(size), 0.0);
    if (square == nullptr) return apply_triangles(padded(size), vector, product);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) product[i] += square[i * size + j] * vector[j];
    }
  }

 private:
  void apply_triangles(int size, const double* vector, double* product) const {
    const float* group = triangle;
    const auto entries = [&](int row, int column, Four& into) {
      const float* at = group + 4 * (column + row);
      into = Four{at[0], at[1], at[2], at[3]};
    };
    for (int length = 4; length <= size; group += 4 * length, length += 4) {
      std::array<Four, 4> sums{};
      Four lanes;
      for (int column = 0; column < length; column += 4) {
#pragma GCC unroll 4
        for (int row = 0; row < 4; ++row) entries(row, column, lanes), sums[row] += lanes * four_at(vector + column);
      }
      std::array<double, 4> dots;
#pragma GCC unroll 4
      for (int row = 0; row < 4; ++row) dots[row] = (sums[row][0] + sums[row][1]) + (sums[row][2] + sums[row][3]);
      for (int column = 0; column < length; column += 4) {
        Four sum = four_at(product + column);
#pragma GCC unroll 4
        for (int row = 0; row < 4; ++row) entries(row, column, lanes), sum += dots[row] * lanes;
        std::memcpy(product + column, &sum, sizeof sum);
      }
    }
  }
};

/// Inverts blocks, and owns the results.
class BlockInverses {
 public:
  explicit BlockInverses(bool symmetric) : symmetric_(symmetric) {}

  /// `matrix` is row-major, with a diagonal near 1. A tiny shift keeps it regular where its functions are dependent to
  /// within rounding; that of a symmetric one grows until it is definite.
  BlockInverse add(int size, const std::vector<double>& matrix);

 private:
  BlockInverse add_symmetric(int size, const std::vector<double>& matrix);
  BlockInverse add_unsymmetric(int size, const std::vector<double>& matrix);

  bool symmetric_;
  std::vector<double> work_;
  std::deque<std::vector<float>> triangles_;  ///< each is filled up to its capacity, and so never moves
  std::deque<std::vector<double>> squares_;
};

}  // namespace xiga
