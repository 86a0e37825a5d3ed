#include "tools/xassemble/boundary_terms.hpp"

#include <fmt/core.h>

#include "libcommon/support/small_product.hpp"
#include "tools/xassemble/loads.hpp"
#include "tools/xassemble/nitsche_length.hpp"

namespace xiga {
namespace {

/// A list of values at the points for each component; an empty one is zero.
using Vectors = std::array<Scratch, 3>;

/// The conditions on one patch of a part.
class PatchTerms {
 public:
  PatchTerms(const Problem& problem, GlobalId part, const Held& held, double held_area, FacetIntegrals& on)
      : problem_(problem),
        part_(part),
        held_(held),
        held_area_(held_area),
        medium_(problem.medium_of(part)),
        element_(problem.element_of(part)),
        on_(on),
        points_(on.points()),
        count_(points_.size()) {
    for (int axis = 0; held.normal && axis < problem.components; ++axis) {
      normals_[axis] = Scratch(count_);
      for (std::size_t i = 0; i < count_; ++i) normals_[axis][i] = points_.area(axis)[i] / points_.weights()[i];
    }
  }

  BoundaryTerms of(int number) const {
    const Boundary& boundary = problem_.input.boundaries[number];
    BoundaryTerms terms{number};
    PointLoads loads(count_);
    if (const Held held = held_by(boundary); held.any()) {
      const double penalty =
          problem_.nitsche_penalty * medium_.stiffest / nitsche_length(problem_, part_, held_area_, points_, 0);
      terms.matrix = nitsche_matrix(held, penalty);
      add_prescribed(prescribed_values(boundary), penalty, loads);
      terms.load = on_.thermal_forces(element_, false);
      for (std::size_t i = 0; i < terms.load.size(); ++i)
        terms.load[i] *= held.normal || held.axes[i % problem_.components] ? -1 : 0;
    }
    add_applied(boundary, loads);
    if (boundary.convection) terms.matrix = add_convection(*boundary.convection, loads);
    loads.add_to(terms.load, problem_, points_.coordinates(), points_.bounds(), element_);
    return terms;
  }

 private:
  Scratch values_of(const Expression& expression) const { return values_at(expression, points_.coordinates()); }

  Scratch product(const double* a, const Scratch& b) const {
    Scratch result(count_, 0.0);
    add_products(count_, 1, a, b.data(), result.data());
    return result;
  }

  SlotMatrix nitsche_matrix(const Held& held, double penalty) const {
    const int components = problem_.components;
    const auto [mass, pairs] = on_.pairs(element_, element_);
    SlotMatrix matrix(problem_.kind, components);
    SlotMatrix traction = held.normal ? matrix : apply_law(problem_, pairs, medium_);
    for (int i = 0; i < components; ++i) {
      if (held.axes[i]) matrix.add_to_plane(i, i, penalty, mass.plane());
      if (!held.axes[i]) std::fill_n(traction.plane(i, 0), components * traction.plane_size(), 0.0);
    }
    if (held.normal) {
      traction.add(medium_.lambda, pairs);
      add_along_normal(penalty, matrix, traction);
    }
    matrix.add(-1, traction);
    matrix.add(problem_.adjoint_sign(), traction.transposed());
    return matrix;
  }

  /// The penalty on n.u, and the second term of n.t(u) = lambda div u + 2 mu n.(grad u) n.
  void add_along_normal(double penalty, SlotMatrix& matrix, SlotMatrix& traction) const {
    for (int i = 0; i < problem_.components; ++i) {
      for (int j = 0; j <= i; ++j) {
        const auto add_both = [&](SlotMatrix& sum, double factor, const SlotMatrix& term) {
          sum.add_to_plane(i, j, factor, term.plane());
          if (j != i) sum.add_to_plane(j, i, factor, term.plane());
        };
        const Scratch weights = product(points_.area(i), normals_[j]);
        add_both(matrix, penalty, on_.weighted(weights.data(), element_, no_axis));
        for (int l = 0; l < problem_.components; ++l)
          add_both(traction, 2 * medium_.mu, on_.weighted(product(weights.data(), normals_[l]).data(), element_, l));
      }
    }
  }

  Vectors prescribed_values(const Boundary& boundary) const {
    Vectors values;
    const bool has_normal = boundary.normal && !boundary.normal->is_zero();
    const Scratch along_normal = has_normal ? values_of(*boundary.normal) : Scratch();
    for (int axis = 0; axis < problem_.components; ++axis) {
      if (has_normal) values[axis] = product(along_normal.data(), normals_[axis]);
      if (boundary.value[axis].empty()) continue;
      const Expression& value = boundary.value[axis][problem_.phase_of(part_)];
      if (!value.is_zero()) values[axis] = values_of(value);
    }
    return values;
  }

  /// gamma v.g -+ t(v).g
  void add_prescribed(const Vectors& g, double penalty, PointLoads& loads) const {
    const double sign = problem_.adjoint_sign();
    for (int i = 0; i < problem_.components; ++i) {
      if (g[i].empty()) continue;
      add_products(count_, penalty, g[i].data(), points_.weights(), loads.list(no_axis, i));
      for (int l = 0; l < problem_.kind.dimension; ++l) {
        add_products(count_, sign * medium_.mu, g[i].data(), points_.area(l), loads.list(l, i));
        if (problem_.components == 1) continue;
        add_products(count_, sign * medium_.mu, g[i].data(), points_.area(l), loads.list(i, l));
        add_products(count_, sign * medium_.lambda, g[i].data(), points_.area(i), loads.list(l, l));
      }
    }
  }

  void add_applied(const Boundary& boundary, PointLoads& loads) const {
    for (int axis = 0; axis < std::ssize(boundary.load); ++axis) {
      if (held_.axes[axis] || boundary.load[axis].is_zero()) continue;
      const Scratch load = values_of(boundary.load[axis]);
      add_products(count_, 1, load.data(), points_.weights(), loads.list(no_axis, axis));
      if (!held_.normal) continue;
      const Scratch along_normal = product(load.data(), normals_[axis]);
      for (int i = 0; i < problem_.components; ++i)
        add_products(count_, -1, along_normal.data(), points_.area(i), loads.list(no_axis, i));
    }
    if (!boundary.pressure || held_.normal) return;
    const Scratch pressure = values_of(*boundary.pressure);
    for (int axis = 0; axis < problem_.components; ++axis) {
      if (!held_.axes[axis]) add_products(count_, -1, pressure.data(), points_.area(axis), loads.list(no_axis, axis));
    }
  }

  SlotMatrix add_convection(const Convection& convection, PointLoads& loads) const {
    const Scratch coefficient = values_of(convection.coefficient);
    for (std::size_t i = 0; i < count_; ++i) {
      if (coefficient[i] >= 0) continue;
      throw InputError(fmt::format("{}: it is negative at {}", convection.coefficient.key(),
                                   to_text(points_.position(i), problem_.kind.dimension)));
    }
    const Scratch weights = product(points_.weights(), coefficient);
    add_products(count_, 1, weights.data(), values_of(convection.ambient).data(), loads.list(no_axis, 0));
    return on_.weighted(weights.data(), element_, no_axis);
  }

  const Problem& problem_;
  GlobalId part_;
  Held held_;
  double held_area_;
  const Medium& medium_;
  Box element_;
  FacetIntegrals& on_;
  const SurfaceColumns& points_;
  std::size_t count_;
  Vectors normals_;  ///< only if that direction is held
};

}  // namespace

std::vector<BoundaryTerms> boundary_terms(const Problem& problem, GlobalId part, FacetIntegrals& on) {
  const std::vector<BoundaryPatch> patches = boundary_patches_of(problem, part);
  double held_area = 0;
  for (const BoundaryPatch& patch : patches) held_area += patch.held.any() ? patch.area : 0;
  std::vector<BoundaryTerms> terms;
  for (const BoundaryPatch& patch : patches) {
    on.move_to(patch.facets);
    if (on.points().size() == 0) continue;
    const PatchTerms on_patch(problem, part, patch.held, held_area, on);
    for (const int boundary : patch.boundaries) terms.push_back(on_patch.of(boundary));
  }
  return terms;
}

}  // namespace xiga
