#pragma once

#include "libcommon/model/cut.hpp"
#include "libcommon/quadrature/shape_points.hpp"
#include "libcommon/support/dimension.hpp"

namespace xiga {

/// The integrals of n and of x n over a surface. If it is closed they are zero, and its volume times the identity.
struct Enclosed {
  Point normals{};
  std::array<Point, 3> moments{};

  void add(int dimension, const Shape& shape, double sign) {
    if (shape.kind == ShapeKind::inner_cone) return;
    if (shape.kind == ShapeKind::brick) {
      for (int axis = 0; axis < dimension; ++axis) moments[axis][axis] += shape.box().measure(dimension);
      return;
    }
    SurfacePoints points;
    with_dimension(dimension, [&]<int Dim>() { add_surface_points<Dim>(shape, 4, points); });
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point area = sign * points.weights[i] * points.normals[i];
      normals += area;
      for (int axis = 0; axis < dimension; ++axis) moments[axis] += points.positions[i][axis] * area;
    }
  }

  double misfit(int dimension, double volume) const {
    double sum = norm(normals);
    for (int axis = 0; axis < dimension; ++axis) sum += norm(moments[axis] - volume * unit_vector(axis));
    return sum;
  }
};

template <class Visit>
void for_each_facet(const Cut& cut, Visit visit) {
  for (const GlobalId piece : IdRange{0, cut.piece_count()}) {
    for (const GlobalId facet : row_of(cut.piece_to_facets, piece)) visit(piece, facet);
  }
}

/// For each phase.
inline std::vector<Enclosed> enclosed_by_facets(const Cut& cut) {
  std::vector<Enclosed> phases(cut.header.phase_volumes.size());
  for_each_facet(cut, [&](GlobalId piece, GlobalId facet) {
    const GlobalId outside = cut.facets[facet].outside;
    cut.shapes_of_facet(piece, facet).for_each([&](const Shape& shape) {
      phases[cut.piece_phase[piece]].add(cut.header.grid.dimension, shape, 1);
      if (outside != no_id) phases[cut.piece_phase[outside]].add(cut.header.grid.dimension, shape, -1);
    });
  });
  return phases;
}

}  // namespace xiga
