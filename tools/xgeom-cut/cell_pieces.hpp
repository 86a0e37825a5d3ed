#pragma once

#include "libcommon/model/cell_pieces.hpp"
#include "tools/xgeom-cut/cutter.hpp"

namespace xiga {

/// A cell's pieces, with what they meet within it and across its walls.
template <int Dim>
CellPieces pieces_of(Cutter<Dim>& cutter, GlobalId id, const CellCut& cut, const std::vector<AdjacentLeaf>& adjacent);

}  // namespace xiga
