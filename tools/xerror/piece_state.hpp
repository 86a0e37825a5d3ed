#pragma once

#include "libcommon/field/load_cases.hpp"
#include "libcommon/field/temperature_rise.hpp"

namespace xiga {

/// One field's equations and their solution.
struct SolvedProblem {
  const AssemblyInput& input;
  const Cut& cut;
  FieldValues& field;
  TemperatureRise rise;
  std::vector<LoadCase> loads;

  bool is_elastic() const { return input.field == Field::displacement; }
  bool is_strained(int phase) const { return is_elastic() && rise.strains(phase); }
};

/// A phase's law, for either field. Conduction is the case of one component, with flux = mu * gradient.
struct Law {
  bool is_elastic = false;
  double lambda = 0;
  double mu = 0;
  double beta = 0;

  Law(const AssemblyInput& input, int phase);

  /// How hard it is to vary a component along an axis.
  double modulus(bool is_along_component) const { return is_elastic && is_along_component ? lambda + 2 * mu : mu; }

  /// The traction, or the heat flux against the normal `n`.
  Point traction(const std::array<Point, 3>& gradient, double rise, const Point& n) const;
};

/// The solution at points of a surface, under one load case.
struct Trace {
  std::vector<Point> values;  ///< without the macroscopic part, so they are periodic
  std::vector<Point> tractions;
};

/// The solution on one piece, under each load case.
struct PieceState {
  PieceState(const SolvedProblem& solved, GlobalId number);

  const SolvedProblem& problem;
  GlobalId piece;
  int phase;
  Law law;
  Point size;  ///< of the splines' knot spans: more than the element's where coarser functions reach it
  std::vector<PieceField> fields;

  double size_along(const Point& normal) const;

  /// For each load case.
  std::vector<Trace> traces(std::span<const Point> points, std::span<const Point> normals) const;
};

}  // namespace xiga
