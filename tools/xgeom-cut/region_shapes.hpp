#pragma once

#include "tools/xgeom-cut/curved_overlay.hpp"
#include "tools/xgeom-cut/tessellation.hpp"

namespace xiga {

/// The regions and faces of a complex as lists of shapes.
template <int Dim>
class RegionShapes {
 public:
  RegionShapes(const Complex& complex, int order, std::vector<Point>& points)
      : complex_(complex), points_(points), simplices_(complex, order, points) {}

  /// Cones from one of its corners to all its faces. `is_inner` tells for each face whether one phase lies on both
  /// sides.
  std::vector<ShapeWord> solid(int region, const std::vector<bool>& is_inner);

  /// Facing along its carrier's gradient, or against it if `turned`.
  std::vector<ShapeWord> facet(int face, bool turned);

  Outline outline(int face) const;

  bool is_flat(int face);

  Rim rim(int face);

  /// In 2D, without those of the prism's upper lid.
  std::vector<Point> corners(int face) const;

 private:
  double hidden_from(const Point& apex, int region);

  const Complex& complex_;
  std::vector<Point>& points_;
  Tessellation<Dim> simplices_;
};

}  // namespace xiga
