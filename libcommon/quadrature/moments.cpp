#include "libcommon/quadrature/moments.hpp"

#include "libcommon/quadrature/gauss.hpp"
#include "libcommon/support/error.hpp"
#include "libcommon/support/lanes.hpp"
#include "libcommon/support/small_product.hpp"

namespace xiga {
namespace {

constexpr int most_terms = AxisMatrix::most + 1;
using Legendre = std::array<double, most_terms>;

constexpr Legendre tabulated(double (*of)(int)) {
  Legendre table{};
  for (int k = 1; k < most_terms; ++k) table[k] = of(k);
  return table;
}

/// Writes at least two values.
template <class Number>
void legendre(int count, const Number& x, Number* values) {
  static constexpr Legendre ratio = tabulated([](int k) { return (k - 1.0) / k; });
  values[0] = Number{} + 1.0;
  values[1] = x;
  for (int k = 2; k < count; ++k) values[k] = x * values[k - 1] + ratio[k] * (x * values[k - 1] - values[k - 2]);
}

/// `factor` times the integrals from -1 to x.
template <class Number>
void legendre_integrals(int count, const Number& x, double factor, Number* integrals) {
  static constexpr Legendre share = tabulated([](int k) { return 1.0 / (2 * k + 1); });
  Number values[most_terms];
  legendre(count + 1, x, values);
  integrals[0] = factor * (x + 1.0);
  for (int k = 1; k < count; ++k) integrals[k] = factor * share[k] * (values[k + 1] - values[k - 1]);
}

/// Weight times (2k + 1) P_k at each Gauss point. It takes moments to weights, and values to coefficients.
struct GaussTable {
  std::vector<double> by_degree;
  std::vector<double> by_point;
};

const GaussTable& gauss_table(int count) {
  static const auto tables = [] {
    std::array<GaussTable, most_terms> all;
    for (int n = 1; n < most_terms; ++n) {
      all[n].by_degree.resize(count_of({n, n, 1}));
      for_each_place({n, n, 1}, [&](int, const auto& at) {
        const auto [k, point, unused] = at;
        Legendre values;
        legendre(n, 2 * gauss_rule(n).points[point] - 1, values.data());
        all[n].by_point.push_back(gauss_rule(n).weights[point] * (2 * k + 1) * values[k]);
        all[n].by_degree[k * n + point] = all[n].by_point.back();
      });
    }
    return all;
  }();
  return tables[count];
}

void transform(const Extents& n, std::vector<double> GaussTable::*which, const double* from, double* to) {
  const auto along = [&](int axis) { return (gauss_table(n[axis]).*which).data(); };
  contract(n, n, {along(0), along(1), along(2)}, from, Into::replace, to);
}

/// The lanes from `first` on, and `filler` beyond `end`.
template <int Width>
[[gnu::always_inline]] inline Lanes<Width> lanes_until(const double* list, std::size_t first, std::size_t end,
                                                       double filler) {
  if (first + Width <= end) return load_lanes<Width>(list + first);
  std::array<double, Width> rest;
  for (std::size_t lane = 0; lane < Width; ++lane) rest[lane] = first + lane < end ? list[first + lane] : filler;
  return load_lanes<Width>(rest.data());
}

}  // namespace

Moments::Moments(const Box& frame, int degree, int sets) : frame_(frame), sets_(sets) {
  XIGA_ASSERT(degree < AxisMatrix::most);
  for (int axis = 0; axis < 3; ++axis) {
    const double rounding = 1e-14 * std::max(std::abs(frame.lower[axis]), std::abs(frame.upper[axis]));
    if (frame.size()[axis] <= rounding) continue;
    extents_[axis] = degree + 1;
    scale_[axis] = 2 / frame.size()[axis];
  }
  sums_ = Scratch(count_of({count_of(extents_), sets, 1}), 0.0);
}

void Moments::add(const Coordinates& points, std::span<const double* const> weights) { add(points, weights, false); }

void Moments::add_from_boundary(const Coordinates& points, const double* area_x) { add(points, {&area_x, 1}, true); }

/// Each batch of points is one matrix product: (set, z) by (y, x).
void Moments::add(const Coordinates& points, std::span<const double* const> weights, bool integrate_x) {
  constexpr int batch = 128;
  constexpr int step = batch + most_lanes;  // so that the rows do not compete for the same cache lines
  const int rows = sets_ * extents_[2];
  const int columns = extents_[0] * extents_[1];
  const std::size_t end = points[0].size();
  Scratch factors(count_of({rows + columns, step, 1}));
  for (std::size_t first = 0; first < end; first += batch) {
    const int length = in_whole_vectors(static_cast<int>(std::min<std::size_t>(batch, end - first)));
    with_lanes([&]<int Width>() {
      const Extents n = extents_;
      for (int point = 0; point < length; point += Width) {
        Lanes<Width> along[3][most_terms];
        for (int axis = 0; axis < 3; ++axis) {
          const double lower = frame_.lower[axis];
          const Lanes<Width> local =
              (lanes_until<Width>(points[axis].data(), first + point, end, lower) - lower) * scale_[axis] - 1.0;
          axis == 0 && integrate_x ? legendre_integrals(n[0], local, frame_.size()[0] / 2, along[0])
                                   : legendre(n[axis], local, along[axis]);
        }
        double* to = factors.data() + point;
        for (const double* set : weights) {
          const Lanes<Width> weight = lanes_until<Width>(set, first + point, end, 0);
          for (int k = 0; k < n[2]; ++k, to += step) store_lanes(to, weight * along[2][k]);
        }
        for (int j = 0; j < n[1]; ++j) {
          for (int i = 0; i < n[0]; ++i, to += step) store_lanes(to, along[1][j] * along[0][i]);
        }
      }
    });
    add_dot_products(rows, columns, length, step, factors.data(), factors.data() + rows * step, sums_.data());
  }
}

void Moments::add_brick(const Box& brick) {
  std::array<Legendre, 3> factors{};
  for (int axis = 0; axis < 3; ++axis) {
    if (extents_[axis] == 1) {
      factors[axis][0] = axis == 2 && frame_.size()[2] == 0 ? 1 : brick.size()[axis];
      continue;
    }
    const auto integrals_to = [&](double position, Legendre& integrals) {
      legendre_integrals(extents_[axis], (position - frame_.lower[axis]) * scale_[axis] - 1, frame_.size()[axis] / 2,
                         integrals.data());
    };
    Legendre before;
    integrals_to(brick.lower[axis], before);
    integrals_to(brick.upper[axis], factors[axis]);
    for (int k = 0; k < extents_[axis]; ++k) factors[axis][k] -= before[k];
  }
  const double one = 1;
  contract({1, 1, 1}, extents_, {factors[0].data(), factors[1].data(), factors[2].data()}, &one, Into::add,
           sums_.data());
}

std::vector<TensorRule> Moments::rules() const {
  std::vector<TensorRule> rules(sets_, {frame_, extents_, {}});
  for (int set = 0; set < sets_; ++set) {
    rules[set].weights.resize(count_of(extents_));
    transform(extents_, &GaussTable::by_degree, sums_.data() + set * count_of(extents_), rules[set].weights.data());
  }
  return rules;
}

Scratch legendre_coefficients(const Extents& extents, const double* values) {
  Scratch coefficients(count_of(extents));
  transform(extents, &GaussTable::by_point, values, coefficients.data());
  return coefficients;
}

}  // namespace xiga
