#include "formats/artifact/estimate_file.hpp"
#include "tools/xinfo/requirements.hpp"
#include "tools/xinfo/validate.hpp"

namespace xiga {

void validate_estimate(const ArtifactReader& file) {
  read_verdict(file);
  for (const std::string& field : file.texts("fields")) {
    require_shape(file, field + "/total", 3);
    for (const char* name : {"/total", "/elements"}) {
      require_entries<double>(
          file, field + name, [](double estimate) { return estimate >= 0; }, "a norm");
    }
  }
}

void validate_marks(const ArtifactReader& file) {
  MeshInput input{file.grid(), 1, {}, {}};
  for (const std::string& name : file.texts("meshes")) input.meshes.push_back({name, 0, {}});
  read_marks(file, input);
}

}  // namespace xiga
