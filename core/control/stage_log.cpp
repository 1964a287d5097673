#include "core/control/stage_log.hpp"

#include <algorithm>
#include <utility>

#include "core/model/properties.hpp"

namespace denselp {

SolveStage::End stage_end_for(Status status) {
  if (was_stopped(status)) return SolveStage::End::stopped;
  return status == Status::numerical_failure ? SolveStage::End::not_converged
                                             : SolveStage::End::finished;
}

void StageLog::begin(SolveStage stage, double now) {
  end(SolveStage::End::finished, now);
  running_ = stage;
  began_ = now;
}

void StageLog::end(SolveStage::End end, double now) {
  if (!running_) return;
  SolveStage stage = *std::exchange(running_, std::nullopt);
  if (stage.method == Method::automatic)
    stage.method = Method::dual;  // a simplex that took no pivot
  stage.seconds = now - began_;
  stage.end = end;
  append_or_merge(stage);
}

void StageLog::count(Method method, double now) {
  if (!running_) begin({method}, now);
  SolveStage& stage = running_.value();
  if (stage.method == Method::automatic) stage.method = method;
  ++stage.iterations;
  credit(method, 1);
}

void StageLog::reject_claim(double now) {
  end(SolveStage::End::not_proved, now);
  if (!stages_.empty()) stages_.back().end = SolveStage::End::not_proved;
}

void StageLog::credit(Method method, std::int64_t iterations) {
  const auto effort = std::ranges::find(efforts_, method, &Effort::method);
  if (effort == efforts_.end()) return efforts_.push_back({method, iterations});
  effort->iterations += iterations;
}

void StageLog::append(const SolveStage& stage, double now) {
  end(SolveStage::End::finished, now);
  append_or_merge(stage);
  if (stage.iterations > 0) credit(stage.method, stage.iterations);
}

void StageLog::append(const StageLog& inner, double now) {
  end(SolveStage::End::finished, now);
  for (const auto [method, iterations] : inner.efforts_) credit(method, iterations);
  for (const SolveStage& stage : inner.stages_) append_or_merge(stage);
}

std::int64_t StageLog::iterations() const {
  std::int64_t total = 0;
  for (const Effort effort : efforts_) total += effort.iterations;
  return total;
}

bool StageLog::goes_on_as(const SolveStage& stage) const {
  if (stages_.empty() || running_) return false;
  const SolveStage& last = stages_.back();
  return last.end == SolveStage::End::finished && last.method == stage.method &&
         last.form == stage.form && last.on_dual == stage.on_dual;
}

void StageLog::append_or_merge(const SolveStage& stage) {
  if (stages_.empty()) return stages_.push_back(stage);
  SolveStage& last = stages_.back();
  // A method that takes over from a failure has done part of the work, even with no iteration.
  const bool took_over =
      last.end == SolveStage::End::not_converged || last.end == SolveStage::End::not_proved;
  if (took_over && stage.end == SolveStage::End::finished && !efforts_.empty())
    credit(stage.method);

  if (!goes_on_as(stage)) return stages_.push_back(stage);
  last.iterations += stage.iterations;
  last.seconds += stage.seconds;
  last.end = stage.end;
}

}  // namespace denselp
