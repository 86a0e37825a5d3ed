#pragma once

#include <functional>
#include <string>
#include <vector>

namespace xiga {

/// Prints a line on standard output, on rank 0, unless the tool is quiet.
void say(const std::string& line);

void set_quiet(bool quiet);
bool is_quiet();

/// Prints a warning on standard error, on rank 0, and keeps it for the artifact and so for the summary.
/// Every rank calls it with the same text.
void warn(const std::string& text);

/// Runs `work`, and returns its warnings in place of printing and keeping them.
std::vector<std::string> held_warnings(const std::function<void()>& work);

const std::vector<std::string>& warnings_so_far();

}  // namespace xiga
