#include "formats/exodus/shape_view.hpp"

#include "libcommon/geometry/flat_parts.hpp"

namespace xiga {

void add_solid(ViewBuilder& builder, int dimension, int block, const Shapes& solid,
               const std::vector<double>& cell_values) {
  solid.for_each([&](const Shape& shape) {
    if (shape.kind == ShapeKind::brick) return builder.add_box(block, shape.box(), cell_values);
    const Point& apex = shape.last_node();
    for (const FlatSimplex& base : flat_parts(dimension, shape, shape.order)) {
      const Point outward = outward_of(dimension, base);
      // Cones that are flat show nothing, and those that only cancel others cannot be shown.
      if (dot(base[0] - apex, outward) <= 1e-12 * norm(base[0] - apex) * norm(outward)) continue;
      builder.add_simplex(block, {apex, base[0], base[1], base[2]}, cell_values);
    }
  });
}

void add_facet(ViewBuilder& builder, int dimension, int block, const Shapes& facet,
               const std::vector<double>& cell_values) {
  facet.for_each([&](const Shape& shape) {
    for (const FlatSimplex& part : flat_parts(dimension, shape, shape.order))
      builder.add_facet(block, part, cell_values);
  });
}

}  // namespace xiga
