#pragma once

#include "formats/artifact/reader.hpp"
#include "tools/xsolve/system.hpp"

namespace xiga {

/// Gives each rank a run of rows with an equal share of the work. The values are read straight into their place, and
/// the columns `blocks_per_slice` at a time. Throws Failure for a row of zeros. Collective.
System load_system(const ArtifactReader& file, GlobalId blocks_per_slice = 1 << 17);

}  // namespace xiga
