#pragma once

#include "libcommon/model/cut.hpp"

namespace xiga {

/// For each body that closes on itself through the periodic faces, the translations by which it does so: up to one for
/// each axis, and independent. Only along these can it carry heat or load. Every rank gets all. Collective.
std::vector<std::vector<Point>> periods_of_bodies(const Cut& cut);

}  // namespace xiga
