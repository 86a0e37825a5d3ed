#pragma once

#include "libcommon/quadrature/tensor_rule.hpp"
#include "libcommon/support/scratch.hpp"

namespace xiga {

/// Sums products of Legendre polynomials in a frame, for several sets of weights at once.
class Moments {
 public:
  Moments(const Box& frame, int degree, int sets);

  /// Each set has a weight for each point.
  void add(const Coordinates& points, std::span<const double* const> weights);

  /// A solid, by the divergence theorem: from points on its boundary, with the x component of normal times weight.
  void add_from_boundary(const Coordinates& points, const double* area_x);
  void add_brick(const Box& brick);

  std::vector<TensorRule> rules() const;

 private:
  void add(const Coordinates& points, std::span<const double* const> weights, bool integrate_x);

  Box frame_;
  Extents extents_{1, 1, 1};
  Point scale_{};  ///< to the interval from -1 to 1
  int sets_;
  Scratch sums_;
};

/// The Legendre coefficients of the polynomial that takes `values` at the Gauss points of a box.
Scratch legendre_coefficients(const Extents& extents, const double* values);

}  // namespace xiga
