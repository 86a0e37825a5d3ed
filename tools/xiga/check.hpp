#pragma once

#include <string>
#include <vector>

namespace xiga {

/// Checks a case and prints an estimate of its size. It works in a temporary folder, and returns the exit status.
int check_case_file(const std::string& case_file, const std::vector<std::string>& settings);

}  // namespace xiga
