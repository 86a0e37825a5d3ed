#pragma once

#include "libcommon/model/summary.hpp"

namespace xiga {

/// The results as text for a person.
std::string results_text(const Summary& summary);

}  // namespace xiga
