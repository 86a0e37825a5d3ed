#include "tools/xassemble/volume_terms.hpp"

#include <utility>

#include "libcommon/expression/smoothness.hpp"
#include "libcommon/quadrature/moments.hpp"
#include "libcommon/support/small_product.hpp"

namespace xiga {
namespace {

/// Nothing if one of them is no polynomial.
std::optional<int> highest_degree_of(const Components& expressions) {
  int highest = 0;
  for (const Expression& expression : expressions) {
    const auto degree = expression.polynomial_degree();
    if (!degree) return std::nullopt;
    highest = std::max(highest, *degree);
  }
  return highest;
}

/// A quadrature's positions, with a list for each axis.
class Columns {
 public:
  explicit Columns(const std::vector<Point>& positions) : count_(positions.size()), numbers_(3 * count_) {
    for (std::size_t i = 0; i < count_; ++i) {
      for (int axis = 0; axis < 3; ++axis) numbers_[axis * count_ + i] = positions[i][axis];
    }
  }

  Coordinates coordinates() const {
    const std::span all(numbers_.data(), numbers_.size());
    return {all.first(count_), all.subspan(count_, count_), all.last(count_)};
  }

 private:
  std::size_t count_;
  Scratch numbers_;
};

void add_at_points(const Problem& problem, GlobalId part, const SolidQuadrature& quadrature, const PointLoads& loads,
                   SlotVector& load) {
  const Box element = problem.element_of(part);
  if (quadrature.tensor) return loads.add_to(load, problem, {problem, *quadrature.tensor, element});
  Box frame;
  for (const Point& position : quadrature.points.positions) frame.include(position);
  loads.add_to(load, problem, Columns(quadrature.points.positions).coordinates(), frame, element);
}

/// Whether an expression is as good as a polynomial in all of a rule's frame, which reaches beyond the material: it
/// has no jump or pole there, and its two highest Legendre coefficients along each axis are negligible.
bool is_resolved(const Expression& expression, const TensorRule& rule, const Scratch& values) {
  constexpr double negligible = 1e-5;
  for (const Interval& slope : expression.enclose(rule.frame).gradient) {
    if (!std::isfinite(slope.upper - slope.lower)) return false;
  }
  const Scratch coefficients = legendre_coefficients(rule.extents, values.data());
  const int tail_begins = std::ranges::max(rule.extents) - 2;
  std::array<double, 2> largest{};
  for_each_place(rule.extents, [&](int flat, const auto& degrees) {
    double& which = largest[std::ranges::max(degrees) >= tail_begins ? 1 : 0];
    which = std::max(which, std::abs(coefficients[flat]));
  });
  return largest[1] < negligible * largest[0];
}

}  // namespace

template <int Dim>
SlotMatrix VolumeTerms<Dim>::gradient_pairs(const TensorRule& rule, const Box& element) const {
  const SplineTables splines(problem_, rule, element);
  const PairTables tables(splines, splines);
  SlotMatrix pairs(problem_.kind, problem_.components);
  for_each_place({Dim, Dim, 1}, [&](int, const auto& at) {
    if (double* plane = pairs.plane_for_axes(at[0], at[1])) tables.add_sums(rule.weights.data(), at[0], at[1], plane);
  });
  return pairs;
}

template <int Dim>
const SlotMatrix& VolumeTerms<Dim>::whole_stiffness(int level, int phase) {
  return whole_matrices_.get(std::int64_t{phase} << 8 | level, [&] {
    if (!whole_pairs_.contains(level)) {
      const Box element{{}, problem_.element_sizes[level]};
      whole_pairs_[level] = gradient_pairs(volume_rule<Dim>(element, 2 * problem_.kind.degree), element);
    }
    return apply_law(problem_, whole_pairs_[level], problem_.media[phase]);
  });
}

template <int Dim>
const TensorRule& VolumeTerms<Dim>::rule_of(GlobalId part) {
  if (std::exchange(ruled_part_, part) == part) return rule_;
  if (problem_.basis.is_whole(part))
    return rule_ = volume_rule<Dim>(problem_.element_of(part), 2 * problem_.kind.degree);
  std::vector<Solid> solids;
  for (const GlobalId piece : problem_.basis.pieces_of(part)) solids.push_back(problem_.cut.solid_of(piece));
  std::vector<Shapes> shapes;
  shapes.reserve(solids.size());
  for (const Solid& solid : solids) shapes.push_back(solid.shapes());
  return rule_ = volume_rule<Dim>(shapes, 2 * problem_.kind.degree);
}

template <int Dim>
SlotMatrix VolumeTerms<Dim>::stiffness(GlobalId part) {
  if (problem_.basis.is_whole(part))
    return whole_stiffness(problem_.basis.part_element[part].level, problem_.phase_of(part));
  return apply_law(problem_, gradient_pairs(rule_of(part), problem_.element_of(part)), problem_.medium_of(part));
}

template <int Dim>
SlotVector VolumeTerms<Dim>::value_moments(GlobalId part) {
  const TensorRule& rule = rule_of(part);
  SlotVector moments(problem_.kind.slot_count());
  SplineTables(problem_, rule, problem_.element_of(part)).add_sums(rule.weights.data(), no_axis, moments.data(), 1);
  return moments;
}

template <int Dim>
SlotVector VolumeTerms<Dim>::gradient_moments(GlobalId part) {
  const TensorRule& rule = rule_of(part);
  const SplineTables tables(problem_, rule, problem_.element_of(part));
  SlotVector moments(count_of({problem_.kind.slot_count(), Dim, 1}));
  for (int axis = 0; axis < Dim; ++axis) tables.add_sums(rule.weights.data(), axis, &moments[axis], Dim);
  return moments;
}

template <int Dim>
SolidQuadrature VolumeTerms<Dim>::quadrature_for(GlobalId piece, std::optional<int> data_degree) const {
  const int p = problem_.kind.degree;
  return quadrature_of<Dim>(problem_.cut.solid_of(piece), p + data_degree.value_or(p + 2), data_degree.has_value());
}

/// The matrix's rule has far fewer points than one within a cut part. False if it does not serve.
template <int Dim>
bool VolumeTerms<Dim>::add_source_by_moments(GlobalId part, SlotVector& load) {
  const int phase = problem_.phase_of(part);
  const Components& source = problem_.input.sources[phase];
  if (!source_is_piecewise_.contains(phase)) source_is_piecewise_[phase] = std::ranges::any_of(source, is_piecewise);
  if (source_is_piecewise_[phase]) return false;
  const SolidQuadrature quadrature = quadrature_of(rule_of(part));
  const Columns columns(quadrature.points.positions);
  PointLoads loads(quadrature.points.size());
  Scratch values(quadrature.points.size());
  for (int i = 0; i < problem_.components; ++i) {
    if (source[i].is_zero()) continue;
    const auto degree = source[i].polynomial_degree();
    if (degree > problem_.kind.degree || !source[i].try_sample(columns.coordinates(), values.data())) return false;
    if (!degree && !is_resolved(source[i], rule_, values)) return false;
    add_products(values.size(), 1, values.data(), rule_.weights.data(), loads.list(no_axis, i));
  }
  add_at_points(problem_, part, quadrature, loads, load);
  return true;
}

template <int Dim>
void VolumeTerms<Dim>::add_source(GlobalId part, SlotVector& load) {
  if (!problem_.basis.is_whole(part) && add_source_by_moments(part, load)) return;
  const Components& source = problem_.input.sources[problem_.phase_of(part)];
  for (const GlobalId piece : problem_.basis.pieces_of(part)) {
    const SolidQuadrature quadrature = quadrature_for(piece, highest_degree_of(source));
    const std::vector<double>& weights = quadrature.points.weights;
    const Columns columns(quadrature.points.positions);
    PointLoads loads(weights.size());
    for (int i = 0; i < problem_.components; ++i) {
      if (source[i].is_zero()) continue;
      const Scratch values = values_at(source[i], columns.coordinates());
      add_products(weights.size(), 1, values.data(), weights.data(), loads.list(no_axis, i));
    }
    add_at_points(problem_, part, quadrature, loads, load);
  }
}

/// The thermal stress -beta (T - T0) I meets the divergence of the test function.
template <int Dim>
void VolumeTerms<Dim>::add_thermal_strain(GlobalId part, SlotVector& load) {
  const auto pieces = problem_.basis.pieces_of(part);
  const bool matrix_rule_serves = pieces.size() == 1 && !problem_.basis.is_whole(part) &&
                                  problem_.rise_degree.value_or(highest_degree + 1) <= problem_.kind.degree;
  for (const GlobalId piece : pieces) {
    const SolidQuadrature quadrature =
        matrix_rule_serves ? quadrature_of(rule_of(part)) : quadrature_for(piece, problem_.rise_degree);
    const auto rise = problem_.rise.at(piece, quadrature.points.positions, quadrature.tensor_or_null());
    PointLoads loads(rise.size());
    for (int axis = 0; axis < Dim; ++axis) {
      add_products(rise.size(), problem_.medium_of(part).beta, rise.data(), quadrature.points.weights.data(),
                   loads.list(axis, axis));
    }
    add_at_points(problem_, part, quadrature, loads, load);
  }
}

template <int Dim>
void VolumeTerms<Dim>::add_loads_of(GlobalId part, SlotVector& load) {
  const int phase = problem_.phase_of(part);
  if (!std::ranges::all_of(problem_.input.sources[phase], &Expression::is_zero)) add_source(part, load);
  if (problem_.is_strained(phase)) add_thermal_strain(part, load);
}

template class VolumeTerms<2>;
template class VolumeTerms<3>;

}  // namespace xiga
