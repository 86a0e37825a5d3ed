#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "libcommon/expression/expression.hpp"

// The checked parts of a case that set the equations and ask for results.

namespace xiga {

enum class Field { temperature, displacement };

inline std::string name_of(Field field) { return field == Field::temperature ? "temperature" : "displacement"; }
inline int components_of(Field field, int dimension) { return field == Field::temperature ? 1 : dimension; }

/// One expression for each component of a field.
using Components = std::vector<Expression>;

/// Constants that a stage does not need are zero.
struct Material {
  std::string name;
  double conductivity = 0;
  double youngs_modulus = 0;
  double poisson_ratio = 0;
  double expansion = 0;
};

enum class Plane { none, stress, strain };

struct Physics {
  std::vector<Material> materials;  ///< one for each phase of the layout, with the name of its material
  Plane plane = Plane::none;
  double reference_temperature = 0;
  std::optional<Expression> imposed_temperature;
  bool homogenization =
      false;  ///< the load cases are unit gradients, or unit strains and then a unit rise of temperature
};

/// A part of the boundary: the surfaces that are named, within the material and the zone if those are given.
struct BoundarySelection {
  bool all = false;
  std::vector<int> box_faces;
  std::vector<int> geometries;  ///< positions in the layout of the cut
  std::optional<int> material;
  std::optional<int> zone;   ///< a position in the zones of the cut
  std::optional<int> patch;  ///< a position in its zones and then its patches; it goes with `all`
};

/// A function of the point that may differ from material to material, as `value = "exact"` does: one for each phase.
using ByMaterial = std::vector<Expression>;

struct Convection {
  Expression coefficient;
  Expression ambient;
};

struct Boundary {
  std::string name;
  BoundarySelection where;
  std::array<ByMaterial, 3> value;   ///< for each component; empty where that component is free
  std::optional<Expression> normal;  ///< displacement along the outward normal
  Components load;                   ///< heat flux into the body, or traction; empty if there is none
  std::optional<Expression> pressure;
  std::optional<Convection> convection;
};

struct Method {
  bool symmetric = true;
  std::optional<double> nitsche_penalty;  ///< the defaults depend on the degree, and xassemble knows them
  std::optional<double> ghost_penalty;
};

/// For xassemble.
struct AssemblyInput {
  Field field = Field::temperature;
  Physics physics;
  bool needs_temperature_solution = false;  ///< a solved temperature strains this displacement
  std::vector<Components> sources;          ///< heat source or body force, for each phase
  std::vector<Boundary> boundaries;         ///< sorted by name
  Method method;
};

/// For xerror.
struct ErrorInput {
  Field field = Field::temperature;
  std::vector<Components> exact;  ///< for each phase
};

struct Probe {
  std::string name;
  Point point{};
};

/// For xpost.
struct PostInput {
  std::string title;
  Physics physics;
  std::vector<Field> solved_fields;
  std::vector<Probe> probes;
  std::vector<std::string> case_warnings;  ///< those of xcase, for the summary
};

}  // namespace xiga
