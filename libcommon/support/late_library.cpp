#include "libcommon/support/late_library.hpp"

#include <dlfcn.h>

#include <string>

#include "libcommon/support/error.hpp"

namespace xiga {

LateLibrary::LateLibrary(const char* file, const char* advice) : handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ == nullptr) throw Failure(std::string(file) + " cannot be loaded, and " + advice);
}

void* LateLibrary::symbol(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw Failure(dlerror());
  return address;
}

}  // namespace xiga
