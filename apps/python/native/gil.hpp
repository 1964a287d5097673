// Guards that take and release Python's lock.
//
// Once Python is shutting down, it ends any other thread that asks for the lock by unwinding its
// stack, which aborts the process at the first destructor. Such a thread waits here for the exit.
#pragma once

#include <Python.h>
#include <cxxabi.h>
#include <unistd.h>

namespace denselp::python {

template <class Work>
auto surviving_shutdown(const Work& work) {
  try {
    return work();
  } catch (const abi::__forced_unwind&) {
    for (;;) pause();
  }
}

class HeldGil {
 public:
  HeldGil() = default;
  ~HeldGil() { PyGILState_Release(state_); }
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;

 private:
  PyGILState_STATE state_ = surviving_shutdown(PyGILState_Ensure);
};

class ReleasedGil {
 public:
  ReleasedGil() = default;
  ~ReleasedGil() {
    surviving_shutdown([this] { PyEval_RestoreThread(state_); });
  }
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

}  // namespace denselp::python
