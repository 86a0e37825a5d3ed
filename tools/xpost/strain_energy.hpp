#pragma once

#include "libcommon/field/results.hpp"

namespace xiga {

/// Half the integral of stress times elastic strain, in a static analysis. Collective.
template <int Dim>
double strain_energy(const Results& results);

}  // namespace xiga
