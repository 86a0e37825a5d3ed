#pragma once

#include <map>
#include <string>

// A stage's input holds no line numbers, or a new comment in the case would rerun it. So xcase lists them in a file
// apart, which the variable XIGA_PLACES names.

namespace xiga {

/// "FILE:LINE" for each dotted key.
using CasePlaces = std::map<std::string, std::string>;

std::string to_text(const CasePlaces& places);

/// Puts its place before a message that begins with a key of the case. A key that the case leaves out has the place of
/// its table.
std::string with_place_in_case(const std::string& message);

}  // namespace xiga
