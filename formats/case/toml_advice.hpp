#pragma once

#include <string>
#include <string_view>

namespace xiga {

/// The end of a message on a line that is not TOML at `column`, counted in characters from 1: "; " and how to mend it
/// if it shows one of the usual slips, or else "".
std::string toml_advice(std::string_view line, std::size_t column);

}  // namespace xiga
