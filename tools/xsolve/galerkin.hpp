#pragma once

#include "tools/xsolve/coarsening.hpp"

namespace xiga {

/// The coarse space with the matrix P^T A P. Collective.
Space galerkin_space(const SystemHeader& header, const Space& fine, int finest_level, const Coarsening& coarsening);

}  // namespace xiga
