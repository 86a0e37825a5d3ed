#include "formats/files/pending_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "formats/files/near_names.hpp"
#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/error.hpp"

namespace xiga {

PendingFile::PendingFile(std::filesystem::path path) : path_(std::move(path)), temporary_path_(path_) {
  temporary_path_ += ".partial";
  if (path_.has_parent_path() && !std::filesystem::is_directory(path_.parent_path())) {
    throw InputError(fmt::format("{}: cannot write it: the folder does not exist", path_.string()));
  }
}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!committed_) std::filesystem::remove(temporary_path_, ignored);
}

void PendingFile::commit() {
  std::error_code error;
  if (my_rank() == 0) std::filesystem::rename(temporary_path_, path_, error);
  if (error) throw Failure(fmt::format("{}: cannot write it: {}", path_.string(), error.message()));
  committed_ = true;
}

void write_text_file(const std::filesystem::path& path, const std::string& text) {
  if (my_rank() != 0) return;
  PendingFile file(path);
  std::ofstream stream(file.temporary_path(), std::ios::binary);
  stream << text;
  stream.close();
  if (!stream) throw Failure(fmt::format("{}: cannot write it: {}", path.string(), std::strerror(errno)));
  file.commit();
}

std::string read_whole_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: this is a folder, not a file", path.string()));
  }
  const std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    const std::string cause = std::strerror(errno);
    throw InputError(fmt::format("{}: cannot read it: {}{}", path.string(), cause, suggestion_for_path(path)));
  }
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return std::move(bytes).str();
}

}  // namespace xiga
