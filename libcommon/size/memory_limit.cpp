#include "libcommon/size/memory_limit.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/error.hpp"

namespace xiga {
namespace {

namespace fs = std::filesystem;

/// Ranks that give the same owner share the memory.
struct Pool {
  MemoryLimit limit;
  std::string owner;
};

double stated_bytes(const char* text) {
  char* unit = nullptr;
  const double gigabytes = std::strtod(text, &unit);
  if (!(gigabytes > 0) || *unit != '\0')
    throw InputError(fmt::format("XIGA_MEMORY must be a positive number of GB, such as 64, not '{}'", text));
  return 1e9 * gigabytes;
}

std::vector<Pool> pools() {
  utsname system{};
  uname(&system);
  const std::string host = system.nodename;
  if (const char* stated = std::getenv("XIGA_MEMORY"); stated != nullptr && *stated != '\0')
    return {{{stated_bytes(stated), "that XIGA_MEMORY allows"}, host}};
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const GroupLimit group = control_group_limit("/proc/self/cgroup", "/sys/fs/cgroup");
  rlimit addresses{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &addresses);
  return {{{installed, "of this machine"}, host},
          {{group.bytes, "of this job or container"}, host + group.group.string()},
          {{static_cast<double>(addresses.rlim_cur), "that ulimit -v allows"}, fmt::format("{} {}", host, getpid())}};
}

MemoryLimit least_of(const std::vector<Pool>& all) {
  return std::ranges::min(all, {}, [](const Pool& pool) { return pool.limit.bytes; }).limit;
}

}  // namespace

std::string MemoryLimit::text() const { return fmt::format("the {} {}", bytes_text(bytes), origin); }

MemoryLimit memory_of_process() { return least_of(pools()); }

MemoryLimit memory_of_ranks() {
  std::vector<Pool> all = pools();
  if (rank_count() == 1) return least_of(all);
  std::vector<std::string> owners;
  for (std::size_t kind = 0; kind < all.size(); ++kind) owners.push_back(fmt::format("{} {}", kind, all[kind].owner));
  const std::vector<std::string> everyones = gather_texts(owners);
  for (std::size_t kind = 0; kind < all.size(); ++kind)
    all[kind].limit.bytes /= static_cast<double>(std::ranges::count(everyones, owners[kind]));
  return {rank_count() * -max_over_ranks(-least_of(all).bytes), fmt::format("that the {} ranks may use", rank_count())};
}

GroupLimit control_group_limit(const fs::path& membership, const fs::path& mounts) {
  GroupLimit least{std::numeric_limits<double>::infinity(), {}};
  std::ifstream lines(membership);
  for (std::string number, controllers, name;
       std::getline(lines, number, ':') && std::getline(lines, controllers, ':') && std::getline(lines, name);) {
    // Version 2 has one tree for all controllers, and names none.
    if (!controllers.empty() && controllers != "memory") continue;
    fs::path group = mounts / controllers;
    for (const fs::path& part : fs::path(name)) {
      group /= part.relative_path();
      double bytes = 0;
      std::ifstream file(group / (controllers.empty() ? "memory.max" : "memory.limit_in_bytes"));
      if (file >> bytes && bytes < least.bytes) least = {bytes, group};
    }
  }
  return least;
}

double to_two_digits(double value) { return std::stod(fmt::format("{:.2g}", value)); }

std::string bytes_text(double bytes) {
  if (bytes < 1e9) return fmt::format("{} MB", to_two_digits(bytes / 1e6));
  if (bytes < 1e12) return fmt::format("{} GB", to_two_digits(bytes / 1e9));
  return fmt::format("{} TB", to_two_digits(bytes / 1e12));
}

}  // namespace xiga
