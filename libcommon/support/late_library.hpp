#pragma once

namespace xiga {

/// A shared library that a tool loads only when it comes to need it, to shorten the start of all other runs.
class LateLibrary {
 public:
  /// Throws Failure, with `advice`, if it cannot be loaded. It is never unloaded.
  LateLibrary(const char* file, const char* advice);

  void* symbol(const char* name) const;

 private:
  void* handle_;
};

}  // namespace xiga
