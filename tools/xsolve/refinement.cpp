#include "tools/xsolve/refinement.hpp"

#include <cmath>

namespace xiga {
namespace {

constexpr int most_corrections = 30;

/// A correction aims below the tolerance, since it sees only the scaled residual, and that by recurrence. It need not
/// aim lower than doubles reach.
double reduction_to_ask(double residual, double tolerance) {
  return std::clamp(0.3 * tolerance / residual, 1e-14, 0.1);
}

/// Another correction is worth its time. After trouble that takes a large gain: then the cause was the method's own
/// rounding, from which a fresh residual frees it.
bool has_gained(const RelativeSize& before, const RelativeSize& after, const Correction& correction) {
  const double factor = correction.trouble.empty() ? 0.5 : 1e-6;
  return after.stored < factor * before.stored || after.scaled < factor * before.scaled;
}

Attempt refine_one(const System& system, const std::vector<double>& load, double tolerance, int least_corrections,
                   const Corrector& correct) {
  std::vector<double> solution(system.row_count(), 0.0);
  Attempt best{"", {solution}};
  if (norm_over_ranks(load) == 0) return {"", {solution}, 0, {0, 0}, true};
  Residual residual{load, {1, 1}, {1, 1}};
  for (int count = 1; count <= most_corrections; ++count) {
    const RelativeSize before = residual.size;
    const Correction correction = correct(residual.values, reduction_to_ask(before.worst(), tolerance));
    for (std::size_t row = 0; row < solution.size(); ++row) solution[row] += residual.values[row];
    residual = residual_of(system, load, solution);

    best.iterations += correction.iterations;
    best.trouble = correction.trouble;
    const bool met = residual.size.worst() <= tolerance;
    const bool at_floor = residual.beyond_rounding.worst() <= tolerance;
    const bool is_better =
        at_floor == best.at_rounding_floor ? residual.size.worst() < best.residual.worst() : at_floor;
    if (met || is_better) {
      best.scaled_solutions = {solution};
      best.residual = residual.size;
      best.at_rounding_floor = at_floor;
    }
    if (residual.size.worst() == 0 || std::isinf(residual.size.worst())) break;
    if (met ? count >= least_corrections : !has_gained(before, residual.size, correction)) break;
  }
  return best;
}

}  // namespace

Attempt refine(const System& system, double tolerance, int least_corrections, const Corrector& correct) {
  Attempt all{"", {}, 0, {0, 0}, true};
  for (std::size_t load = 0; load < system.loads.size() && all.at_rounding_floor; ++load) {
    Attempt one = refine_one(system, system.loads[load], tolerance, least_corrections, correct);
    all.scaled_solutions.push_back(std::move(one.scaled_solutions.front()));
    all.iterations = std::max(all.iterations, one.iterations);
    all.residual = {std::max(all.residual.stored, one.residual.stored),
                    std::max(all.residual.scaled, one.residual.scaled)};
    all.at_rounding_floor = one.at_rounding_floor;
    if (!one.trouble.empty()) all.trouble = one.trouble;
  }
  return all;
}

}  // namespace xiga
