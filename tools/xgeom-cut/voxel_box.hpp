#pragma once

#include "tools/xgeom-cut/cell_builder.hpp"

namespace xiga {

/// Cuts a box that only voxel faces cross into bricks, exactly and without a complex. Voxels are joined through their
/// faces alone.
template <int Dim>
void add_voxel_box(const Subdivision::Node& node, int sampled, CellBuilder& builder);

}  // namespace xiga
