#include "libcommon/geometry/flat_parts.hpp"

#include "libcommon/quadrature/shape_points.hpp"

namespace xiga {
namespace {

Point lattice_point(int dimension, const Shape& shape, int divisions, int i, int j) {
  if (divisions == shape.order) return shape.node(triangle_node(divisions, i, j));
  const auto basis = simplex_basis(dimension, shape.order, 1.0 * i / divisions, 1.0 * j / divisions);
  Point point = shape.node(0);
  for (int node = 1; node < shape.own_node_count(); ++node)
    point += basis[node][0] * (shape.node(node) - shape.node(0));
  return point;
}

std::vector<FlatSimplex> parts_of_rectangle(int dimension, const Box& box, const Point& outward) {
  const int along = box.size()[0] == 0 ? 2 : 1;
  std::vector<FlatSimplex> parts{{box.lower, box.upper, {}}};
  if (dimension == 3)
    parts = {{box.lower, box.corner(along), box.upper}, {box.lower, box.upper, box.corner(7 - along)}};
  for (FlatSimplex& part : parts) {
    if (dot(outward_of(dimension, part), outward) < 0) std::swap(part[0], part[1]);
  }
  return parts;
}

}  // namespace

Point outward_of(int dimension, const FlatSimplex& part) {
  return cross(part[1] - part[0], dimension == 3 ? part[2] - part[0] : unit_vector(2));
}

std::vector<FlatSimplex> flat_parts(int dimension, const Shape& shape, int divisions) {
  if (shape.kind == ShapeKind::rectangle) return parts_of_rectangle(dimension, shape.box(), shape.last_node());
  std::vector<Point> lattice;
  for (int j = 0; j <= (dimension == 3 ? divisions : 0); ++j) {
    for (int i = 0; i + j <= divisions; ++i) lattice.push_back(lattice_point(dimension, shape, divisions, i, j));
  }
  const auto at = [&](int i, int j) { return lattice[triangle_node(divisions, i, j)]; };
  std::vector<FlatSimplex> parts;
  for (int j = 0; j < (dimension == 3 ? divisions : 1); ++j) {
    for (int i = 0; i + j < divisions; ++i) {
      parts.push_back({at(i, j), at(i + 1, j), dimension == 3 ? at(i, j + 1) : Point{}});
      if (dimension == 3 && i + j + 1 < divisions) parts.push_back({at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return parts;
}

}  // namespace xiga
