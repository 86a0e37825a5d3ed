#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/xsolve/residual.hpp"

namespace xiga {

struct Correction {
  int iterations = 0;
  std::string trouble{};  ///< why the method stopped early, if it did
};

/// Replaces a residual by an approximate solution for it, which should leave `reduction` times that residual.
using Corrector = std::function<Correction(std::vector<double>& residual, double reduction)>;

/// How far a method got, in its worst load case.
struct Attempt {
  std::string method{};
  std::vector<std::vector<double>> scaled_solutions{};  ///< for each load case
  int iterations = 0;
  RelativeSize residual{1, 1};
  bool at_rounding_floor = false;  ///< all of the residual that rounding does not explain meets the tolerance
  std::string trouble{};
};

/// Iterative refinement: starts from zero and adds corrections, at least `least_corrections`, until the true residuals
/// of the stored and the scaled system both meet the tolerance or stop falling. Returns the best solutions. It leaves
/// out the load cases after one that stops short of the rounding floor. Collective.
Attempt refine(const System& system, double tolerance, int least_corrections, const Corrector& correct);

}  // namespace xiga
