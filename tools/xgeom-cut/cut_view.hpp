#pragma once

#include "formats/exodus/view.hpp"
#include "libcommon/model/cut.hpp"

namespace xiga {

/// The pieces of this rank's cells, in a block for each material, and their facets, in the blocks "interfaces" and
/// "boundaries". Collective.
View cut_view(const Cut& cut, IdRange cells);

}  // namespace xiga
