#include "libcommon/quadrature/simplex_rule.hpp"

#include "libcommon/model/geometry_input.hpp"
#include "libcommon/quadrature/gauss.hpp"
#include "libcommon/support/dimension.hpp"
#include "libcommon/support/lanes.hpp"

namespace xiga {
namespace {

/// The product of (order * t - k) / (k + 1) over k below `count`, and its derivative.
std::array<double, 2> lattice_factor(int order, int count, double t) {
  double value = 1;
  double slope = 0;
  for (int k = 0; k < count; ++k) {
    slope = (slope * (order * t - k) + value * order) / (k + 1);
    value *= (order * t - k) / (k + 1);
  }
  return {value, slope};
}

/// A segment is cheap enough to integrate exactly. On a gently curved triangle the terms that curvature adds fall fast.
int points_per_direction(int dimension, int order, int total_degree) {
  const int exact = gauss_count(total_degree * order + (dimension - 1) * (order - 1));
  return std::min(exact, dimension == 2 ? most_gauss_points : std::max(gauss_count(total_degree) + 1, order + 1));
}

SimplexRule make_rule(int dimension, int order, int count) {
  const LineRule& along = gauss_rule(count);
  const LineRule across = dimension == 3 ? gauss_rule(count, 1) : LineRule{{1}, {1}};
  const Extents extents{count, dimension == 3 ? count : 1, 1};
  const int step = in_whole_vectors(count_of(extents));
  SimplexRule rule{count_of(extents), step, std::vector<double>(step), {}};
  for_each_place(extents, [&](int point, const auto& at) {
    const double width = across.points[at[1]];
    const auto basis = simplex_basis(dimension, order, along.points[at[0]] * width, 1 - width);
    rule.basis.resize(3 * basis.size() * step);
    for (std::size_t list = 0; list < 3 * basis.size(); ++list)
      rule.basis[list * step + point] = basis[list / 3][list % 3];
    rule.weights[point] = along.weights[at[0]] * across.weights[at[1]];
  });
  return rule;
}

}  // namespace

const SimplexRule& simplex_rule(int dimension, int order, int total_degree) {
  static std::array<std::array<std::array<SimplexRule, most_gauss_points + 1>, highest_cut_order + 1>, 2> rules;
  const int count = points_per_direction(dimension, order, total_degree);
  SimplexRule& rule = rules.at(dimension - 2).at(order).at(count);
  if (rule.size == 0) rule = make_rule(dimension, order, count);
  return rule;
}

std::vector<Point> simplex_basis(int dimension, int order, double u, double v) {
  std::vector<Point> basis;
  for (int j = 0; j <= (dimension == 3 ? order : 0); ++j) {
    for (int i = 0; i + j <= order; ++i) {
      const auto [a, da] = lattice_factor(order, i, u);
      const auto [b, db] = lattice_factor(order, j, v);
      const auto [c, dc] = lattice_factor(order, order - i - j, 1 - u - v);
      basis.push_back({a * b * c, (da * c - a * dc) * b, (db * c - b * dc) * a});
    }
  }
  return basis;
}

}  // namespace xiga
