#pragma once

#include "libcommon/model/physics_input.hpp"

namespace xiga {

/// What homogenization imposes on the cell. The field is `gradient` times the position, plus the solved fluctuation.
struct LoadCase {
  std::string name;                 ///< "gradient_x", "strain_yz", "heating"; empty in a static analysis
  std::array<Point, 3> gradient{};  ///< of each component
  double rise = 0;                  ///< of the temperature
};

/// The axes of each component of a strain in Voigt order: xx yy zz yz xz xy, or in 2D xx yy xy.
std::vector<std::array<int, 2>> voigt_pairs(int dimension);

/// In the order of the solution's coefficients. A static analysis has one, which imposes nothing.
std::vector<LoadCase> load_cases_of(Field field, const Physics& physics, int dimension);

}  // namespace xiga
