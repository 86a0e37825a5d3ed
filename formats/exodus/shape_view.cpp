#include "formats/exodus/shape_view.hpp"

#include "libcommon/geometry/flat_parts.hpp"

namespace xiga {

void add_solid(ViewBuilder& builder, int dimension, int block, const Shapes& solid,
               const std::vector<double>& cell_values) {
  solid.for_each([&](const Shape& shape) {
    if (shape.kind == ShapeKind::brick) return builder.add_box(block, shape.box(), cell_values);
    const Point& apex = shape.last_node();
    for (const FlatSimplex& base : flat_parts(dimension, shape, shape.order)) {
      const Point outward = cross(base[1] - base[0], dimension == 3 ? base[2] - base[0] : unit_vector(2));
      // Cones that are flat show nothing, and those that only cancel others cannot be shown.
      if (dot(base[0] - apex, outward) <= 1e-12 * norm(base[0] - apex) * norm(outward)) continue;
      builder.add_simplex(block, {apex, base[0], base[1], base[2]}, cell_values);
    }
  });
}

void add_facet(ViewBuilder& builder, int dimension, int block, const Shapes& facet,
               const std::vector<double>& cell_values) {
  const auto add = [&](const FlatSimplex& corners) { builder.add_facet(block, corners, cell_values); };
  facet.for_each([&](const Shape& shape) {
    if (shape.kind == ShapeKind::simplex) {
      std::ranges::for_each(flat_parts(dimension, shape, shape.order), add);
      return;
    }
    const Box box = shape.box();
    if (dimension == 2) return add({box.lower, box.upper, {}});
    const int along = box.size()[0] == 0 ? 2 : 1;
    add({box.lower, box.corner(along), box.upper});
    add({box.lower, box.upper, box.corner(7 - along)});
  });
}

}  // namespace xiga
