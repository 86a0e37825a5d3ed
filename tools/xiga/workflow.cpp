#include "tools/xiga/workflow.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "libcommon/support/error.hpp"
#include "tools/xiga/child_process.hpp"
#include "tools/xiga/installation.hpp"

namespace xiga {
namespace {

// make exits with 2 whatever failed, and complains on its standard error. So that stream is captured here. The recipes
// send the tools' messages to the descriptor of the true standard error, and a failing one reports its status.
constexpr int true_error_descriptor = 7;
constexpr std::string_view bad_input_report = "exit status for xiga: 2";
constexpr std::string_view failure_report = "exit status for xiga: 1";
constexpr std::string_view setting_prefix = "XIGA_SET_";

void set_variable(const std::string& name, const std::string& value) { setenv(name.c_str(), value.c_str(), 1); }

/// Forgets what an enclosing make or run has left in the environment.
void clear_inherited_variables() {
  std::vector<std::string> names{"MAKEFLAGS", "GNUMAKEFLAGS", "MAKEFILES", "MAKELEVEL", "XIGA_PASS", "XIGA_PLACES"};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view entry = *variable;
    if (entry.starts_with(setting_prefix)) names.emplace_back(entry.substr(0, entry.find('=')));
  }
  for (const std::string& name : names) unsetenv(name.c_str());
}

/// Whatever the user typed travels in the environment, where neither make nor a shell takes it for code.
void export_request(const RunRequest& request) {
  set_variable("CASE", request.case_file);
  set_variable("OUT", request.folder);
  set_variable("NP", std::to_string(request.ranks));
  set_variable("QUIET", request.quiet ? "1" : "");
  for (std::size_t number = 0; number < request.settings.size(); ++number) {
    set_variable(fmt::format("{}{:06}", setting_prefix, number), request.settings[number]);
  }
}

}  // namespace

int run_workflow(const RunRequest& request) {
  const std::filesystem::path makefile = shared_path("Makefile.workflow");
  clear_inherited_variables();
  export_request(request);
  set_variable("XIGA_BIN", tools_folder());
  set_variable("XIGA_ERROR_FD", std::to_string(true_error_descriptor));

  const ChildResult make = run_child({"make", "-rR", "-f", makefile, request.last_stage}, true_error_descriptor);
  if (make.status == 0) return 0;
  if (make.interruption != 0) {
    throw Failure(fmt::format("stopped ({}); the same command carries on from here", strsignal(make.interruption)));
  }
  if (make.error_text.find(bad_input_report) != std::string::npos) return 2;
  if (make.error_text.find(failure_report) != std::string::npos) return 1;
  throw Failure("the workflow broke off\n" + make.error_text.substr(0, make.error_text.find_last_not_of('\n') + 1));
}

}  // namespace xiga
