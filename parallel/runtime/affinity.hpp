// The processors that this process may use. Under OMP_PROC_BIND or OMP_PLACES, OpenMP pins the
// first thread to one of them, so that thread's own mask no longer tells.
#pragma once

#include <sched.h>

#include <optional>

namespace denselp::parallel {

// Those of OpenMP's places. None where it pins no thread.
const std::optional<cpu_set_t>& processors_of_places();

// For a program to call before its libraries start. A build by clang has LLVM's runtime, and its
// BLAS may load GCC's too. That one pins the first thread as it is loaded, and LLVM's would then
// take the one processor for all.
void read_places_before_other_runtimes(char** environment);

// While it lives, a pinned thread may run on all of those. TBB counts its workers by the mask of
// the thread that starts them, and they inherit it.
class UnpinnedThread {
 public:
  UnpinnedThread();
  ~UnpinnedThread();
  UnpinnedThread(const UnpinnedThread&) = delete;
  UnpinnedThread& operator=(const UnpinnedThread&) = delete;

 private:
  std::optional<cpu_set_t> before_;
};

}  // namespace denselp::parallel
