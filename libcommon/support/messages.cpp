#include "libcommon/support/messages.hpp"

#include <cstdio>
#include <utility>

#include "libcommon/parallel/collectives.hpp"

namespace xiga {
namespace {

bool keeps_quiet = false;
std::vector<std::string>* held = nullptr;

std::vector<std::string>& kept_warnings() {
  static std::vector<std::string> warnings;
  return warnings;
}

/// A reader that has left is no reason to stop the work.
void print_line(const std::string& line, std::FILE* stream) {
  std::fputs((line + "\n").c_str(), stream);
  std::fflush(stream);
}

}  // namespace

void say(const std::string& line) {
  if (keeps_quiet || my_rank() != 0) return;
  print_line(line, stdout);
}

void set_quiet(bool quiet) { keeps_quiet = quiet; }
bool is_quiet() { return keeps_quiet; }

void warn(const std::string& text) {
  if (held != nullptr) return held->push_back(text);
  kept_warnings().push_back(text);
  if (my_rank() == 0) print_line("warning: " + text, stderr);
}

std::vector<std::string> held_warnings(const std::function<void()>& work) {
  std::vector<std::string> warnings;
  std::vector<std::string>* const outer = std::exchange(held, &warnings);
  try {
    work();
  } catch (...) {
    held = outer;
    throw;
  }
  held = outer;
  return warnings;
}

const std::vector<std::string>& warnings_so_far() { return kept_warnings(); }

}  // namespace xiga
