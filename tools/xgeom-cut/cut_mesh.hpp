#pragma once

#include "formats/artifact/packed_cut.hpp"
#include "libcommon/model/geometry_input.hpp"

namespace xiga {

struct CutResult {
  CutHeader header;
  CutPacker share;
};

/// Cuts the union mesh. Ranks take runs of cells of equal work. Collective.
template <int Dim>
CutResult cut_mesh(const Mesh& mesh, const CutInput& input);

}  // namespace xiga
