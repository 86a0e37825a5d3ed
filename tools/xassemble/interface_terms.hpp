#pragma once

#include "tools/xassemble/facet_integrals.hpp"

namespace xiga {

/// The facets that a part lists towards one other part.
struct Interface {
  GlobalId beyond = 0;
  Seam seam = 0;
  std::vector<PieceFacet> facets;
};

/// Calls `visit(beyond, seam, facet)` for each interface facet that a part lists.
template <class Visit>
void for_each_interface_facet(const Problem& problem, GlobalId part, Visit visit) {
  if (problem.basis.part_interface_area[part] == 0) return;
  for (const GlobalId piece : problem.basis.pieces_of(part)) {
    for (const GlobalId facet : row_of(problem.cut.piece_to_facets, piece)) {
      const GlobalId outside = problem.cut.facets[facet].outside;
      if (outside != no_id) visit(problem.basis.piece_part[outside], problem.seam_of(facet), PieceFacet{piece, facet});
    }
  }
}

std::vector<Interface> interfaces_of(const Problem& problem, GlobalId part);

/// Index 0 is the part that lists the facets, and 1 the part beyond.
struct InterfaceTerms {
  std::array<std::array<SlotMatrix, 2>, 2> matrices;  ///< by test side and trial side
  std::array<SlotVector, 2> loads;
};

/// Nitsche's terms for a bonded interface (paper, 5.1), with [u] the jump and {t} the weighted mean traction:
///     - [v].{t(u)} -+ {t(v)}.[u] + gamma [v].[u].
/// The thermal stress, and that of a load case, is part of t(u) alone. `on` has moved to the facets, which have points.
InterfaceTerms interface_terms(const Problem& problem, GlobalId part, const Interface& interface, FacetIntegrals& on);

}  // namespace xiga
