#include "tools/xiga/examples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "libcommon/support/error.hpp"
#include "libcommon/support/spelling.hpp"
#include "tools/xiga/installation.hpp"

namespace xiga {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

std::string title_of(const fs::path& example) {
  constexpr std::string_view start = "title = \"";
  std::ifstream file(example / "case.toml");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(start)) return line.substr(start.size(), line.rfind('"') - start.size());
  }
  return "";
}

/// As a shell would need it typed.
std::string as_shell_word(const std::string& path) {
  const auto is_plain = [](unsigned char sign) { return std::isalnum(sign) || std::strchr("/._-", sign) != nullptr; };
  if (std::ranges::all_of(path, is_plain)) return path;
  std::string word = "'";
  for (const char sign : path) word += sign == '\'' ? std::string("'\\''") : std::string(1, sign);
  return word + "'";
}

}  // namespace

void list_examples() {
  const fs::path examples = shared_path("examples");
  fmt::print("xiga new EXAMPLE writes one of these:\n");
  for (const std::string& name : names_in(examples)) fmt::print("  {:<12} {}\n", name, title_of(examples / name));
}

void copy_example(const std::string& name, const std::string& folder) {
  const fs::path examples = shared_path("examples");
  if (const auto known = names_in(examples); std::ranges::count(known, name) == 0) {
    throw InputError(fmt::format("there is no example '{}' (there are {}){}", name, fmt::join(known, ", "),
                                 suggestion(name, known)));
  }
  const auto files = names_in(examples / name);
  std::error_code error;
  for (const std::string& file : files) {
    if (const fs::path path = fs::path(folder) / file; fs::exists(fs::symlink_status(path, error)))
      throw InputError(path.string() + " exists already; choose another folder with -o");
  }
  fs::create_directories(folder, error);
  if (error) throw InputError(fmt::format("{}: cannot make this folder: {}", folder, error.message()));
  for (const std::string& file : files) {
    const fs::path path = fs::path(folder) / file;
    if (!fs::copy_file(examples / name / file, path, error)) {
      const std::string cause = error.message();
      for (const std::string& written : files) fs::remove(fs::path(folder) / written, error);
      throw Failure(fmt::format("{}: cannot write it: {}", path.string(), cause));
    }
    fs::permissions(path, fs::perms::owner_write, fs::perm_options::add, error);  // an installation may be read-only
  }
  fmt::print("Wrote {} in {}. Next:\n  xiga run {}\n", fmt::join(files, ", "), folder,
             as_shell_word(fs::path(folder) / "case.toml"));
}

}  // namespace xiga
