#pragma once

#include "tools/xsolve/refinement.hpp"

namespace xiga {

inline constexpr const char* direct_method_name = "direct";

/// LDL^T or LU, then iterative refinement; `iterations` counts the corrections. Warns if a symmetric matrix is not
/// positive definite. Throws Failure if a rigid motion is free, whatever the load. Collective.
Attempt solve_directly(const System& system, double tolerance);

}  // namespace xiga
