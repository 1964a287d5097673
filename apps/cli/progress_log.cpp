#include "apps/cli/progress_log.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "apps/cli/console.hpp"
#include "apps/cli/interrupts.hpp"
#include "io/text/aligned_table.hpp"
#include "io/text/encoding.hpp"

namespace denselp::cli {
namespace {

bool can_redraw() {
  const char* const kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

// A line that wraps cannot be drawn over.
std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressLog::ProgressLog(bool quiet, bool output_is_taken)
    : quiet_(quiet), output_is_taken_(output_is_taken), on_terminal_(can_redraw()) {}

Options ProgressLog::watching(Options options, History* history) {
  history_ = history;
  options.observer = this;
  options.detailed_progress = history != nullptr;
  return options;
}

void ProgressLog::progress(const Progress& progress) {
  if (history_ != nullptr) history_->add(progress);
  if (quiet_ || progress.seconds < next_line_ || std::isnan(progress.infeasibility)) return;
  const std::string line = fmt::format(
      "{:.1f} s  {}  iteration {}{}  {} {:.1e}", progress.seconds, progress.phase,
      progress.iterations,
      std::isnan(progress.objective) ? "" : fmt::format("  objective {:.8g}", progress.objective),
      progress.bound ? "gap" : "infeasibility", progress.infeasibility);
  if (on_terminal_) {
    std::fputs(("\r" + line.substr(0, terminal_width() - 1) + "\x1b[K").c_str(), stderr);
    line_is_open_ = true;
    next_line_ = progress.seconds + 0.05;
  } else {
    log_line(line);
    next_line_ = progress.seconds + std::clamp(progress.seconds / 5, 1.0, 60.0);
  }
}

void ProgressLog::note(std::string_view text) {
  if (quiet_) return;
  clear_line();
  log_line(text);
}

void ProgressLog::trace(const TraceStep& step) {
  clear_line();
  std::fputs(
      fmt::format("{}\n{}\n", io::printable(step.caption), io::aligned_table(step.table)).c_str(),
      output_is_taken_ ? stderr : stdout);
}

bool ProgressLog::interrupted() { return was_interrupted(); }

void ProgressLog::clear_line() {
  if (line_is_open_) std::fputs("\r\x1b[K", stderr);
  line_is_open_ = false;
}

}  // namespace denselp::cli
