#pragma once

#include "formats/artifact/cut_files.hpp"

namespace xiga {

/// The artifacts that a tool was given by `--with`, in any order.
class ArtifactList {
 public:
  explicit ArtifactList(const std::vector<std::filesystem::path>& paths);

  /// Empty if there is none. `field` is empty for a kind that belongs to no field.
  std::filesystem::path find(const std::string& kind, const std::string& field = "") const;

  /// Throws InputError if there is none.
  std::filesystem::path required(const std::string& kind, Field field) const;

  std::unique_ptr<FieldValues> solved(Field field, CutFiles& files) const;

 private:
  std::map<std::pair<std::string, std::string>, std::filesystem::path> paths_;
};

}  // namespace xiga
