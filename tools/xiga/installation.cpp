#include "tools/xiga/installation.hpp"

#include <fmt/core.h>

#include <cstring>

#include "libcommon/support/error.hpp"
#include "tools/xiga/child_process.hpp"

namespace xiga {
namespace {

std::filesystem::path installed(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) throw Failure(path.string() + " is missing; build or install xiga again");
  return path;
}

}  // namespace

std::filesystem::path tools_folder() { return std::filesystem::read_symlink("/proc/self/exe").parent_path(); }

std::filesystem::path shared_path(const std::string& name) {
  return installed(tools_folder().parent_path() / "share/xiga" / name);
}

int run_tool(const std::string& name, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), installed(tools_folder() / name));
  const ChildResult tool = run_child(std::move(arguments));
  if (tool.interruption != 0) throw Failure(fmt::format("stopped ({})", strsignal(tool.interruption)));
  std::fputs(tool.error_text.c_str(), stderr);
  if (tool.signal != 0) throw Failure(fmt::format("{} was ended by a signal ({})", name, strsignal(tool.signal)));
  if (tool.status > 2) throw Failure(fmt::format("{} failed with exit status {}", name, tool.status));
  return tool.status;
}

}  // namespace xiga
