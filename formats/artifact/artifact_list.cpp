#include "formats/artifact/artifact_list.hpp"

#include <fmt/core.h>

namespace xiga {

ArtifactList::ArtifactList(const std::vector<std::filesystem::path>& paths) {
  for (const std::filesystem::path& path : paths) {
    const ArtifactReader file(path);
    paths_.try_emplace({file.kind(), file.field()}, path);
  }
}

std::filesystem::path ArtifactList::find(const std::string& kind, const std::string& field) const {
  const auto found = paths_.find({kind, field});
  return found != paths_.end() ? found->second : std::filesystem::path();
}

std::filesystem::path ArtifactList::required(const std::string& kind, Field field) const {
  std::filesystem::path path = find(kind, name_of(field));
  if (!path.empty()) return path;
  throw InputError(
      fmt::format("the case solves for {0}: give its {1} artifact, as in --with {0}.{1}.h5", name_of(field), kind));
}

std::unique_ptr<FieldValues> ArtifactList::solved(Field field, CutFiles& files) const {
  const std::filesystem::path basis = required("basis", field);
  return files.solved(basis, required("solution", field), field);
}

}  // namespace xiga
