#pragma once

#include <array>
#include <string_view>

namespace xiga {

/// The stages of a run, in their order.
inline constexpr std::array<std::string_view, 9> stage_tools{
    "xcase", "xmesh-refine", "xmesh-union", "xgeom-cut", "xenrich", "xassemble", "xsolve", "xerror", "xpost"};

}  // namespace xiga
