// The limits of control groups, in made-up copies of /proc and /sys.
#include "runtime/memory/memory.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

struct MadeUpSystem : Shell {
  MadeUpSystem(const std::string& groups, const std::string& mounts) {
    write("proc/self/cgroup", groups);
    write("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }

  [[nodiscard]] std::uint64_t limit() const {
    return runtime::control_group_limit(output(R"(printf %s "$PWD")"));
  }
};

TEST_CASE("a control group of version 2 is bound by its ancestors") {
  const MadeUpSystem system("0::/users/a:b c/job\n",
                            "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  system.write("sys/fs/cgroup/others/memory.max", "10\n");
  system.write("sys/fs/cgroup/users/a:b c/job/child/memory.max", "20\n");
  system.write("sys/fs/cgroup/users/a:b c/job/memory.max", "max\n");
  CHECK(system.limit() == runtime::unlimited);
  system.write("sys/fs/cgroup/users/memory.max", "5000\n");
  CHECK(system.limit() == 5000);
  system.write("sys/fs/cgroup/users/a:b c/job/memory.max", "7000\n");
  CHECK(system.limit() == 5000);
  system.write("sys/fs/cgroup/users/a:b c/job/memory.max", "3000\n");
  CHECK(system.limit() == 3000);
}

TEST_CASE("a control group of version 1 is found wherever its part is mounted") {
  const MadeUpSystem system(
      "5:cpu:/box/slow\n4:blkio,memory:/box/job\n1:name=memory:/box/slow\n0::/\n",
      "31 22 0:27 /box /groups/cpu rw - cgroup cgroup rw,cpu\n"
      "32 22 0:28 /bo /groups/other rw - cgroup cgroup rw,blkio,memory\n"
      "33 22 0:28 /box /groups/my\\040memory rw master:2 - cgroup cgroup rw,blkio,memory\n");
  system.write("groups/cpu/job/memory.limit_in_bytes", "10\n");
  system.write("groups/other/memory.limit_in_bytes", "20\n");
  system.write("groups/my memory/slow/memory.limit_in_bytes", "30\n");
  system.write("groups/my memory/memory.limit_in_bytes", "9000\n");
  CHECK(system.limit() == 9000);
  system.write("groups/my memory/job/memory.limit_in_bytes", "4000\n");
  CHECK(system.limit() == 4000);
}

TEST_CASE("a control group is looked for in the usual place if no mount is listed") {
  const MadeUpSystem system("nonsense\n\n4:memory:/job\n", "half a line");
  CHECK(system.limit() == runtime::unlimited);
  system.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "6000\n");
  CHECK(system.limit() == 6000);
  system.write("sys/fs/cgroup/memory.max", "8000\n");
  REQUIRE(system.output("rm -r proc") == "");
  CHECK(system.limit() == 8000);
}

}  // namespace
}  // namespace ctc::testing
