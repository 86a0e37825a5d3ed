#pragma once

#include <vector>

#include "libcommon/geometry/shape.hpp"

namespace xiga {

/// A triangle, or in 2D a segment in its first two corners.
using FlatSimplex = std::array<Point, 3>;

/// A simplex or the base of a cone as flat ones that face the same way, with each edge in `divisions` parts.
std::vector<FlatSimplex> flat_parts(int dimension, const Shape& shape, int divisions);

}  // namespace xiga
