#pragma once

#include "libcommon/expression/expression.hpp"

namespace xiga {

/// Whether a formula chooses between branches or rounds, and so may have a kink or a jump where its slope is finite.
bool is_piecewise(const Expression& expression);

}  // namespace xiga
