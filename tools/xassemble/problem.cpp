#include "tools/xassemble/problem.hpp"

#include "libcommon/field/elasticity.hpp"

namespace xiga {
namespace {

Medium medium_for(const AssemblyInput& input, const Material& material) {
  if (input.field == Field::temperature)
    return {0, material.conductivity, 0, material.conductivity, material.conductivity};
  const Elasticity law(material, input.physics.plane);
  return {law.lambda, law.mu, law.beta, 2 * law.mu + std::max(law.lambda, 0.0), material.youngs_modulus};
}

// docs/robustness.md has the measurements behind both defaults.
double default_nitsche_penalty(int degree, bool symmetric) {
  return symmetric ? 5.0 * degree * (degree + 1) : 3.0 * (degree + 1);
}

double default_ghost_penalty(int degree) { return std::array{1e-2, 1e-4, 1e-5, 1e-6}.at(degree - 1); }

/// A jump of the p-th derivative costs as much in the ghost term as in a layer of material of relative thickness t,
/// with t^(2p - 1) = penalty (2p - 1) (p - 1)!^2.
double ghost_layer_for(int p, double penalty) {
  return std::min(0.2, std::pow(penalty * (2 * p - 1) * std::pow(std::tgamma(p), 2), 1.0 / (2 * p - 1)));
}

int surface_degree_for(const SplineKind& kind, std::optional<int> rise_degree) {
  const int data_degree = std::clamp(rise_degree.value_or(0), kind.degree, highest_degree);
  return kind.degree + data_degree + (kind.dimension == 2 ? 4 : 0);  // more points on a line cost next to nothing
}

}  // namespace

Problem::Problem(const AssemblyInput& assembly, const Cut& pieces, const EnrichedBasis& enriched,
                 FieldValues* temperature)
    : input(assembly),
      cut(pieces),
      basis(enriched),
      grid(cut.header.grid),
      kind(basis.splines.kind),
      splines(Polynomials::b_splines(kind.degree)),
      rise(input.physics, temperature),
      rise_degree(rise.degree()),
      components(components_of(input.field, grid.dimension)),
      cases(load_cases_of(input.field, input.physics, grid.dimension)),
      load_cases(static_cast<int>(cases.size())),
      surface_degree(surface_degree_for(kind, rise_degree)),
      nitsche_penalty(
          input.method.nitsche_penalty.value_or(default_nitsche_penalty(kind.degree, input.method.symmetric))),
      ghost_penalty(input.method.ghost_penalty.value_or(default_ghost_penalty(kind.degree))) {
  for (int level = 0; level <= basis.splines.mesh.finest_level(); ++level)
    element_sizes.push_back(grid.cell_size(level));
  for (const Material& material : input.physics.materials) {
    Medium& medium = media.emplace_back(medium_for(input, material));
    medium.ghost_layer = ghost_layer_for(kind.degree, ghost_penalty * medium.nominal / medium.stiffest);
  }
}

void Problem::pass(GlobalId part) const {
  constexpr GlobalId parts_kept = 4096;
  if ((part + 1) % parts_kept != 0) return;
  cut.points.release();
  cut.solid_words.release();
  cut.facet_words.release();
}

}  // namespace xiga
