#include "lunsen/runtime/support/resources.h"

#include <gmock/gmock.h>
#include <sched.h>

#include "lunsen/tests/support/scratch.h"

namespace lunsen::tests {
namespace {

/// The files of Linux's control groups, below a root of their own.
class ControlGroups : public testing::Test {
protected:
  void write(const std::string& name, const std::string& contents) const {
    std::filesystem::create_directories(std::filesystem::path(scratch.path(name)).parent_path());
    scratch.write(name, contents + "\n");
  }

  Scratch scratch;
  const std::string root = scratch.path("");
};

TEST_F(ControlGroups, OfVersion2SetTheLeastLimitOnTheWayUp) {
  write("proc/self/cgroup", "0::/jobs/mine");
  write("sys/fs/cgroup/jobs/memory.max", "104857600");
  write("sys/fs/cgroup/jobs/mine/memory.max", "max");
  write("sys/fs/cgroup/other/memory.max", "1000");
  write("sys/fs/cgroup/jobs/mine/cpu.max", "50000 100000");
  EXPECT_EQ(usableMemoryBytes(root), 100 << 20);
  EXPECT_EQ(usableCores(root), 1);
}

TEST_F(ControlGroups, OfVersion1AreFoundByTheirController) {
  // In a container, the group that is named is the root of what is mounted.
  write("proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/1\n3:cpu,cpuacct:/docker/1");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "52428800");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000");
  EXPECT_EQ(usableMemoryBytes(root), 50 << 20);
  EXPECT_EQ(usableCores(root), 1);
}

TEST_F(ControlGroups, WithNoLimitLeaveTheMachineAndTheAffinityMask) {
  write("proc/self/cgroup", "0::/");
  write("sys/fs/cgroup/cpu.max", "max 100000");
  EXPECT_EQ(usableMemoryBytes(root), physicalMemoryBytes());

  cpu_set_t all;
  cpu_set_t one;
  sched_getaffinity(0, sizeof all, &all);
  EXPECT_EQ(usableCores(root), CPU_COUNT(&all));
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  sched_setaffinity(0, sizeof one, &one);
  EXPECT_EQ(usableCores(root), 1);
  sched_setaffinity(0, sizeof all, &all);
}

}  // namespace
}  // namespace lunsen::tests
