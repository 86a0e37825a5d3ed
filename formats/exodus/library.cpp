#include "formats/exodus/library.hpp"

#include "libcommon/support/late_library.hpp"

namespace xiga {

void* exodus_function(const char* name) {
  static const LateLibrary library(XIGA_EXODUS_LIBRARY, "views need it; install it, or set output.exodus = \"none\"");
  return library.symbol(name);
}

}  // namespace xiga
