#pragma once

#include <filesystem>
#include <string>

namespace xiga {

/// The end of a message about a path that does not exist: "; did you mean 'x'?" with the nearest name in the last
/// folder on the way that does, or "".
std::string suggestion_for_path(const std::filesystem::path& path);

}  // namespace xiga
