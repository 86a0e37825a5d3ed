#include "tools/xassemble/facet_integrals.hpp"

#include "libcommon/quadrature/solid_quadrature.hpp"
#include "libcommon/support/small_product.hpp"
#include "tools/xassemble/loads.hpp"

namespace xiga {

void FacetIntegrals::move_to(std::span<const PieceFacet> facets) {
  facets_ = facets;
  points_.clear();
  ends_.clear();
  rules_.clear();
  const int degree = problem_.surface_degree;
  for (const auto& [piece, facet] : facets) {
    problem_.cut.shapes_of_facet(piece, facet).for_each([&](const Shape& shape) {
      with_dimension(problem_.kind.dimension, [&]<int Dim>() { points_.add<Dim>(shape, degree); });
    });
    ends_.push_back(points_.size());
  }
}

const std::vector<TensorRule>& FacetIntegrals::rules() {
  if (!rules_.empty()) return rules_;
  const int dimension = problem_.kind.dimension;
  std::array weights{points_.area(0), points_.area(1), points_.area(2), points_.weights()};
  weights[dimension] = points_.weights();
  return rules_ = fitted_rules(points_.coordinates(), points_.bounds(), std::span(weights).first(dimension + 1),
                               2 * problem_.kind.degree);
}

FacetIntegrals::Pairs FacetIntegrals::pairs(const Box& test, const Box& trial) {
  const TensorRule& plain = rules().back();
  const PairTables tables({problem_, plain, test}, {problem_, plain, trial});
  Pairs result{{problem_.kind, 1}, {problem_.kind, problem_.components}};
  tables.add_sums(plain.weights.data(), no_axis, no_axis, result.mass.plane());
  for_each_place({problem_.kind.dimension, problem_.kind.dimension, 1}, [&](int, const auto& at) {
    if (double* plane = result.with_normal.plane_for_axes(at[0], at[1]))
      tables.add_sums(rules_[at[0]].weights.data(), no_axis, at[1], plane);
  });
  return result;
}

SlotMatrix FacetIntegrals::weighted(const double* weights, const Box& element, int trial_axis) const {
  const auto rules = fitted_rules(points_.coordinates(), points_.bounds(), {&weights, 1}, 2 * problem_.kind.degree);
  const SplineTables splines(problem_, rules.front(), element);
  SlotMatrix matrix(problem_.kind, 1);
  PairTables(splines, splines).add_sums(rules.front().weights.data(), no_axis, trial_axis, matrix.plane());
  return matrix;
}

SlotVector FacetIntegrals::normal_moments(const Box& element) {
  const int dimension = problem_.kind.dimension;
  const SplineTables tables(problem_, rules().back(), element);
  SlotVector moments(count_of({problem_.kind.slot_count(), dimension, 1}));
  for (int axis = 0; axis < dimension; ++axis)
    tables.add_sums(rules_[axis].weights.data(), no_axis, &moments[axis], dimension);
  return moments;
}

SlotVector FacetIntegrals::thermal_forces(const Box& element, bool beyond) {
  const GlobalId piece = piece_at(facets_.front(), beyond);
  const int phase = problem_.cut.piece_phase[piece];
  SlotVector forces;
  if (!problem_.is_strained(phase)) return forces;
  const Point shift =
      beyond ? length_of(problem_.grid, periods_across(problem_.seam_of(facets_.front().facet))) : Point{};
  const bool is_one_polynomial =
      problem_.rise_degree.value_or(highest_degree + 1) <= problem_.kind.degree &&
      std::ranges::all_of(facets_, [&](const PieceFacet& facet) { return piece_at(facet, beyond) == piece; });
  if (!is_one_polynomial) return thermal_forces_by_points(element, beyond, shift);

  TensorRule there = rules().back();
  there.frame = {there.frame.lower - shift, there.frame.upper - shift};
  const SolidQuadrature quadrature = quadrature_of(std::move(there));
  const auto rise = problem_.rise.at(piece, quadrature.points.positions, quadrature.tensor_or_null());
  PointLoads loads(rise.size());
  for (int axis = 0; axis < problem_.components; ++axis) {
    add_products(rise.size(), problem_.media[phase].beta, rise.data(), rules_[axis].weights.data(),
                 loads.list(no_axis, axis));
  }
  loads.add_to(forces, problem_, {problem_, rules_.back(), element});
  return forces;
}

SlotVector FacetIntegrals::thermal_forces_by_points(const Box& element, bool beyond, const Point& shift) const {
  PointLoads loads(points_.size());
  std::vector<Point> positions;
  std::size_t first = 0;
  for (std::size_t i = 0; i < facets_.size(); first = ends_[i++]) {
    const GlobalId piece = piece_at(facets_[i], beyond);
    positions.clear();
    for (std::size_t point = first; point < ends_[i]; ++point) positions.push_back(points_.position(point) - shift);
    const auto rise = problem_.rise.at(piece, positions);
    for (int axis = 0; axis < problem_.components; ++axis) {
      add_products(rise.size(), problem_.media[problem_.cut.piece_phase[piece]].beta, rise.data(),
                   points_.area(axis) + first, loads.list(no_axis, axis) + first);
    }
  }
  SlotVector forces;
  loads.add_to(forces, problem_, points_.coordinates(), points_.bounds(), element);
  return forces;
}

}  // namespace xiga
