#include "tools/xerror/piece_state.hpp"

#include "libcommon/field/elasticity.hpp"

namespace xiga {
namespace {

/// At the rim of a refined region only some of an element's own B-splines are in the basis, and in a thin one none.
Point span_size(const EnrichedBasis& basis, const Grid& grid, GlobalId part) {
  const Point size = grid.cell_size(basis.part_element[part].level);
  if (basis.part_operator[part] == plain_operator) return size;
  const auto steps = basis.splines.steps_of(basis.part_operator[part]);
  const auto finest = std::ranges::find_if(steps, [](const ExtractionStep& step) { return !step.functions.empty(); });
  const double missing = 1 - 1.0 * finest->functions.count() / basis.splines.kind.slot_count();
  const double coarser = static_cast<double>(finest - steps.begin()) + missing / 2;
  return std::exp2(coarser) * size;
}

}  // namespace

Law::Law(const AssemblyInput& input, int phase)
    : is_elastic(input.field == Field::displacement), mu(input.physics.materials[phase].conductivity) {
  if (!is_elastic) return;
  const Elasticity elasticity(input.physics.materials[phase], input.physics.plane);
  lambda = elasticity.lambda;
  mu = elasticity.mu;
  beta = elasticity.beta;
}

Point Law::traction(const std::array<Point, 3>& gradient, double rise, const Point& n) const {
  Point result{mu * dot(gradient[0], n), mu * dot(gradient[1], n), mu * dot(gradient[2], n)};
  if (!is_elastic) return result;
  for (int i = 0; i < 3; ++i) result += mu * n[i] * gradient[i];
  return result + (lambda * (gradient[0][0] + gradient[1][1] + gradient[2][2]) - beta * rise) * n;
}

PieceState::PieceState(const SolvedProblem& solved, GlobalId number)
    : problem(solved),
      piece(number),
      phase(problem.cut.piece_phase[piece]),
      law(problem.input, phase),
      size(span_size(problem.field.basis(), problem.cut.header.grid, problem.field.basis().piece_part[piece])) {
  fields.reserve(problem.loads.size());
  for (int load = 0; load < std::ssize(problem.loads); ++load) fields.push_back(problem.field.on(piece, load));
}

double PieceState::size_along(const Point& normal) const {
  Point scaled{};
  for (int axis = 0; axis < problem.cut.header.grid.dimension; ++axis) scaled[axis] = normal[axis] / size[axis];
  return 1 / norm(scaled);
}

std::vector<Trace> PieceState::traces(std::span<const Point> points, std::span<const Point> normals) const {
  const auto rise = problem.is_strained(phase) ? problem.rise.at(piece, points) : std::vector(points.size(), 0.0);
  std::vector<Trace> all(fields.size());
  for (std::size_t load = 0; load < fields.size(); ++load) {
    all[load].values.reserve(points.size());
    all[load].tractions.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      FieldValue at = fields[load].at(points[i]);
      for (int row = 0; row < 3; ++row) at.gradient[row] += problem.loads[load].gradient[row];
      all[load].values.push_back(at.value);
      all[load].tractions.push_back(law.traction(at.gradient, rise[i] + problem.loads[load].rise, normals[i]));
    }
  }
  return all;
}

}  // namespace xiga
