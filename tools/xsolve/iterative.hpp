#pragma once

#include <string>

#include "tools/xsolve/refinement.hpp"

namespace xiga {

/// Preconditioned CG, or GMRES if the matrix is not symmetric, restarted from the true residual if need be. It gives up
/// when `patience` iterations gain less than a digit; that and a breakdown are told in `trouble`. Collective.
Attempt solve_iteratively(const System& system, double tolerance, int patience, const std::string& petsc_options);

}  // namespace xiga
