#pragma once

#include "libcommon/model/linear_system.hpp"
#include "libcommon/support/paged_array.hpp"

namespace xiga {

/// The coefficients of a field's enriched functions.
struct Solution {
  Field field = Field::temperature;
  PagedArray<double> coefficients;          ///< entry `(function * components + component) * load_cases + case`
  PagedArray<std::uint8_t> function_flags;  ///< as in the system
  SolverReport solver;
  int load_cases = 1;
};

}  // namespace xiga
