#pragma once

#include <filesystem>
#include <string>

namespace xiga {

/// The text of a file as people save it, in UTF-8 with LF line ends and no byte-order mark. It takes UTF-8, and UTF-16
/// and UTF-32 in either byte order, each with or without a mark; other bytes are read as Windows-1252, with a
/// warning if they do not look like it. Throws InputError, naming `path`, if the bytes are no text or break the
/// encoding that they declare.
std::string decode_text(const std::string& bytes, const std::filesystem::path& path);

}  // namespace xiga
