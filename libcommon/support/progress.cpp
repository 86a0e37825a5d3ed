#include "libcommon/support/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <limits>

#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/messages.hpp"

namespace xiga {
namespace {

constexpr const char* wipe_line = "\r\033[K";

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

bool is_watched() {
  const char* told = std::getenv("XIGA_TERMINAL");
  return !is_quiet() && my_rank() == 0 && (isatty(STDERR_FILENO) != 0 || (told != nullptr && *told == '1'));
}

}  // namespace

Progress::Progress(std::string activity, double total)
    : activity_(std::move(activity)),
      total_(total),
      next_look_(total > 0 && is_watched() ? 0 : std::numeric_limits<double>::infinity()),
      next_time_(now() + 2) {}

Progress::~Progress() {
  if (is_drawn_) std::fputs(wipe_line, stderr);
}

void Progress::draw() {
  next_look_ = done_ + total_ / 1000;
  if (now() < next_time_) return;
  next_time_ = now() + 0.25;
  is_drawn_ = true;
  std::fputs(fmt::format("{}{}: {:.0f}%", wipe_line, activity_, 100 * std::min(done_ / total_, 1.0)).c_str(), stderr);
}

}  // namespace xiga
