#pragma once

#include "libcommon/model/geometry_input.hpp"
#include "tools/xmesh-refine/memory_check.hpp"

namespace xiga {

/// Refuses a level or a refinement whose cells cannot fit, in a time that does not depend on their number.
void require_room_for_meshes(const MeshInput& input, const MemoryCheck& memory);

}  // namespace xiga
