// Limits that Linux control groups (versions 1 and 2) put on this process. A limit on any ancestor
// group binds too, so each function returns the tightest one on the path to the root.
#pragma once

#include <filesystem>
#include <optional>

namespace denselp::parallel {

struct CgroupFiles {
  std::filesystem::path membership = "/proc/self/cgroup";
  std::filesystem::path mount = "/sys/fs/cgroup";
};

// Processors' worth of time that the quota allows; may be fractional.
std::optional<double> cgroup_cpu_limit(const CgroupFiles& files = {});

// Bytes under the limit that the group's processes have not taken. Its cache of files is free.
std::optional<double> cgroup_memory_left(const CgroupFiles& files = {});

}  // namespace denselp::parallel
