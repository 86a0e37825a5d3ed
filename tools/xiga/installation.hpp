#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace xiga {

/// The folder of this executable, which holds all the tools.
std::filesystem::path tools_folder();

/// A file or folder in share/xiga. Throws Failure if it is missing.
std::filesystem::path shared_path(const std::string& name);

/// Runs one of the tools and returns its exit status: 0, or 1 or 2 after it has said why. Otherwise throws Failure.
int run_tool(const std::string& name, std::vector<std::string> arguments);

}  // namespace xiga
