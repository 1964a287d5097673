// Runs long work with Python's lock released, and lets Ctrl-C end it.
#pragma once

#include "apps/python/native/conversions.hpp"
#include "core/control/monitor.hpp"
#include "parallel/threads.hpp"

namespace denselp::python {

inline constexpr double kSecondsBetweenSignalChecks = 0.05;

inline void raise_pending_signals() {
  const nb::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

// Zero threads are all that the process may use.
template <class Work>
auto without_gil(int threads, const Work& work) {
  const nb::gil_scoped_release released;
  const parallel::ThreadBudget budget(parallel::threads_granted(threads));
  const parallel::AmbientCheckpoint signals([since = Stopwatch()]() mutable {
    if (since.seconds() < kSecondsBetweenSignalChecks) return;
    raise_pending_signals();
    since = {};
  });
  return work();
}

}  // namespace denselp::python
