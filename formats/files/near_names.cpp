#include "formats/files/near_names.hpp"

#include <algorithm>
#include <vector>

#include "libcommon/support/spelling.hpp"

namespace xiga {

std::string suggestion_for_path(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path missing = fs::absolute(path, error);
  if (error || fs::exists(fs::symlink_status(missing, error))) return "";
  while (missing.has_relative_path() && !fs::exists(missing.parent_path(), error)) missing = missing.parent_path();
  std::vector<std::string> names;
  for (fs::directory_iterator entry(missing.parent_path(), error); !error && entry != end(entry);
       entry.increment(error))
    names.push_back(entry->path().filename());
  std::ranges::sort(names);
  return suggestion(missing.filename(), names);
}

}  // namespace xiga
