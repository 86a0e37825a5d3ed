#pragma once

#include "tools/xreport/summary_tables.hpp"

namespace xiga {

/// Each field's estimate, and its errors if they are known, against its unknowns, from the summary's `adapt`.
Html convergence_charts(const Json& steps);

/// A bar for the time of each of the summary's `stages`, beside its memory.
Html stage_chart(const Json& stages);

}  // namespace xiga
