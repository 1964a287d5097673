#include "apps/cli/common/progress_log.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdio>

#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "io/text/aligned_table.hpp"
#include "io/text/encoding.hpp"

namespace denselp::cli {

ProgressLog::ProgressLog(bool quiet, bool output_is_taken)
    : quiet_(quiet), output_is_taken_(output_is_taken) {}

Options ProgressLog::watching(Options options, History* history) {
  history_ = history;
  options.observer = this;
  options.detailed_progress = history != nullptr;
  return options;
}

void ProgressLog::progress(const Progress& progress) {
  if (history_ != nullptr) history_->add(progress);
  if (quiet_ || !line_.is_due(progress.seconds) || std::isnan(progress.infeasibility)) return;
  const std::string line = fmt::format(
      "{:.1f} s  {}  iteration {}{}  {} {:.1e}", progress.seconds, progress.phase,
      progress.iterations,
      std::isnan(progress.objective) ? "" : fmt::format("  objective {:.8g}", progress.objective),
      progress.bound ? "gap" : "infeasibility", progress.infeasibility);
  line_.show(line, progress.seconds);
}

void ProgressLog::note(std::string_view text) {
  if (quiet_ && !text.starts_with("warning")) return;
  line_.clear();
  log_line(text);
}

void ProgressLog::trace(const TraceStep& step) {
  line_.clear();
  const std::string text =
      fmt::format("{}\n{}\n", io::printable(step.caption), io::aligned_table(step.table));
  if (output_is_taken_) return answer_on_standard_error(text);
  std::fputs(text.c_str(), stdout);
}

bool ProgressLog::interrupted() { return was_interrupted(); }

}  // namespace denselp::cli
