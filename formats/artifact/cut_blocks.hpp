#pragma once

#include "formats/artifact/packed_cut.hpp"
#include "libcommon/mesh/leaf_finder.hpp"

// One block of a stored cut as arrays. Ids and offsets in them are global, and each list of offsets lacks its end.

namespace xiga {

struct CutBlock {
  const CutHeader& header;
  const PackedCut& packed;
  GlobalId number;

  IdRange cells() const {
    return {number * cells_in_block, std::min((number + 1) * cells_in_block, packed.mesh.leaf_count())};
  }

  /// What to say if it is damaged.
  std::string fault() const;
};

/// What it takes to name the pieces of other cells.
struct CutLinks {
  Offsets cell_to_pieces;
  LeafFinder finder;
};

/// All but points and words; without `links`, no neighbours either, and no piece beyond a facet.
CutShare unpack_records(const CutBlock& block, CutLinks* links);

/// The points and words.
CutShare unpack_shapes(const CutBlock& block);

}  // namespace xiga
