#include "tools/xiga/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "libcommon/support/error.hpp"

namespace xiga {
namespace {

volatile std::sig_atomic_t child_id = 0;
volatile std::sig_atomic_t received_signal = 0;

void stop_child(int signal) {
  received_signal = signal;
  if (child_id > 0) kill(child_id, SIGTERM);
}

void pass_on_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // What is ignored, as under nohup, stays so.
    if (std::signal(signal, stop_child) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

[[noreturn]] void become(std::vector<std::string>& command, int error_pipe, int error_descriptor) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  const int pipe_copy = fcntl(error_pipe, F_DUPFD_CLOEXEC, error_descriptor + 1);
  dup2(STDERR_FILENO, error_descriptor);
  dup2(pipe_copy, STDERR_FILENO);
  std::vector<char*> arguments(command.size() + 1, nullptr);
  for (std::size_t word = 0; word < command.size(); ++word) arguments[word] = command[word].data();
  execvp(arguments.front(), arguments.data());
  fmt::print(stderr, "cannot start {}: {}\n", command.front(), std::strerror(errno));
  _exit(127);
}

std::string read_to_end(int descriptor) {
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = read(descriptor, buffer.data(), buffer.size())) > 0;) {
    text.append(buffer.data(), count);
  }
  return text;
}

}  // namespace

ChildResult run_child(std::vector<std::string> command, int error_descriptor) {
  std::array<int, 2> error_pipe{};
  const pid_t id = pipe2(error_pipe.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (id < 0) throw Failure(fmt::format("cannot start {}: {}", command.front(), std::strerror(errno)));
  if (id == 0) become(command, error_pipe[1], error_descriptor);
  child_id = id;
  pass_on_stop_signals();
  close(error_pipe[1]);

  ChildResult result;
  result.error_text = read_to_end(error_pipe[0]);
  close(error_pipe[0]);
  int status = 0;
  if (waitpid(id, &status, 0) == id) {
    if (WIFEXITED(status)) result.status = WEXITSTATUS(status);
    if (WIFSIGNALED(status)) result.signal = WTERMSIG(status);
  }
  child_id = 0;
  result.interruption = received_signal;
  return result;
}

}  // namespace xiga
