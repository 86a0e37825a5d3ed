#pragma once

#include <optional>

#include "libcommon/model/cut.hpp"
#include "libcommon/quadrature/tensor_rule.hpp"

namespace xiga {

/// Points and weights for one piece, in tensor form where the integrand allows it.
struct SolidQuadrature {
  VolumePoints points;
  std::optional<TensorRule> tensor;  ///< the same points, if they have that form

  const TensorRule* tensor_or_null() const { return tensor ? &*tensor : nullptr; }
};

SolidQuadrature quadrature_of(TensorRule rule);

/// For an integrand of `degree` along each axis, or if it is no polynomial, one that such a polynomial approximates.
/// Only then are all points within the piece.
template <int Dim>
SolidQuadrature quadrature_of(const Solid& solid, int degree, bool is_polynomial);

/// Calls `visit(quadrature)` for an integrand that is no polynomial, a few shapes at a time. The points of a piece from
/// an image may number millions, and these stay in the cache.
template <int Dim, class Visit>
void for_each_quadrature_within(const Solid& solid, int degree, Visit visit) {
  constexpr std::size_t most_words = 100;
  if (solid.is_whole()) return visit(quadrature_of<Dim>(solid, degree, false));
  const ShapeWord* first = solid.words.data();
  solid.shapes().for_each([&](const Shape& shape) {
    const std::span<const ShapeWord> words(first, shape.nodes.data() + shape.nodes.size());
    if (words.size() < most_words && &words.back() != &solid.words.back()) return;
    visit(quadrature_of<Dim>(Solid{words, solid.points}, degree, false));
    first += words.size();
  });
}

}  // namespace xiga
