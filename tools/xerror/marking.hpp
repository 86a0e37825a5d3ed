#pragma once

#include "tools/xerror/estimator.hpp"

namespace xiga {

struct NextStep {
  std::string verdict;  ///< "refine", or what ends the run: "tolerance", "max_steps", "max_dofs" or "finest_level"
  MarksByMesh marks;
};

/// Marks, for each field above the tolerance, the fewest elements that hold a fixed share of its squared error. For the
/// displacement these may be elements of the temperature. Steps count from 1. Warns if a limit ends the run.
/// Collective.
NextStep plan_next_step(std::vector<FieldEstimate> estimates, const Adaptation& adaptation, int step);

}  // namespace xiga
