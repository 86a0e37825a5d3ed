#pragma once

#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/model/estimate.hpp"
#include "libcommon/model/geometry_input.hpp"
#include "libcommon/support/index.hpp"

namespace xiga {

/// Refines every mesh of the input and joins them in one tree. Collective.
template <int Dim>
PolyTree build_poly_tree(const MeshInput& input, const MarksByMesh& marks = {});

/// Over all ranks. Collective.
GlobalId active_cell_count(const PolyTree& tree, int mesh);

}  // namespace xiga
