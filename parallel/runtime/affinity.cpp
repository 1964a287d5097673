#include "parallel/runtime/affinity.hpp"

#include <omp.h>
#include <unistd.h>

#include <vector>

namespace denselp::parallel {
namespace {

std::optional<cpu_set_t> read_places() {
  constexpr int kAllOnTheFirstPlace = 2;  // omp_proc_bind_primary, which older headers call master
  const omp_proc_bind_t binding = omp_get_proc_bind();
  if (binding == omp_proc_bind_false || omp_get_num_places() == 0) return std::nullopt;
  cpu_set_t all;
  CPU_ZERO(&all);
  for (int place = 0; place < (binding == kAllOnTheFirstPlace ? 1 : omp_get_num_places());
       ++place) {
    std::vector<int> processors(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, processors.data());
    for (const int processor : processors) CPU_SET(processor, &all);
  }
  return all;
}

}  // namespace

const std::optional<cpu_set_t>& processors_of_places() {
  static const std::optional<cpu_set_t> processors = read_places();
  return processors;
}

void read_places_before_other_runtimes([[maybe_unused]] char** environment) {
#ifdef KMP_VERSION_MAJOR
  environ = environment;  // the C library has not yet set it
  omp_get_num_places();
#endif
}

UnpinnedThread::UnpinnedThread() {
  const std::optional<cpu_set_t>& all = processors_of_places();
  cpu_set_t own;
  if (all && sched_getaffinity(0, sizeof own, &own) == 0 &&
      sched_setaffinity(0, sizeof own, &*all) == 0)
    before_ = own;
}

UnpinnedThread::~UnpinnedThread() {
  if (before_) sched_setaffinity(0, sizeof(cpu_set_t), &*before_);
}

}  // namespace denselp::parallel
