// The methods' one link to the outside: it records their stages, holds them to the limits and
// passes their progress to the observer.
#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "core/control/stage_log.hpp"
#include "core/records/snapshot.hpp"
#include "denselp/solve.hpp"
#include "parallel/mpi/processes.hpp"

namespace denselp {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// Thrown to end a method. The method catches it and answers with the point that it has.
struct Stopped {
  Status status;
};

// Thrown before a step that its WorkBudget cannot pay for.
struct OverBudget {};

// The counts of a method that runs on another thread, beside the monitor's own. While the object is
// entered there, every monitor counts into it and is silent, and stops the method past `limit`.
struct SideCounts {
  static inline thread_local SideCounts* entered = nullptr;

  std::atomic<double> work = 0;
  std::atomic<double> limit = kInfinity;
  std::int64_t iterations = 0;
};

// While it lives, this thread's solves run in step on those processes, inner ones too. Their
// monitors' `check`, `count` and `snapshot_due` are then collective, so that all decide alike.
class InStep {
 public:
  explicit InStep(const parallel::Processes* processes)
      : outer_(std::exchange(current_, processes != nullptr ? processes : current_)) {}
  ~InStep() { current_ = outer_; }
  InStep(const InStep&) = delete;
  InStep& operator=(const InStep&) = delete;

  static const parallel::Processes* processes() { return current_; }

 private:
  static inline thread_local const parallel::Processes* current_ = nullptr;
  const parallel::Processes* outer_;
};

class Monitor {
 public:
  explicit Monitor(const Options& options) : options_(options) {}

  // Among which the work on the matrix is shared.
  int processes() const { return processes_ != nullptr ? processes_->size() : 1; }

  // Throws Stopped once the time is up or the observer interrupts.
  void check();
  parallel::Checkpoint checkpoint() {
    return [this] { check(); };
  }
  // While the result lives, code that was handed no checkpoint polls this one. Not so where checks
  // are collective, since the processes' own work differs.
  std::optional<parallel::AmbientCheckpoint> ambient_checkpoint(parallel::Checkpoint own = {}) {
    if (processes_ != nullptr) return std::nullopt;
    return std::optional<parallel::AmbientCheckpoint>(std::in_place,
                                                      own ? std::move(own) : checkpoint());
  }
  // Before each iteration; throws Stopped at the iteration limit too.
  void count(Method method);
  // In the nominal seconds of work.hpp.
  void spend(double work) {
    if (aside() != nullptr) {
      aside()->work = aside()->work + work;
    } else {
      work_ += work;
    }
  }
  // Spends it in advance, or throws OverBudget.
  void afford(double work) {
    if (work_ + work > work_limit_) throw OverBudget{};
    spend(work);
  }
  double work() const { return aside() != nullptr ? aside()->work.load() : work_; }
  // After a stop: lets `check` pass for a moment more, to finish the point that will be reported.
  void grant_grace();

  bool is_observed() const { return aside() == nullptr && options_.observer != nullptr; }
  bool report_due() const {
    return is_observed() &&
           (now_ >= next_report_ || (options_.detailed_progress && iterations_ >= next_detail_));
  }
  // Fills in the iterations and the time.
  void report(Progress progress);
  // The objective is a Program's, and is shown multiplied by the factor last set.
  void report(std::string_view phase, double objective, double infeasibility);
  void set_objective_factor(double factor) { objective_factor_ = factor; }
  void note(std::string_view text) const;
  bool traces() const { return options_.trace && options_.observer != nullptr; }
  void trace(const TraceStep& step) const { options_.observer->trace(step); }

  bool keeps_snapshots() const { return options_.keeper != nullptr; }
  bool snapshot_due() const {
    return aside() == nullptr && keeps_snapshots() && anywhere(options_.keeper->due(now_));
  }
  // Fills in the iterations and the time.
  void keep(Snapshot snapshot);
  // After a stop, unless the method has just kept something better or has done nothing.
  void keep_last_basis(const std::optional<Basis>& basis);
  const Snapshot* resumed() const {
    return keeps_snapshots() ? options_.keeper->resumed() : nullptr;
  }

  // Tells the observer, with that cause or else with how the stage before it ended.
  void begin_stage(SolveStage stage, std::string_view cause = {});
  void end_stage(SolveStage::End end) { log_.end(end, seconds()); }
  void reject_claim() { log_.reject_claim(seconds()); }
  void credit(Method method) { log_.credit(method); }

  // For a solve inside this one: the options with what is left of the limits, and then its record,
  // as a SolveStage or a StageLog.
  Options remaining() const;
  template <class Record>
  void append(const Record& inner) {
    log_.append(inner, seconds());
    iterations_ = log_.iterations();
  }

  // What a classical method has to tell besides its answer.
  std::optional<PivotingRecord> pivoting;
  std::optional<EllipsoidRecord> ellipsoid;

  bool limits_iterations() const { return options_.iteration_limit < Options().iteration_limit; }
  bool was_interrupted() const { return interrupted_; }
  double seconds() const { return stopwatch_.seconds(); }
  std::int64_t iterations() const { return aside() != nullptr ? aside()->iterations : iterations_; }
  const StageLog& log() const { return log_; }

 private:
  friend class WorkBudget;

  static SideCounts* aside() { return SideCounts::entered; }
  bool anywhere(bool holds) const { return processes_ != nullptr ? processes_->any(holds) : holds; }

  const Options& options_;
  const parallel::Processes* processes_ = InStep::processes();
  Stopwatch stopwatch_;
  bool interrupted_ = false;  // an observer need say so only once
  double now_ = 0;
  double work_ = 0;
  double work_limit_ = kInfinity;
  double next_report_ = 0;
  std::int64_t next_detail_ = 0;
  double grace_until_ = -1;
  double objective_factor_ = 1;
  double objective_sign_ = 1;  // of the running stage's program
  std::int64_t iterations_ = 0;
  std::int64_t kept_at_ = 0;
  StageLog log_;
};

// While it lives, the monitor affords only that much more work.
class WorkBudget {
 public:
  WorkBudget(Monitor& monitor, double work)
      : monitor_(monitor), outer_(std::exchange(monitor.work_limit_, monitor.work_ + work)) {}
  ~WorkBudget() { monitor_.work_limit_ = outer_; }
  WorkBudget(const WorkBudget&) = delete;
  WorkBudget& operator=(const WorkBudget&) = delete;

 private:
  Monitor& monitor_;
  double outer_;
};

}  // namespace denselp
