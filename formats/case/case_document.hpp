#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "libcommon/support/case_places.hpp"

namespace xiga {

/// A value of a case file, with where it was written. The whole file is a table without a name.
struct CaseNode {
  enum class Kind : std::uint8_t { table, list, boolean, integer, real, text, date };

  Kind kind = Kind::table;
  std::string name;                ///< within its table
  std::string key;                 ///< in full, such as "mesh.cells[1]"
  std::string place;               ///< "plate.toml:12" or "plate.toml (--set)"
  double number = 0;               ///< of an integer or a real; 0 or 1 for a boolean
  std::string text;                ///< of a text; for any other single value, its spelling
  std::vector<CaseNode> children;  ///< the entries of a list, or those of a table sorted by name

  /// The entry of a table, or null.
  const CaseNode* find(std::string_view child_name) const;
};

/// Reads TOML in any encoding that `decode_text` takes, and applies the settings in order. A setting is "KEY=VALUE"
/// with a dotted key, and a value that is not TOML is a text; it creates what is missing and replaces what is there.
/// Throws InputError with the file, the line and the cause.
CaseNode read_case_document(const std::filesystem::path& path, const std::vector<std::string>& settings);

CasePlaces places_in(const CaseNode& document);

}  // namespace xiga
