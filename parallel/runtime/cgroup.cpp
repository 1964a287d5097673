#include "parallel/runtime/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <string>
#include <vector>

namespace denselp::parallel {
namespace {

namespace fs = std::filesystem;

// The folders of our own group and its ancestors. Lines read "id:controllers:path", and version 2
// names no controller.
std::vector<fs::path> group_folders(const CgroupFiles& files, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream membership(files.membership);
  for (std::string line; std::getline(membership, line);) {
    const auto first = line.find(':');
    const auto second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const bool listed = ("," + controllers + ",").find("," + controller + ",") != std::string::npos;
    if (!controllers.empty() && !listed) continue;
    folders.push_back(listed ? files.mount / controller : files.mount);
    for (const auto& step : fs::path(line.substr(second + 1)).relative_path()) {
      folders.push_back(folders.back() / step);
    }
  }
  return folders;
}

// Both versions spell "no limit" as something that is not a positive number.
std::vector<double> positive_numbers(const fs::path& file) {
  std::vector<double> numbers;
  std::ifstream in(file);
  for (double value = 0; in >> value && value > 0;) numbers.push_back(value);
  return numbers;
}

// Of the group and all below it. Version 2 has the first two keys, and version 1 the others.
double bytes_held(const fs::path& folder) {
  std::map<std::string, double> bytes;
  std::ifstream in(folder / "memory.stat");
  for (std::string key; in >> key;) in >> bytes[key];
  return std::max(bytes["anon"] + bytes["shmem"], bytes["total_rss"] + bytes["total_shmem"]);
}

void tighten(std::optional<double>& limit, double value) {
  if (!limit || value < *limit) limit = value;
}

}  // namespace

std::optional<double> cgroup_cpu_limit(const CgroupFiles& files) {
  std::optional<double> limit;
  for (const auto& folder : group_folders(files, "cpu")) {
    const auto both = positive_numbers(folder / "cpu.max");
    if (both.size() == 2) tighten(limit, both[0] / both[1]);
    const auto quota = positive_numbers(folder / "cpu.cfs_quota_us");
    const auto period = positive_numbers(folder / "cpu.cfs_period_us");
    if (!quota.empty() && !period.empty()) tighten(limit, quota[0] / period[0]);
  }
  return limit;
}

std::optional<double> cgroup_memory_left(const CgroupFiles& files) {
  std::optional<double> limit;
  for (const auto& folder : group_folders(files, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      for (const double bytes : positive_numbers(folder / name))
        tighten(limit, bytes - bytes_held(folder));
    }
  }
  return limit;
}

}  // namespace denselp::parallel
