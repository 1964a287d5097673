#include "apps/cli/common/runs.hpp"

#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "core/control/monitor.hpp"
#include "core/driver/solve_exactly.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {

std::optional<Status> run_until_stopped(double time_limit, const std::function<void()>& work) {
  const Stopwatch stopwatch;
  const parallel::AmbientCheckpoint limits([&] {
    if (was_interrupted()) throw Stopped{Status::interrupted};
    if (stopwatch.seconds() >= std::max(time_limit, kLeastSeconds))
      throw Stopped{Status::time_limit};
  });
  try {
    work();
  } catch (const Stopped& stopped) {
    return stopped.status;
  }
  return std::nullopt;
}

AnyRun unread_run(const SolveChoices& choices, Status stop, double read_seconds) {
  AnyRun run = choices.exact ? AnyRun(Run<Rational>()) : AnyRun(Run<double>());
  const Method method = choices.options.method;
  std::visit(
      [&](auto& own) {
        own.is_read = false;
        own.read_seconds = read_seconds;
        own.result.status = stop;
        own.result.method = method == Method::automatic ? Method::dual : method;
        own.result.threads = parallel::threads();
        own.result.verification.reason = "stopped before the model was read";
      },
      run);
  return run;
}

AnyRun read_run(const SolveChoices& choices, const std::string& path,
                const io::ReadOptions& given) {
  const Stopwatch stopwatch;
  std::vector<std::string> warnings;
  const io::ReadOptions options = keeping_warnings(given, warnings);
  AnyRun run;
  const std::optional<Status> stop = run_until_stopped(choices.options.time_limit, [&] {
    if (choices.exact || choices.options.method == Method::q_simplex) {
      run = Run<Rational>{io::read_model<Rational>(path, options), stopwatch.seconds()};
    } else {
      run = Run<double>{io::read_model(path, options), stopwatch.seconds()};
    }
  });
  if (stop) return unread_run(choices, *stop, stopwatch.seconds());
  std::visit([&](auto& own) { own.warnings = std::move(warnings); }, run);
  return run;
}

bool is_read(const AnyRun& run) {
  return std::visit([](const auto& own) { return own.is_read; }, run);
}

Model model_in_doubles(const AnyRun& run) {
  const auto* const exact = std::get_if<Run<Rational>>(&run);
  return exact != nullptr ? rounded(exact->model) : std::get<Run<double>>(run).model;
}

void solve_run(AnyRun& run, const SolveChoices& choices, Options options) {
  const double read_seconds = std::visit([](const auto& own) { return own.read_seconds; }, run);
  options.time_limit = std::max(0.0, options.time_limit - read_seconds);
  if (auto* const plain = std::get_if<Run<double>>(&run)) {
    plain->result = solve(plain->model, options);
    return;
  }
  auto& exact = std::get<Run<Rational>>(run);
  exact.result = solve_exactly(exact.model, options);
  if (choices.exact) return;
  const Model model = rounded(exact.model);
  run = Run<double>{model, read_seconds, rounded(model, exact.result), true, exact.warnings};
}

std::string report_in_time(io::SolvedModel solved, double seconds_left,
                           const std::function<std::string(const io::SolvedModel&)>& write) {
  std::string page;
  if (!run_until_stopped(seconds_left, [&] { page = write(solved); })) return page;
  warn("stopped while drawing the plane, so the report is without it");
  solved.shows_plane = false;
  return write(solved);
}

}  // namespace denselp::cli
