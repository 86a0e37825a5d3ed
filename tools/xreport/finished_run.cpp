#include "tools/xreport/finished_run.hpp"

#include <sys/file.h>

#include "formats/case/stage_inputs.hpp"
#include "formats/files/pending_file.hpp"

namespace xiga {
namespace {

namespace fs = std::filesystem;

/// A folder whose stages ran by hand has no lock.
std::unique_ptr<std::FILE, int (*)(std::FILE*)> shared_lock_on(const fs::path& folder) {
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen((folder / ".lock").c_str(), "r"), std::fclose);
  if (file && flock(fileno(file.get()), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Failure(folder.string() + ": a run is using this folder; wait for it to end");
  return file;
}

Json read_summary(const fs::path& folder) {
  const fs::path path = folder / "summary.json";
  std::error_code ignored;
  if (!fs::is_directory(folder, ignored))
    throw InputError(folder.string() + ": this is no folder; give the output folder of a run");
  if (!fs::exists(path, ignored))
    throw InputError(folder.string() + ": this folder holds no summary.json; let 'xiga run' finish there first");
  Json summary = Json::parse(read_whole_file(path), nullptr, /*allow_exceptions=*/false);
  if (!summary.is_object() || !summary["stages"].is_object() || !summary["warnings"].is_array())
    throw InputError(path.string() + ": this is no whole summary; delete it and run the case again");
  return summary;
}

}  // namespace

FinishedRun::FinishedRun(const fs::path& folder)
    : lock_(shared_lock_on(folder)),
      summary_(read_summary(folder)),
      input_(read_post_input(folder / "input/post.json")),
      files_(folder / "union.h5", folder / "cut.h5") {
  files_.add(source_on_cut(folder / "input/post.json", "post input"));
  temperature_ = open(folder, Field::temperature);
  displacement_ = open(folder, Field::displacement);
}

std::unique_ptr<FieldValues> FinishedRun::open(const fs::path& folder, Field field) {
  if (std::ranges::count(input_.solved_fields, field) == 0) return nullptr;
  return files_.solved(folder / (name_of(field) + ".basis.h5"), folder / (name_of(field) + ".solution.h5"), field);
}

}  // namespace xiga
