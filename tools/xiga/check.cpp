#include "tools/xiga/check.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <cstring>

#include "libcommon/support/error.hpp"
#include "tools/xiga/installation.hpp"

namespace xiga {
namespace {

namespace fs = std::filesystem;

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(fs::temp_directory_path() / "xiga-check-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw Failure(fmt::format("{}: cannot make this folder: {}", path_, std::strerror(errno)));
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  ~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

}  // namespace

int check_case_file(const std::string& case_file, const std::vector<std::string>& settings) {
  const TemporaryFolder folder;
  std::vector<std::string> arguments{"--quiet", "-o", folder / "input"};
  for (const std::string& setting : settings) arguments.insert(arguments.end(), {"--set", setting});
  arguments.insert(arguments.end(), {"--", case_file});
  int status = run_tool("xcase", arguments);
  setenv("XIGA_PLACES", (folder / "input/places").c_str(), /*overwrite=*/1);
  if (status == 0) status = run_tool("xmesh-refine", {"--quiet", folder / "input/mesh.json", "-o", folder / "mesh.h5"});
  if (status == 0) status = run_tool("xestimate", {folder / "input", "--mesh", folder / "mesh.h5"});
  return status;
}

}  // namespace xiga
