#pragma once

#include "tools/xsolve/coarsening.hpp"

namespace xiga {

/// The coarse space with the matrix P^T A P. A row with a stencil that the coarsening leaves alone keeps it.
/// Collective.
Space galerkin_space(const Space& fine, int finest_level, const Coarsening& coarsening);

}  // namespace xiga
