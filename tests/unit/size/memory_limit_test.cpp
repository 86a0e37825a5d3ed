#include "libcommon/size/memory_limit.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "tests/support/scratch_folder.hpp"

namespace xiga {
namespace {

void put(const std::filesystem::path& path, const std::string& text) {
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path) << text << "\n";
}

TEST(ControlGroup, AnAncestorLimitsItsChildren) {
  const ScratchFolder folder;
  put(folder / "membership", "0::/job/step/task");
  put(folder / "mounts/job/memory.max", "3000");
  put(folder / "mounts/job/step/memory.max", "5000");
  put(folder / "mounts/job/step/task/memory.max", "max");
  const GroupLimit limit = control_group_limit(folder / "membership", folder / "mounts");
  EXPECT_EQ(limit.bytes, 3000);
  EXPECT_EQ(limit.group, folder / "mounts/job");
}

TEST(ControlGroup, AContainerSeesItsLimitAtTheRootOfVersionOne) {
  const ScratchFolder folder;
  put(folder / "membership", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a");
  put(folder / "mounts/memory/memory.limit_in_bytes", "7000");
  EXPECT_EQ(control_group_limit(folder / "membership", folder / "mounts").bytes, 7000);
}

TEST(ControlGroup, WithoutOneThereIsNoLimit) {
  const ScratchFolder folder;
  EXPECT_TRUE(std::isinf(control_group_limit(folder / "absent", folder / "mounts").bytes));
}

}  // namespace
}  // namespace xiga
