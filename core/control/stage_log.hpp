// The record of a solve: its stages in order, and the iterations of each method. A stage that
// repeats the one just finished is merged into it.
#pragma once

#include <optional>
#include <vector>

#include "denselp/solve.hpp"

namespace denselp {

SolveStage::End stage_end_for(Status status);

// The times that it is given are the solve's seconds so far.
class StageLog {
 public:
  StageLog() = default;
  template <class Number>
  explicit StageLog(const BasicResult<Number>& result)
      : stages_(result.stages), efforts_(result.efforts) {}

  // A stage that is still running has then finished.
  void begin(SolveStage stage, double now);
  // Does nothing if none is running.
  void end(SolveStage::End end, double now);
  // One iteration. It begins a stage if none is running.
  void count(Method method, double now);
  // The last stage's claim has failed its proof.
  void reject_claim(double now);

  // Names a method in the result, although it may have taken no iteration.
  void credit(Method method, std::int64_t iterations = 0);
  // What has run under another log, and is over.
  void append(const SolveStage& stage, double now);
  void append(const StageLog& inner, double now);

  // Whether that stage would be merged into the last.
  bool goes_on_as(const SolveStage& stage) const;
  bool is_running(SolveStage::Form form) const { return running_ && running_->form == form; }
  const std::vector<SolveStage>& stages() const { return stages_; }  // that have ended
  const std::vector<Effort>& efforts() const { return efforts_; }
  std::int64_t iterations() const;

 private:
  void append_or_merge(const SolveStage& stage);

  std::vector<SolveStage> stages_;
  std::vector<Effort> efforts_;
  std::optional<SolveStage> running_;
  double began_ = 0;
};

}  // namespace denselp
