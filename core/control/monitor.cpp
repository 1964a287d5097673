#include "core/control/monitor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/model/names.hpp"

namespace denselp {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr double kGraceSeconds = 0.3;

}  // namespace

void Monitor::check() {
  if (aside() != nullptr) {
    if (aside()->work > aside()->limit) throw Stopped{Status::interrupted};
    return;
  }
  parallel::AmbientCheckpoint::poll();
  now_ = seconds();
  const bool is_past_grace = now_ >= grace_until_;
  const bool is_asked_to_stop = interrupted_ || (is_past_grace && options_.observer != nullptr &&
                                                 options_.observer->interrupted());
  std::array<double, 3> votes{is_past_grace ? 0.0 : 1, is_asked_to_stop ? 1.0 : 0,
                              now_ >= options_.time_limit ? 1.0 : 0};
  if (processes_ != nullptr) processes_->sum(votes);
  const auto [for_grace, for_an_interrupt, for_the_limit] = votes;
  interrupted_ = for_an_interrupt > 0;
  if (for_grace > 0) return;
  if (interrupted_) throw Stopped{Status::interrupted};
  if (for_the_limit > 0) throw Stopped{Status::time_limit};
}

void Monitor::count(Method method) {
  check();
  if (aside() != nullptr) return void(++aside()->iterations);
  if (iterations_ >= options_.iteration_limit) throw Stopped{Status::iteration_limit};
  ++iterations_;
  log_.count(method, now_);
}

void Monitor::begin_stage(SolveStage stage, std::string_view cause) {
  const bool goes_on = log_.goes_on_as(stage);
  log_.begin(stage, seconds());
  objective_sign_ = stage.on_dual ? -1 : 1;
  if (options_.observer == nullptr || (goes_on && cause.empty())) return;
  const std::vector<SolveStage>& before = log_.stages();
  if (!cause.empty()) return note(fmt::format("{}; going on by {}", cause, name_of(stage)));
  if (before.empty() || before.back().end == SolveStage::End::not_proved)
    return note("method: " + name_of(stage));
  const SolveStage& last = before.back();
  note(fmt::format("{} {} after {} iterations; going on by {}", name_of(last), phrase_for(last.end),
                   last.iterations, name_of(stage)));
}

void Monitor::keep(Snapshot snapshot) {
  snapshot.iterations = kept_at_ = iterations_;
  snapshot.seconds = seconds();
  options_.keeper->keep(std::move(snapshot));
}

void Monitor::keep_last_basis(const std::optional<Basis>& basis) {
  if (keeps_snapshots() && basis && iterations_ > kept_at_) keep({.basis = basis});
}

Options Monitor::remaining() const {
  Options left = options_;
  left.time_limit = std::max(0.0, left.time_limit - seconds());
  left.iteration_limit -= iterations_;
  return left;
}

void Monitor::grant_grace() {
  if (aside() == nullptr && grace_until_ < 0) grace_until_ = seconds() + kGraceSeconds;
}

void Monitor::report(Progress progress) {
  next_report_ = now_ + kSecondsBetweenReports;
  next_detail_ = iterations_ + 1 + iterations_ / 64;
  progress.iterations = iterations_;
  progress.seconds = seconds();
  options_.observer->progress(progress);
}

void Monitor::report(std::string_view phase, double objective, double infeasibility) {
  report({.phase = phase,
          .objective = objective_sign_ * objective_factor_ * objective,
          .infeasibility = infeasibility});
}

void Monitor::note(std::string_view text) const {
  if (options_.observer != nullptr) options_.observer->note(text);
}

}  // namespace denselp
