#include "tools/xcase/later_time.hpp"

#include <algorithm>
#include <chrono>

namespace xiga {
namespace {

namespace fs = std::filesystem;

fs::file_time_type newest_result_in(const fs::path& folder) {
  fs::file_time_type newest = fs::file_time_type::min();
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != end(entry); entry.increment(error)) {
    const fs::path name = entry->path().filename();
    std::error_code ignored;
    if (entry->is_symlink(ignored)) continue;
    if (name == "steps" || name == "outdated" || folder.filename() == "steps") {
      newest = std::max(newest, newest_result_in(entry->path()));
    } else if (name.extension() == ".h5" || name == "summary.json") {
      newest = std::max(newest, entry->last_write_time(ignored));
    }
  }
  return newest;
}

}  // namespace

void date_after_results(const fs::path& input) {
  constexpr std::chrono::seconds coarsest_tick{2};  // of FAT
  const fs::file_time_type newest = newest_result_in(input.parent_path() / "..");
  if (newest >= fs::last_write_time(input)) fs::last_write_time(input, newest + coarsest_tick);
}

}  // namespace xiga
