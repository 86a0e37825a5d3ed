#pragma once

#include "libcommon/mesh/grid.hpp"

namespace xiga {

/// How a neighbour is reached: 0 within the box, or else 1 + the periodic face through which one leaves the box.
using Seam = std::uint8_t;

/// By how many lengths of the box such a neighbour must move to lie beside the one that it is reached from.
inline Index periods_across(Seam seam) {
  Index periods{};
  if (seam != 0) periods[(seam - 1) / 2] = seam % 2 == 0 ? 1 : -1;
  return periods;
}

inline Point length_of(const Grid& grid, const Index& periods) {
  const Point size = grid.box.size();
  return {periods[0] * size[0], periods[1] * size[1], periods[2] * size[2]};
}

/// A neighbour's cell, moved so. It lies outside the box then.
inline Cell moved_across(const Grid& grid, const Cell& cell, Seam seam) {
  if (seam == 0) return cell;
  const int axis = (seam - 1) / 2;
  return cell.shifted(axis, periods_across(seam)[axis] * grid.cells_along(axis, cell.level));
}

/// The one name of a B-spline: its index lies in the box along periodic axes.
inline Cell canonical_spline(const Grid& grid, Cell spline) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const std::int32_t count = grid.cells_along(axis, spline.level);
    if (grid.periodic[axis]) spline.index[axis] = (spline.index[axis] % count + count) % count;
  }
  return spline;
}

}  // namespace xiga
