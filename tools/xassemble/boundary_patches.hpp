#pragma once

#include "libcommon/field/conditions.hpp"
#include "tools/xassemble/facet_integrals.hpp"

namespace xiga {

/// Boundary facets of one part that the same conditions apply to.
struct BoundaryPatch {
  std::vector<int> boundaries;
  Held held;  ///< by all of them together
  std::vector<PieceFacet> facets;
  double area = 0;
};

/// Facets that no condition names are left out. Throws InputError if conditions contradict each other.
std::vector<BoundaryPatch> boundary_patches_of(const Problem& problem, GlobalId part);

/// "temperature.boundary.NAME", for messages.
std::string key_of(const Problem& problem, int boundary);

}  // namespace xiga
