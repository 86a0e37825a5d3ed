#pragma once

#include <span>

#include "tools/xgeom-cut/polygon.hpp"

namespace xiga {

/// The evenly spaced nodes of a polynomial curve; two if it is straight.
using Curve = std::vector<Point>;

/// Coordinates that all nodes share stay exact.
Point point_on(std::span<const Point> curve, double t);

/// The curves around a region of a plane across one axis, anticlockwise about that axis.
using Rim = std::vector<Curve>;

/// What lies between two curves and two parallel lines, within one region of each of two layers.
struct Strip {
  std::array<int, 2> regions;
  std::array<Curve, 2> sides;  ///< anticlockwise

  Polygon corners() const { return {sides[0].front(), sides[0].back(), sides[1].front(), sides[1].back()}; }

  /// The nodes of the Lagrange triangle between one side and the start of the other. The two make up the strip.
  std::vector<Point> triangle(int side) const;
};

/// Lays two partitions of a plane over each other, whose regions may be curved and need not be convex. Strips are
/// bounded by stretches of the rims themselves, so those of one region add up to it exactly, even if a crossing of two
/// rims is missed. Those that are thinner than `least_width` are left out.
std::vector<Strip> overlay_rims(const std::array<std::vector<Rim>, 2>& layers, int axis, double least_width);

}  // namespace xiga
