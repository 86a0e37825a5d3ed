#pragma once

#include "libcommon/model/cut.hpp"
#include "libcommon/model/physics_input.hpp"

// Where boundary conditions apply, and what they hold.

namespace xiga {

/// The directions in which boundary conditions prescribe the field.
struct Held {
  std::array<bool, 3> axes{};
  bool normal = false;

  bool any() const { return normal || axes[0] || axes[1] || axes[2]; }

  void include(const Held& other) {
    normal = normal || other.normal;
    for (int axis = 0; axis < 3; ++axis) axes[axis] = axes[axis] || other.axes[axis];
  }

  /// The part of `vector` in those directions, at a place with the normal `n`.
  Point project(const Point& vector, const Point& n) const {
    return normal ? dot(vector, n) * n
                  : Point{axes[0] ? vector[0] : 0, axes[1] ? vector[1] : 0, axes[2] ? vector[2] : 0};
  }
};

inline Held held_by(const Boundary& boundary) {
  return {{!boundary.value[0].empty(), !boundary.value[1].empty(), !boundary.value[2].empty()},
          boundary.normal.has_value()};
}

/// For a facet on the boundary of `material`.
inline bool selects(const BoundarySelection& where, const Facet& facet, int material, const CutHeader& cut) {
  if (where.material.value_or(material) != material) return false;
  for (const auto& zone : {where.zone, where.patch}) {
    if (zone && (facet.zones >> *zone & 1) == 0) return false;
  }
  const std::vector<int>& here = cut.geometry_sets[facet.geometries];
  return where.all || std::ranges::count(where.box_faces, facet.box_face) > 0 ||
         std::ranges::find_first_of(here, where.geometries) != here.end();
}

}  // namespace xiga
