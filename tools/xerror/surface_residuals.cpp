#include <numbers>

#include "libcommon/field/conditions.hpp"
#include "tools/xerror/residuals.hpp"
#include "tools/xerror/seam_shift.hpp"

namespace xiga {
namespace {

/// Splines leave residuals of about one wave a knot span. On a half space of modulus M, a wave of length h and
/// amplitude a has the energy a^2 M 2 pi / h if it is prescribed, and a^2 h / (2 pi M) if it is a load.
constexpr double wave = 2 * std::numbers::pi;

/// At a held inner corner, the error reaches as far as the splines' supports, and the gap shows a fraction of it.
/// Along a smooth boundary the gap counts for little either way.
constexpr double gap_margin = 4;

/// A quantity that differs between the normal direction and the tangential ones.
struct ByDirection {
  double normal = 0;
  double tangential = 0;

  /// The square of a vector, with these weights. A temperature has both the same.
  double square_of(const Point& vector, const Point& n) const {
    const double along = dot(vector, n);
    return tangential * dot(vector, vector) + (normal - tangential) * along * along;
  }

  ByDirection operator+(const ByDirection& other) const {
    return {normal + other.normal, tangential + other.tangential};
  }
  ByDirection inverse() const { return {1 / normal, 1 / tangential}; }
};

/// Against such a wave, per area. A half space gives way sideways, so even an incompressible one is not rigid.
ByDirection stiffness_of(const PieceState& state, const Point& n) {
  const double number = wave / state.size_along(n);
  return {number * std::min(state.law.modulus(true), 3 * state.law.mu), number * state.law.mu};
}

/// A shape that is small beside the element needs few points.
template <int Dim>
SurfacePoints points_on(const PieceState& state, GlobalId facet) {
  SurfacePoints points;
  const int most = state.problem.field.degree() + 2;
  state.problem.cut.shapes_of_facet(state.piece, facet).for_each([&](const Shape& shape) {
    Box bounds;
    for (int i = 0; i < shape.own_node_count(); ++i) bounds.include(shape.node(i));
    double extent = 0;
    for (int axis = 0; axis < Dim; ++axis) extent = std::max(extent, bounds.size()[axis] / state.size[axis]);
    const int degree = 2 * std::clamp(static_cast<int>(std::ceil(most * extent - 0.01)), 1, most) - 1;
    add_surface_points<Dim>(shape, shape.kind == ShapeKind::rectangle ? degree : std::max(degree / Dim, 1), points);
  });
  return points;
}

/// What the conditions on a facet ask for, at its points.
struct Conditions {
  Held held;
  std::vector<Point> values;
  std::vector<Point> loads;  ///< with convection's coefficient times its ambient temperature
  std::vector<double> convection;

  Conditions(const PieceState& state, GlobalId facet, const SurfacePoints& points)
      : values(points.size()), loads(points.size()), convection(points.size()) {
    const Cut& cut = state.problem.cut;
    for (const Boundary& boundary : state.problem.input.boundaries) {
      if (selects(boundary.where, cut.facets[facet], cut.phase_of(state.piece).material, cut.header))
        add(boundary, state.phase, points);
    }
  }

 private:
  void add(const Boundary& boundary, int phase, const SurfacePoints& points) {
    held.include(held_by(boundary));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point& at = points.positions[i];
      for (int axis = 0; axis < 3; ++axis) {
        if (!boundary.value[axis].empty()) values[i][axis] = boundary.value[axis][phase](at);
        if (axis < std::ssize(boundary.load)) loads[i][axis] += boundary.load[axis](at);
      }
      if (boundary.normal) values[i] = (*boundary.normal)(at)*points.normals[i];
      if (boundary.pressure) loads[i] -= (*boundary.pressure)(at)*points.normals[i];
      if (!boundary.convection) continue;
      const double coefficient = boundary.convection->coefficient(at);
      convection[i] += coefficient;
      loads[i][0] += coefficient * boundary.convection->ambient(at);
    }
  }
};

std::vector<Trace> traces_beyond(const PieceState& other, const SurfacePoints& points, const Point& shift) {
  std::vector<Point> positions = points.positions;
  for (Point& position : positions) position += shift;
  return other.traces(positions, points.normals);
}

/// Points on the wall that two cells share.
template <int Dim>
SurfacePoints wall_between(const Box& own, const Box& other) {
  std::array<Point, 3> nodes{own.nearest_to(other.lower), own.nearest_to(other.upper), Point{}};
  const Point overlap = nodes[1] - nodes[0];
  int across = 0;
  for (int axis = 1; axis < Dim; ++axis) {
    if (overlap[axis] / own.size()[axis] < overlap[across] / own.size()[across]) across = axis;
  }
  nodes[1][across] = nodes[0][across];
  nodes[2] = unit_vector(across);
  constexpr std::array<ShapeWord, 3> words{0, 1, 2};
  SurfacePoints points;
  add_surface_points<Dim>({ShapeKind::rectangle, 1, words, nodes.data()}, 2, points);
  return points;
}

}  // namespace

template <int Dim>
ByLoadCase boundary_residual(const PieceState& state, GlobalId facet) {
  const SurfacePoints points = points_on<Dim>(state, facet);
  const Conditions wanted(state, facet, points);
  const std::vector<Trace> traces = state.traces(points.positions, points.normals);
  ByLoadCase squares{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point& n = points.normals[i];
    const ByDirection stiffness = stiffness_of(state, n);
    const ByDirection compliance = (stiffness + ByDirection{wanted.convection[i], wanted.convection[i]}).inverse();
    for (std::size_t load = 0; load < traces.size(); ++load) {
      const Point& value = traces[load].values[i];
      const Point gap = wanted.held.project(value - wanted.values[i], n);
      const Point excess = traces[load].tractions[i] + wanted.convection[i] * value - wanted.loads[i];
      squares[load] += points.weights[i] * (gap_margin * stiffness.square_of(gap, n) +
                                            compliance.square_of(excess - wanted.held.project(excess, n), n));
    }
  }
  return squares;
}

template <int Dim>
ByLoadCase interface_residual(const PieceState& state, const PieceState& other, GlobalId facet) {
  const Cut& cut = state.problem.cut;
  const SurfacePoints points = points_on<Dim>(state, facet);
  const std::vector<Trace> here = state.traces(points.positions, points.normals);
  const auto there = traces_beyond(other, points, shift_across(cut.header.grid, cut.facets[facet].box_face));
  ByLoadCase squares{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point& n = points.normals[i];
    const std::array sides{stiffness_of(state, n), stiffness_of(other, n)};
    // A gap opens against the two sides in series, and a load acts on them in parallel.
    const ByDirection stiffness = (sides[0].inverse() + sides[1].inverse()).inverse();
    const ByDirection compliance = (sides[0] + sides[1]).inverse();
    for (std::size_t load = 0; load < here.size(); ++load) {
      squares[load] +=
          points.weights[i] * (stiffness.square_of(here[load].values[i] - there[load].values[i], n) +
                               compliance.square_of(here[load].tractions[i] - there[load].tractions[i], n));
    }
  }
  return squares;
}

/// A kink J in the flux stands for a slope error that runs from -J / 2M to J / 2M across an element, of mean square
/// J^2 / 12 M^2. Each of its two walls accounts for half.
template <int Dim>
std::array<ByLoadCase, 2> kink_residuals(const PieceState& state, const PieceState& other, int seam) {
  const Cut& cut = state.problem.cut;
  const Point shift = shift_across(cut.header.grid, seam);
  const std::array cells{cut.header.grid.box_of(cut.piece_cell[state.piece]),
                         cut.header.grid.box_of(cut.piece_cell[other.piece])};
  const SurfacePoints points = wall_between<Dim>(cells[0], {cells[1].lower - shift, cells[1].upper - shift});
  const std::vector<Trace> here = state.traces(points.positions, points.normals);
  const std::vector<Trace> there = traces_beyond(other, points, shift);
  const Point& n = points.normals.front();
  const ByDirection compliance = ByDirection{state.law.modulus(true), state.law.mu}.inverse();
  std::array<ByLoadCase, 2> squares{};
  for (std::size_t load = 0; load < here.size(); ++load) {
    double integral = 0;
    for (std::size_t i = 0; i < points.size(); ++i)
      integral += points.weights[i] * compliance.square_of(here[load].tractions[i] - there[load].tractions[i], n);
    for (const int side : {0, 1}) {
      const PieceState& on = side == 0 ? state : other;
      squares[side][load] = integral * on.size_along(n) / 24 * cut.piece_volume[on.piece] / cells[side].measure(Dim);
    }
  }
  return squares;
}

template ByLoadCase boundary_residual<2>(const PieceState&, GlobalId);
template ByLoadCase boundary_residual<3>(const PieceState&, GlobalId);
template ByLoadCase interface_residual<2>(const PieceState&, const PieceState&, GlobalId);
template ByLoadCase interface_residual<3>(const PieceState&, const PieceState&, GlobalId);
template std::array<ByLoadCase, 2> kink_residuals<2>(const PieceState&, const PieceState&, int);
template std::array<ByLoadCase, 2> kink_residuals<3>(const PieceState&, const PieceState&, int);

}  // namespace xiga
