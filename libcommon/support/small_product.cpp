#include "libcommon/support/small_product.hpp"

#include "libcommon/support/lanes.hpp"
#include "libcommon/support/scratch.hpp"

namespace xiga {
namespace {

/// Calls `visit<Count>(first)` for runs of at most `Most` that cover `total`.
template <int Most, class Visit>
void in_runs(int total, const Visit& visit, int first = 0) {
  for (; first + Most <= total; first += Most) visit.template operator()<Most>(first);
  if constexpr (Most > 1) {
    if (first < total) in_runs<Most - 1>(total, visit, first);
  }
}

struct Product {
  std::ptrdiff_t columns;
  std::ptrdiff_t depth;
  LeftFactor left;
  const double* right;
  Into into;
  double* result;

  /// A tile of the result, kept in registers over the whole depth.
  template <int Width, int Rows, int Vectors>
  void tile(std::ptrdiff_t row, std::ptrdiff_t column) const {
    Lanes<Width> sums[Rows * Vectors] = {};
    const double* factors = left.data + row * left.row_step;
    const double* terms = right + column;
    for (std::ptrdiff_t k = 0; k < depth; ++k, factors += left.depth_step, terms += columns) {
#pragma GCC unroll 8
      for (int i = 0; i < Rows * Vectors; ++i)
        sums[i] += factors[i / Vectors * left.row_step] * load_lanes<Width>(terms + i % Vectors * Width);
    }
#pragma GCC unroll 8
    for (int i = 0; i < Rows * Vectors; ++i) {
      double* to = result + (row + i / Vectors) * columns + column + i % Vectors * Width;
      if (into == Into::add) sums[i] += load_lanes<Width>(to);
      store_lanes(to, sums[i]);
    }
  }

  /// Fewer than 2 Width columns, in ever narrower vectors.
  template <int Width, int Rows>
  void remainder(int row, std::ptrdiff_t column) const {
    if (column + Width <= columns) {
      tile<Width, Rows, 1>(row, column);
      column += Width;
    }
    if constexpr (Width > 1) remainder<Width / 2, Rows>(row, column);
  }

  template <int Width, int Rows>
  void band(int row) const {
    std::ptrdiff_t column = 0;
    for (; column + 2 * Width <= columns; column += 2 * Width) tile<Width, Rows, 2>(row, column);
    remainder<Width, Rows>(row, column);
  }
};

template <int Width, int Rows, int Columns>
void add_dot_tile(int length, std::ptrdiff_t step, const double* left, const double* right, int columns,
                  double* result) {
  Lanes<Width> sums[Rows * Columns] = {};
  for (int k = 0; k < length; k += Width) {
#pragma GCC unroll 16
    for (int i = 0; i < Rows * Columns; ++i)
      sums[i] += load_lanes<Width>(left + i / Columns * step + k) * load_lanes<Width>(right + i % Columns * step + k);
  }
#pragma GCC unroll 16
  for (int i = 0; i < Rows * Columns; ++i) result[i / Columns * columns + i % Columns] += sum_of_lanes(sums[i]);
}

/// Calls `visit<Width>(first)` for whole vectors, and then with a width of 1.
template <class Visit>
void for_each_entry(std::size_t length, Visit visit) {
  with_lanes([=]<int Width>() {
    const Visit local = visit;  // which no store can alias
    const std::size_t end = length;
    std::size_t i = 0;
    for (; i + Width <= end; i += Width) local.template operator()<Width>(i);
    for (; i < end; ++i) local.template operator()<1>(i);
  });
}

}  // namespace

void multiply_small(int rows, int columns, int depth, LeftFactor left, const double* right, Into into, double* result) {
  with_lanes([&]<int Width>() {
    const Product product{columns, depth, left, right, into, result};
    in_runs<4>(rows, [&]<int Rows>(int row) { product.band<Width, Rows>(row); });
  });
}

void contract(const Extents& from, const Extents& to, const std::array<const double*, 3>& tables, const double* tensor,
              Into into, double* result) {
  const int slab = to[0] * to[1];
  const int first_size = in_whole_vectors(to[0] * from[1] * from[2]);
  Scratch sums(first_size + slab * from[2]);
  double* after_x = sums.data();
  double* after_y = after_x + first_size;
  multiply_small(from[1] * from[2], to[0], from[0], {tensor, from[0], 1}, tables[0], Into::replace, after_x);
  for (int z = 0; z < from[2]; ++z) {
    multiply_small(to[1], to[0], from[1], {tables[1], 1, to[1]}, after_x + z * from[1] * to[0], Into::replace,
                   after_y + z * slab);
  }
  multiply_small(to[2], slab, from[2], {tables[2], 1, to[2]}, after_y, into, result);
}

void add_dot_products(int rows, int columns, int length, int step, const double* left, const double* right,
                      double* result) {
  with_lanes([&]<int Width>() {
    // A tile and its operands fill the registers: 32 with the widest vectors, and otherwise 16.
    in_runs<Width == 8 ? 4 : 3>(columns, [&]<int Columns>(int column) {
      in_runs<4>(rows, [&]<int Rows>(int row) {
        add_dot_tile<Width, Rows, Columns>(length, step, left + row * step, right + column * step, columns,
                                           result + row * columns + column);
      });
    });
  });
}

void add_scaled(std::size_t length, double factor, const double* term, double* sum) {
  for_each_entry(length, [=]<int Width>(std::size_t i) {
    store_lanes(sum + i, load_lanes<Width>(sum + i) + factor * load_lanes<Width>(term + i));
  });
}

void add_products(std::size_t length, double factor, const double* a, const double* b, double* sum) {
  for_each_entry(length, [=]<int Width>(std::size_t i) {
    store_lanes(sum + i, load_lanes<Width>(sum + i) + factor * load_lanes<Width>(a + i) * load_lanes<Width>(b + i));
  });
}

}  // namespace xiga
