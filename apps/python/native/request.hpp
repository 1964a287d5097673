#pragma once

#include <fmt/format.h>
#include <nanobind/stl/map.h>

#include "apps/python/native/without_gil.hpp"
#include "core/control/named_options.hpp"
#include "core/records/history.hpp"
#include "io/text/aligned_table.hpp"

namespace denselp::python {

// A solve's options, with the Python functions that hear of its course.
class Request : Observer, SnapshotKeeper {
 public:
  Request(const std::map<std::string, std::string>& named, nb::handle basis, nb::object log,
          nb::object callback, nb::object progress)
      : log_(std::move(log)), callback_(std::move(callback)), progress_(std::move(progress)) {
    for (const auto& [name, value] : named) set_option(options_, name, value);
    if (!basis.is_none()) options_.basis = basis_of(basis);
  }

  Options options() {
    Options options = options_;
    if (!log_.is_none() || !progress_.is_none() || keeps_history_) options.observer = this;
    options.detailed_progress = keeps_history_;
    if (!callback_.is_none()) options.keeper = this;
    return options;
  }

  void keep_history() { keeps_history_ = true; }
  const History& history() const { return history_; }

  void progress(const Progress& progress) override {
    if (keeps_history_) history_.add(progress);
    if (!progress_.is_none()) {
      const HeldGil held;
      is_stopped_ |= nb::cast<bool>(
          call_back(progress_, to_python(progress.phase), progress.iterations, progress.seconds,
                    progress.objective, progress.infeasibility, progress.bound));
    }
    if (options_.trace || progress.seconds < next_line_) return;
    next_line_ = progress.seconds + 1;
    const std::string objective =
        std::isnan(progress.objective) ? "" : fmt::format("  objective {:.8g}", progress.objective);
    say(fmt::format("{:.1f} s  {}  iteration {}{}", progress.seconds, progress.phase,
                    progress.iterations, objective));
  }
  bool interrupted() override { return is_stopped_; }
  void note(std::string_view text) override { say(text); }
  void trace(const TraceStep& step) override {
    say(step.caption + "\n" + io::aligned_table(step.table));
  }

  bool due(double /*seconds*/) override { return true; }
  void keep(Snapshot snapshot) override {
    const HeldGil held;
    if (!snapshot.values.empty())
      call_back(callback_, to_python(std::move(snapshot.values)), snapshot.iterations);
  }
  const Snapshot* resumed() const override { return nullptr; }

 private:
  void say(std::string_view text) const {
    if (log_.is_none()) return;
    const HeldGil held;
    call_back(log_, to_python(text));
  }

  Options options_;
  nb::object log_;
  nb::object callback_;
  nb::object progress_;  // returns whether to stop
  History history_;
  bool keeps_history_ = false;
  bool is_stopped_ = false;
  double next_line_ = 0;
};

}  // namespace denselp::python
