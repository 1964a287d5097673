// Long computations call a checkpoint between steps of a fraction of a second. It cancels them by
// throwing.
#pragma once

#include <functional>
#include <utility>

namespace denselp::parallel {

using Checkpoint = std::function<void()>;

// A checkpoint for everything that this thread does while the object lives, even code that was
// handed none: each iteration of a solve and each task polls it.
class AmbientCheckpoint {
 public:
  explicit AmbientCheckpoint(Checkpoint checkpoint)
      : checkpoint_(std::move(checkpoint)), outer_(std::exchange(innermost_, this)) {}
  ~AmbientCheckpoint() { innermost_ = outer_; }
  AmbientCheckpoint(const AmbientCheckpoint&) = delete;
  AmbientCheckpoint& operator=(const AmbientCheckpoint&) = delete;

  static void poll() {
    if (innermost_ != nullptr) innermost_->checkpoint_();
  }

 private:
  static inline thread_local const AmbientCheckpoint* innermost_ = nullptr;
  Checkpoint checkpoint_;
  const AmbientCheckpoint* outer_;
};

// The most arithmetic that one uninterrupted step may do: a few tenths of a second on one core.
constexpr double kFlopsBetweenCheckpoints = 4e9;

}  // namespace denselp::parallel
