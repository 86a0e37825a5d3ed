#include "libcommon/field/stress.hpp"
#include "libcommon/quadrature/solid_quadrature.hpp"
#include "tools/xerror/residuals.hpp"

namespace xiga {
namespace {

/// On a uniform mesh the error of a spline of degree p is, along each axis, the Bernoulli polynomial of degree p + 1.
/// This is the squared norm of its first derivative over that of its second. At degree 1 the kinks carry the error,
/// and the term only guards against sources that they do not show.
constexpr std::array<double, highest_degree> volume_constant{1.0 / 60, 1.0 / 60, 1.0 / 42, 1.0 / 40};

/// The divergence of the flux, or of the stress without its thermal part.
PieceField divergence_of(const PieceField& field, const Law& law, int dimension) {
  PieceField sum = field.zero();
  for (int axis = 0; axis < dimension; ++axis) {
    const PieceField slope = field.derivative(axis);
    const PieceField curvature = slope.derivative(axis);
    for (int i = 0; i < field.components(); ++i) sum.add(i, law.modulus(i == axis), curvature, i);
    for (int other = 0; law.is_elastic && other < axis; ++other) {
      const PieceField twist = slope.derivative(other);
      sum.add(axis, law.lambda + law.mu, twist, other);
      sum.add(other, law.lambda + law.mu, twist, axis);
    }
  }
  return sum;
}

template <int Dim>
SolidQuadrature quadrature_for(const PieceState& state) {
  const SolvedProblem& problem = state.problem;
  int degree = problem.field.degree();
  bool is_polynomial = true;
  const auto include = [&](std::optional<int> data_degree) {
    is_polynomial = is_polynomial && data_degree.value_or(highest_degree + 1) <= highest_degree;
    degree = std::max(degree, std::min(data_degree.value_or(0), highest_degree));
  };
  for (const Expression& source : problem.input.sources[state.phase]) include(source.polynomial_degree());
  if (problem.is_strained(state.phase)) include(problem.rise.degree());
  return quadrature_of<Dim>(problem.cut.solid_of(state.piece), 2 * degree + (is_polynomial ? 0 : 2), is_polynomial);
}

/// The source, less the gradient of the thermal stress.
std::vector<Point> driving_terms(const PieceState& state, const SolidQuadrature& quadrature) {
  const SolvedProblem& problem = state.problem;
  const std::vector<Point>& points = quadrature.points.positions;
  std::vector<Point> terms(points.size());
  if (problem.is_strained(state.phase)) {
    terms = problem.rise.gradient_at(state.piece, points, quadrature.tensor_or_null());
    for (Point& term : terms) term = -state.law.beta * term;
  }
  const Components& source = problem.input.sources[state.phase];
  for (std::size_t component = 0; component < source.size(); ++component) {
    if (source[component].is_zero()) continue;
    std::vector<double> values(points.size());
    source[component].evaluate(points, values);
    for (std::size_t i = 0; i < points.size(); ++i) terms[i][component] += values[i];
  }
  return terms;
}

/// Size squared over modulus, as a mean over the axes. Each counts as much as the residual varies along it. At
/// degree 1 the residual is the source, whose variation tells nothing, and the least counts.
template <int Dim>
double compliance_for(const PieceState& state, const std::vector<FieldValue>& residuals, int component,
                      const TensorRule* rule) {
  const auto along = [&](int axis) {
    return state.size[axis] * state.size[axis] / state.law.modulus(axis == component);
  };
  if (state.problem.field.degree() == 1) return std::min({along(0), along(1), along(Dim - 1)});
  Point variation{1, 1, 1};
  if (rule != nullptr) {
    variation = {};
    const Extents& extents = rule->extents;
    const Extents strides{1, extents[0], extents[0] * extents[1]};
    for_each_place(extents, [&](int flat, const auto& at) {
      const double here = residuals[flat].value[component];
      for (int axis = 0; axis < Dim; ++axis) {
        const double step = at[axis] > 0 ? here - residuals[flat - strides[axis]].value[component] : 1e-6 * here;
        variation[axis] += step * step;
      }
    });
  }
  double weighted = 0;
  double sum = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    weighted += variation[axis] * along(axis);
    sum += variation[axis];
  }
  return sum > 0 ? weighted / sum : 0;
}

void add_energies(const PieceState& state, const SolidQuadrature& quadrature, Energies& energies) {
  const SolvedProblem& problem = state.problem;
  const Physics& physics = problem.input.physics;
  const auto& [points, weights] = quadrature.points;
  const auto rises = problem.is_strained(state.phase)
                         ? problem.rise.at(state.piece, points, quadrature.tensor_or_null())
                         : std::vector(points.size(), 0.0);
  const auto density = [&](const FieldValue& at, double rise) {
    return problem.is_elastic() ? 2 * stress_of(at, rise, physics.materials[state.phase], physics.plane).energy_density
                                : state.law.mu * dot(at.gradient[0], at.gradient[0]);
  };
  for (std::size_t load = 0; load < problem.loads.size(); ++load) {
    const LoadCase& imposed = problem.loads[load];
    std::vector<FieldValue> values = state.fields[load].at(points, quadrature.tensor_or_null());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (int row = 0; row < 3; ++row) values[i].gradient[row] += imposed.gradient[row];
      energies.stored[load] += weights[i] * density(values[i], rises[i] + imposed.rise);
      energies.imposed[load] += weights[i] * density({{}, imposed.gradient}, rises[i] + imposed.rise);
      energies.level[load] += weights[i] * state.law.mu * dot(values[i].value, values[i].value);
    }
  }
}

}  // namespace

template <int Dim>
ByLoadCase volume_residual(const PieceState& state, Energies& energies) {
  const SolidQuadrature quadrature = quadrature_for<Dim>(state);
  add_energies(state, quadrature, energies);
  const auto& [points, weights] = quadrature.points;
  const std::vector<Point> driving = driving_terms(state, quadrature);
  ByLoadCase squares{};
  for (std::size_t load = 0; load < state.fields.size(); ++load) {
    auto residuals = divergence_of(state.fields[load], state.law, Dim).at(points, quadrature.tensor_or_null(), false);
    for (std::size_t i = 0; i < points.size(); ++i) residuals[i].value += driving[i];
    for (int component = 0; component < state.problem.field.components(); ++component) {
      double integral = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        integral += weights[i] * residuals[i].value[component] * residuals[i].value[component];
      squares[load] += volume_constant[state.problem.field.degree() - 1] * std::abs(integral) *
                       compliance_for<Dim>(state, residuals, component, quadrature.tensor_or_null());
    }
  }
  return squares;
}

template ByLoadCase volume_residual<2>(const PieceState&, Energies&);
template ByLoadCase volume_residual<3>(const PieceState&, Energies&);

}  // namespace xiga
