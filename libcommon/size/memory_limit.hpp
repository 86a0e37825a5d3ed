#pragma once

#include <filesystem>
#include <string>

namespace xiga {

struct MemoryLimit {
  double bytes = 0;
  std::string origin;  ///< as in "of this machine"

  /// "the 25 GB of this machine"
  std::string text() const;
};

/// What this process may take if no other takes any: the least of the machine's memory, the limit of its control group
/// and that of its address space. The variable XIGA_MEMORY, in GB for each machine, replaces them all.
MemoryLimit memory_of_process();

/// What the ranks may take together, if each takes as much as the others. Collective.
MemoryLimit memory_of_ranks();

struct GroupLimit {
  double bytes = 0;  ///< infinite if there is none
  std::filesystem::path group;
};

/// The least limit on the groups in `membership`, which is laid out as /proc/self/cgroup, and on their ancestors.
GroupLimit control_group_limit(const std::filesystem::path& membership, const std::filesystem::path& mounts);

/// To two digits, in MB, GB or TB.
std::string bytes_text(double bytes);
double to_two_digits(double value);

}  // namespace xiga
