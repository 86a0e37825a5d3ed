#include "tools/xsolve/method_choice.hpp"

#include <cmath>

namespace xiga {
namespace {

/// Nested dissection of a square or a cube, whose separators the ghost penalty makes up to degree + 1 functions
/// thick. Thin and porous bodies cost less. The constants here and below are fitted to runs on one core.
double factorization_operations(const SystemSize& size) {
  const double functions = size.unknowns / size.components;
  const double separator = (size.degree + 1) * size.components * std::pow(functions, 1 - 1.0 / size.dimension);
  return (size.dimension == 2 ? 6.5 : 3.5) * std::pow(separator, 3) * (size.symmetric ? 1 : 2);
}

double direct_seconds(const SystemSize& size) { return factorization_operations(size) / 2e10 + 3e-7 * size.entries; }

double seconds_per_iteration(const SystemSize& size) { return 1e-8 * size.entries; }

double iterative_seconds(const SystemSize& size) {
  constexpr double iterations_and_set_up = 45;
  return iterations_and_set_up * seconds_per_iteration(size);
}

}  // namespace

SystemSize size_of(const System& system) {
  const SystemHeader& header = system.header;
  return {header.grid.dimension,
          header.degree,
          header.components(),
          header.symmetric,
          static_cast<double>(system.matrix.all_unknowns()),
          static_cast<double>(sum_over_ranks(system.matrix.entry_count()))};
}

bool is_direct_faster(const SystemSize& size) {
  // In 2D memory is the limit before time is: the factors take about 100 bytes for each entry of the matrix.
  constexpr double most_entries_in_2d = 5e7;
  if (size.dimension == 2 && size.entries > most_entries_in_2d) return false;
  // The direct solver does not mind cuts, contrast or slender bodies, so it gets the benefit of the doubt.
  constexpr double negligible_seconds = 0.5;
  return direct_seconds(size) < std::max(negligible_seconds, 2 * iterative_seconds(size));
}

bool repays_nested_dissection(const SystemSize& size) {
  return factorization_operations(size) > 1.5e4 * size.entries / (size.components * size.components);
}

int patience_before_fallback(const SystemSize& size) {
  constexpr double digits = 10;
  const double patience = direct_seconds(size) / seconds_per_iteration(size) / digits;
  return static_cast<int>(std::clamp<double>(patience, 50, longest_patience));
}

}  // namespace xiga
