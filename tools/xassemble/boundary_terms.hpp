#pragma once

#include "tools/xassemble/boundary_patches.hpp"

namespace xiga {

/// What one condition adds on one part. Either may be empty.
struct BoundaryTerms {
  int boundary = 0;
  SlotMatrix matrix{};
  SlotVector load{};
};

/// With P the projection onto the held directions and g the value there, Nitsche's terms (paper, 5.1) are
///     - v.P t(u) -+ t(v).P (u - g) + gamma v.P (u - g).
/// The thermal stress is part of t(u) alone. Loads act in the directions that are not held.
std::vector<BoundaryTerms> boundary_terms(const Problem& problem, GlobalId part, FacetIntegrals& on);

}  // namespace xiga
