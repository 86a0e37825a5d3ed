#pragma once

#include "libcommon/geometry/scene.hpp"
#include "tools/xgeom-cut/polygon.hpp"

// Which geometries have their surface on a facet. All results are sorted.

namespace xiga {

/// Those that one of two places in a box is inside and the other is not, and images whose label differs.
std::vector<int> geometries_between(const Scene& scene, const Locale& locale, const Place& place, const Place& other);

/// For a polygon on a box's wall, with `place` behind it. `beyond` is null at a face of the case's box.
std::vector<int> geometries_along(const Scene& scene, const Locale& locale, const Polygon& corners,
                                  const Point& outward, Place place, const Place* beyond);

/// One side of a facet on a periodic seam, with a point of the facet on that side's face of the box.
struct SeamSide {
  const Locale& locale;
  Place place;
  Point point;
  Point outward;
};

/// Those that hold one side and not the other, and images whose label differs: the repeated geometry ends there.
std::vector<int> geometries_across(const Scene& scene, std::array<SeamSide, 2> sides);

}  // namespace xiga
