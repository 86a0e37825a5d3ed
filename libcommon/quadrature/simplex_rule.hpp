#pragma once

#include <vector>

#include "libcommon/support/point.hpp"

namespace xiga {

/// Gauss points on a segment, or on a square that is collapsed to a triangle, with the Lagrange polynomials of one
/// order there.
struct SimplexRule {
  int size = 0;
  int step = 0;  ///< the size in whole vectors, which is the length of each list below
  std::vector<double> weights;
  std::vector<double> basis;  ///< for each node: its polynomial at the points, and then its two derivatives

  const double* of(int node, int derivative) const { return &basis[(3 * node + derivative) * step]; }
};

/// For an integrand of `total_degree` in space. It is exact on a flat simplex and on any segment.
const SimplexRule& simplex_rule(int dimension, int order, int total_degree);

/// The Lagrange polynomials of a triangle, or with `v` = 0 of a segment, each with its two derivatives.
std::vector<Point> simplex_basis(int dimension, int order, double u, double v);

}  // namespace xiga
