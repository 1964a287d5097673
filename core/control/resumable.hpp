// What the scheduler asks of a method. Work is in the unit of work.hpp, and is counted by the
// monitor. Points and rays are in the variables of the program that the method was given.
#pragma once

#include "core/program/program.hpp"
#include "denselp/solve.hpp"

namespace denselp {

// Why an advance has ended. After any but `paused`, the method has only its answer left to give.
enum class Ending {
  paused,
  claims,        // an optimum or a ray
  near_optimum,  // it offers an interior point, with a basis for the simplex to go on from
  near_ray,      // the same, on the way to a ray
  rough_point,   // it has failed, but such a point is still a better start than none
  broke_down,
  stopped,  // by a limit or an interrupt, which the answer's status names
};

inline SolveStage::End stage_end_for(Ending ending) {
  using End = SolveStage::End;
  if (ending == Ending::broke_down || ending == Ending::rough_point) return End::not_converged;
  if (ending == Ending::paused) return End::too_slow;
  return ending == Ending::stopped ? End::stopped : End::finished;
}

class Resumable {
 public:
  Resumable() = default;
  Resumable(const Resumable&) = delete;
  Resumable& operator=(const Resumable&) = delete;
  virtual ~Resumable() = default;

  // By about that much work, and by one step at least. A stop before it has a point throws Stopped.
  virtual Ending advance(double work) = 0;
  // Its progress, as the work that it expects still to need.
  virtual double work_left() const = 0;
  // An estimate starts low and cheap. This spends a little on a better one, or says that none is.
  virtual bool sharpen_estimate() { return false; }
  // Whether it gains little from many threads, and shares nothing that it changes.
  virtual bool may_run_aside() const { return false; }
  // It has lost its turn, and gives back what memory it can make again.
  virtual void rest() {}
  virtual SolveStage stage() const = 0;
  virtual Answer take_answer() = 0;
};

}  // namespace denselp
