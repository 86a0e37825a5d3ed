#pragma once

#include <vector>

#include "libcommon/geometry/shape.hpp"

namespace xiga {

/// A triangle, or in 2D a segment in its first two corners.
using FlatSimplex = std::array<Point, 3>;

/// Its normal, of no set length.
Point outward_of(int dimension, const FlatSimplex& part);

/// A facet or the base of a cone as flat simplices that face the same way. A simplex has each edge in `divisions`
/// parts.
std::vector<FlatSimplex> flat_parts(int dimension, const Shape& shape, int divisions);

}  // namespace xiga
