#pragma once

#include <string>
#include <vector>

namespace xiga {

struct ChildResult {
  int status = 1;          ///< its exit status, or 1 if it has none
  int signal = 0;          ///< the signal that ended it, if one did
  int interruption = 0;    ///< the signal that asked this process to stop, if one did
  std::string error_text;  ///< what the child wrote to its standard error
};

/// Runs a command, found on the PATH, and waits for it. The child finds this process's standard error at
/// `error_descriptor`, unless that is its own. It gets SIGTERM if this process is asked to stop, or dies.
ChildResult run_child(std::vector<std::string> command, int error_descriptor = 2);

}  // namespace xiga
