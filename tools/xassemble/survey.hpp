#pragma once

#include "tools/xassemble/anchors.hpp"

namespace xiga {

/// What becomes of the bodies that no boundary condition holds. Every rank knows all of it.
struct Survey {
  std::vector<bool> left_out;   ///< for each body
  std::vector<Anchor> anchors;  ///< in a homogenization, one for each body; sorted by part

  /// Null if the part has none.
  const Anchor* anchor_on(GlobalId part) const {
    const auto found = std::ranges::lower_bound(anchors, part, {}, &Anchor::part);
    return found != anchors.end() && found->part == part ? &*found : nullptr;
  }
};

/// Checks the boundary conditions against the geometry. Collective.
///
/// A body that the conditions leave free to move would make the matrix singular. It is left out with a warning if
/// nothing loads it. Throws InputError if it is loaded, if no body is left, or if a condition touches no material.
template <int Dim>
Survey survey_bodies(const Problem& problem);

}  // namespace xiga
