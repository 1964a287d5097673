// Neither the C++ library nor the heap is ready here.
#include "apps/cli/common/start_up.hpp"

#include <alloca.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "apps/cli/common/commands.hpp"
#include "parallel/runtime/affinity.hpp"
#include "parallel/runtime/blas_turn.hpp"

namespace denselp::cli {
namespace {

constexpr long kMegabyte = 1L << 20U;
constexpr long kBuffer = parallel::kBlasBufferBytes;
// One buffer waits in the BLAS and one is the caller's. Its stacks and its heap take a third.
constexpr long kBytesOfAThread = 3 * kBuffer;
constexpr long kLeastToStart = kBuffer + 32 * kMegabyte;

using Text = std::array<char, 256>;

bool is_setting_of(std::string_view entry, std::string_view name) {
  return entry.starts_with(name) && entry.substr(name.size()).starts_with('=');
}

bool is_pinning(const char* entry) {
  return is_setting_of(entry, "OMP_PROC_BIND") || is_setting_of(entry, "OMP_PLACES") ||
         is_setting_of(entry, "GOMP_CPU_AFFINITY");
}

const char* value_of(std::string_view name, char** environment) {
  for (; *environment != nullptr; ++environment) {
    if (is_setting_of(*environment, name)) return *environment + name.size() + 1;
  }
  return nullptr;
}

// Negative where there is no limit.
long bytes_left_to_map() {
  rlimit space{};
  rlimit data{};
  if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) return -1;
  const rlim_t limit = std::min(space.rlim_cur, data.rlim_cur);
  if (limit == RLIM_INFINITY) return -1;
  Text pages{};
  const int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  [[maybe_unused]] const ssize_t length = read(descriptor, pages.data(), pages.size() - 1);
  close(descriptor);
  return std::max(
      0L, static_cast<long>(limit) - std::strtol(pages.data(), nullptr, 10) * getpagesize());
}

// As OpenBLAS will count them.
long threads_expected(char** environment) {
  const char* const asked = value_of("OMP_NUM_THREADS", environment);
  if (const long count = asked != nullptr ? std::strtol(asked, nullptr, 10) : 0; count > 0)
    return count;
  return sysconf(_SC_NPROCESSORS_CONF);
}

long processors_allowed() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

template <class... Numbers>
void say(const char* format, Numbers... numbers) {
  Text text{};
  const int length = std::snprintf(text.data(), text.size(), format, numbers...);
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), length);
}

}  // namespace

void adapt_environment(char** arguments, char** environment, Pinning pinning) {
  const long left = bytes_left_to_map();
  if (left >= 0 && left < kLeastToStart) {
    say("error: not enough memory: the limit (ulimit -v or -d) leaves %ld MB, and the BLAS needs "
        "%ld MB to start and %ld MB to run\n",
        left / kMegabyte, kLeastToStart / kMegabyte, (kLeastToStart + kBuffer) / kMegabyte);
    _exit(kBadInput);
  }
  // Threads may take half, and the model the rest.
  const long affordable = std::max(1L, left / 2 / kBytesOfAThread);
  const long expected = threads_expected(environment);
  const bool has_too_many = left >= 0 && expected > affordable;
  const auto is_unwanted = [&](const char* entry) {
    return pinning == Pinning::never && is_pinning(entry);
  };
  char** end = environment;
  while (*end != nullptr) ++end;
  if (!has_too_many && std::none_of(environment, end, is_unwanted)) {
    if (std::any_of(environment, end, is_pinning))
      parallel::read_places_before_other_runtimes(environment);
    return;
  }

  auto** const changed = static_cast<char**>(alloca(sizeof(char*) * (end - environment + 2)));
  char** last = std::remove_copy_if(environment, end, changed, [&](const char* entry) {
    return is_unwanted(entry) || (has_too_many && is_setting_of(entry, "OMP_NUM_THREADS"));
  });
  Text setting{};
  if (has_too_many) {
    std::snprintf(setting.data(), setting.size(), "OMP_NUM_THREADS=%ld", affordable);
    *last++ = setting.data();
    if (affordable < std::min(expected, processors_allowed()))
      say("warning: the memory limit (ulimit -v or -d) leaves room for %ld of %ld threads\n",
          affordable, std::min(expected, processors_allowed()));
  }
  *last = nullptr;
  std::array<char, 4096> program{};  // by its own name, which process lists show
  if (readlink("/proc/self/exe", program.data(), program.size() - 1) > 0)
    execve(program.data(), arguments, changed);
  if (!has_too_many) return;
  say("error: the memory limit needs %s in the environment\n", setting.data());
  _exit(kBadInput);
}

}  // namespace denselp::cli
