#include "formats/exodus/library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "libcommon/support/error.hpp"

namespace xiga {

void* exodus_function(const char* name) {
  static void* const library = dlopen(XIGA_EXODUS_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  void* const function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr)
    throw Failure(fmt::format("views need {}, which cannot be loaded; install it, or set output.exodus = \"none\"",
                              XIGA_EXODUS_LIBRARY));
  return function;
}

}  // namespace xiga
