#pragma once

#include <filesystem>

namespace xiga {

/// Makes a stage input newer than every result beside its folder, or make would take those for current. They may bear
/// the time of a clock that runs ahead, as on a file server or after a copy from another machine.
void date_after_results(const std::filesystem::path& input);

}  // namespace xiga
