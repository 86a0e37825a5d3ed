#pragma once

#include <span>
#include <vector>

#include "libcommon/quadrature/shape_points.hpp"
#include "libcommon/quadrature/surface_columns.hpp"
#include "libcommon/spline/polynomials.hpp"
#include "libcommon/spline/tensor.hpp"

namespace xiga {

/// Weights on the (degree + 1)^d Gauss points of a box that integrate, over a cut solid or a facet, every polynomial
/// of that degree along each axis. They are the moments in another basis. The points may lie outside the material, so
/// the rule is for polynomials alone; in return it has the tensor form that sum factorisation needs.
struct TensorRule {
  Box frame;
  Extents extents{1, 1, 1};  ///< one point along an axis on which the frame is flat
  std::vector<double> weights;

  double coordinate(int axis, int point) const;

  /// The derivatives of order `derivative` of a cell's 1D basis (columns) at the points (rows). Beyond the dimension,
  /// the 1 x 1 identity.
  AxisMatrix tabulate(const Polynomials& basis, const Box& cell, int axis, int derivative) const;

  /// All three axes, with the first derivative along `derivative_axis` if that is not negative.
  Kronecker tabulate(const Polynomials& basis, const Box& cell, int derivative_axis = -1) const;
};

/// For the union of some solids. The moments come from their boundaries, by the divergence theorem.
template <int Dim>
TensorRule volume_rule(std::span<const Shapes> solids, int degree);

/// The plain Gauss rule of a box.
template <int Dim>
TensorRule volume_rule(const Box& box, int degree);

/// For each list of `weights`, which has one for each point, a rule on `frame` that sums polynomials as they do.
std::vector<TensorRule> fitted_rules(const Coordinates& points, const Box& frame,
                                     std::span<const double* const> weights, int degree);

}  // namespace xiga
