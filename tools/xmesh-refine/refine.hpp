#pragma once

#include "libcommon/model/estimate.hpp"
#include "libcommon/model/geometry_input.hpp"
#include "tools/xmesh-refine/cell_set.hpp"

namespace xiga {

/// This rank's share of the cells that one mesh splits, for each level from `top_level` down.
using SplitCells = std::vector<CellSet>;

/// The paper's refinement and buffer algorithms (4.2) for one activation index. Collective.
///
/// The criteria depend on the geometry alone, so all levels are marked in one descent. The buffer is then closed in
/// one pass from fine to coarse: a split cell forces only cells of the next coarser level to split. The marks
/// that are `given` by an error estimate join those of the criteria.
template <int Dim>
SplitCells refine(const MeshInput& input, const MeshRequest& request, const MeshMarks& given = {});

}  // namespace xiga
