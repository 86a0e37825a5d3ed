#pragma once

#include "formats/artifact/writer.hpp"
#include "tools/xassemble/problem.hpp"

namespace xiga {

/// Assembles one field's linear system into an artifact, and returns the count of its blocks. Collective.
template <int Dim>
GlobalId assemble(const Problem& problem, const Destination& destination);

}  // namespace xiga
