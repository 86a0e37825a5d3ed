#pragma once

#include "libcommon/mesh/seam.hpp"

namespace xiga {

/// What brings a point on a periodic face of the box to the opposite one. Nothing, for `no_box_face`.
inline Point shift_across(const Grid& grid, GlobalId face) {
  return -1.0 * length_of(grid, periods_across(static_cast<Seam>(face + 1)));
}

}  // namespace xiga
