#include "parallel/runtime/memory.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <limits>
#include <span>

#include "parallel/runtime/cgroup.hpp"

namespace denselp::parallel {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;
constexpr double kWorthChecking = 64e6;  // asking the kernel costs more than a smaller request
// OpenMP, TBB and the BLAS end the process where a stack or a small table is refused them.
constexpr double kHeadroom = 24e6;

std::atomic<double> budget{std::numeric_limits<double>::infinity()};

// A method that works in rounds asks for the same sizes again and again, and a page from the kernel
// costs several times its clearing. So a few small mappings are kept, by their number of huge
// pages.
constexpr std::size_t kMaxSparePages = 2;
std::array<std::array<std::atomic<void*>, 2>, kMaxSparePages> spares{};

std::span<std::atomic<void*>> spares_of(std::size_t bytes) {
  if (bytes > kMaxSparePages * kHugePage) return {};
  return spares[bytes / kHugePage - 1];
}

std::string in_units(double bytes) {
  if (bytes >= 1e12) return fmt::format("{:.3g} TB", bytes / 1e12);
  if (bytes >= 1e9) return fmt::format("{:.3g} GB", bytes / 1e9);
  return fmt::format("{:.3g} MB", bytes / 1e6);
}

double free_memory_and_swap() {
  std::ifstream meminfo("/proc/meminfo");
  double bytes = 0;
  double kibibytes = 0;
  for (std::string key, rest; meminfo >> key >> kibibytes && std::getline(meminfo, rest);) {
    if (key == "MemAvailable:" || key == "SwapFree:") bytes += 1024 * kibibytes;
  }
  return bytes > 0 ? bytes : std::numeric_limits<double>::infinity();
}

// What every process of the job on this node draws on.
double memory_left_to_share() {
  return std::min(free_memory_and_swap(),
                  cgroup_memory_left().value_or(std::numeric_limits<double>::infinity()));
}

struct Footprint {  // in bytes
  Footprint() {
    double other = 0;
    std::ifstream("/proc/self/statm") >> mapped >> resident >> other >> other >> other >> data;
    for (double* const pages : {&mapped, &resident, &data}) *pages *= getpagesize();
  }
  double mapped = 0;
  double resident = 0;
  double data = 0;
};

double limit_on(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
             ? static_cast<double>(limit.rlim_cur)
             : std::numeric_limits<double>::infinity();
}

void* map_huge_pages(std::size_t bytes) {
  std::size_t room = bytes + kHugePage;
  void* const mapping =
      mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  void* aligned = mapping;
  std::align(kHugePage, bytes, aligned, room);
  if (aligned != mapping) munmap(mapping, bytes + kHugePage - room);
  munmap(static_cast<char*>(aligned) + bytes, room - bytes);
  madvise(aligned, bytes, MADV_HUGEPAGE);
  return aligned;
}

#ifdef __GLIBC__
constexpr int kLargestHeapBlock = 24 << 20;
constexpr int kBlocksOfRoom = 4;
std::atomic<bool> keeps_heap{false};

// Advice holds only for what is mapped, so the heap is first made to grow. The room is not touched.
void advise_huge_pages_for_heap() {
  constexpr std::size_t kSize = kLargestHeapBlock - kHugePage;
  std::array<void* volatile, kBlocksOfRoom> blocks{};
  for (void* volatile& block : blocks) block = std::malloc(kSize);
  for (void* const block : blocks) {
    void* first = block;
    std::size_t room = kSize;
    if (block != nullptr && std::align(kHugePage, kHugePage, first, room) != nullptr)
      madvise(first, room - room % kHugePage, MADV_HUGEPAGE);
    std::free(block);
  }
}
#endif

}  // namespace

OutOfMemory::OutOfMemory(double wanted_bytes, double available_bytes)
    : message_(fmt::format("not enough memory: {} more is needed and {} is available",
                           in_units(wanted_bytes), in_units(available_bytes))) {}

double available_memory() {
  const Footprint own;
  return std::max(0.0, std::min({memory_left_to_share(), budget - own.resident,
                                 limit_on(RLIMIT_AS) - own.mapped - kHeadroom,
                                 limit_on(RLIMIT_DATA) - own.data - kHeadroom}));
}

bool has_limit_on_mappings() {
  return std::isfinite(std::min(limit_on(RLIMIT_AS), limit_on(RLIMIT_DATA)));
}

void set_memory_budget(double bytes) { budget = bytes; }

void share_memory_among(int processes) {
  budget = std::min<double>(budget, Footprint().resident + memory_left_to_share() / processes);
}

void require_memory(double bytes) {
  if (bytes < std::min(kWorthChecking, budget / 64) &&
      (bytes < kHugePage || !has_limit_on_mappings()))
    return;
  if (const double available = available_memory(); bytes > available) {
    throw OutOfMemory(bytes, available);
  }
}

void require_growth(Index bytes) {
  constexpr Index kBetweenChecks = 8 << 20;
  static std::atomic<Index> unchecked{0};
  if (unchecked.fetch_add(bytes) + bytes < kBetweenChecks) return;
  const auto wanted = static_cast<double>(2 * unchecked.exchange(0));
  if (const double available = available_memory(); wanted > available)
    throw OutOfMemory(wanted, available);
}

void return_free_memory() {
  for (std::size_t bytes = kHugePage; !spares_of(bytes).empty(); bytes += kHugePage) {
    for (std::atomic<void*>& spare : spares_of(bytes)) {
      if (void* const storage = spare.exchange(nullptr)) munmap(storage, bytes);
    }
  }
#ifdef __GLIBC__
  malloc_trim(0);
  if (keeps_heap) advise_huge_pages_for_heap();
#endif
}

void keep_heap_on_huge_pages() {
#ifdef __GLIBC__
  if (has_limit_on_mappings()) return;  // which would count the room
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, (kBlocksOfRoom + 1) * kLargestHeapBlock);
  keeps_heap = true;
  advise_huge_pages_for_heap();
#endif
}

void Release::operator()(void* storage) const {
  if (mapped_bytes == 0) return std::free(storage);
  for (std::atomic<void*>& spare : spares_of(mapped_bytes)) {
    if (void* none = nullptr; spare.compare_exchange_strong(none, storage)) return;
  }
  munmap(storage, mapped_bytes);
}

std::unique_ptr<void, Release> allocate(double bytes, Contents contents) {
#ifdef NDEBUG
  const bool fills = contents == Contents::zeros;
#else
  const bool fills = true;  // with NaNs, so that a read before a write shows
#endif
  const auto filled = [&](void* storage) {
    const int byte = contents == Contents::zeros ? 0 : 0xff;
    return fills ? std::memset(storage, byte, static_cast<std::size_t>(bytes)) : storage;
  };
  require_memory(bytes);
  const bool huge = bytes >= kHugePage / 2.0;
  const std::size_t grain = huge ? kHugePage : kCacheLine;
  const std::size_t size = (static_cast<std::size_t>(bytes) / grain + 1) * grain;
  for (std::atomic<void*>& spare : huge ? spares_of(size) : std::span<std::atomic<void*>>()) {
    if (void* const storage = spare.exchange(nullptr)) return {filled(storage), Release{size}};
  }
  void* const storage = huge ? map_huge_pages(size) : std::aligned_alloc(kCacheLine, size);
  if (storage == nullptr) throw OutOfMemory(bytes, available_memory());
  const bool is_ready = huge && contents == Contents::zeros;  // the kernel's pages are zeros
  return {is_ready ? storage : filled(storage), Release{huge ? size : 0}};
}

}  // namespace denselp::parallel
