#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

#include "libcommon/support/error.hpp"
#include "libcommon/support/messages.hpp"

// Each target includes this once and defines `fuzz`. Any bytes must give a result or an InputError.

namespace xiga {

void fuzz(const std::string& bytes);

/// For the readers that take a path. The file is in memory, since a disk would slow the search many times.
inline std::filesystem::path as_file(const std::string& bytes) {
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
  XIGA_ASSERT(std::ofstream(path, std::ios::binary) << bytes << std::flush);
  return path;
}

/// For what must succeed once the input was accepted: an InputError in `work` is a finding too.
template <class Work>
auto without_refusal(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Failure(error.what());
  }
}

}  // namespace xiga

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    xiga::held_warnings([&] { xiga::fuzz({data, data + size}); });
  } catch (const xiga::InputError&) {
    return 0;
  }
  return 0;
}
