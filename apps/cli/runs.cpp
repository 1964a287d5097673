#include "apps/cli/runs.hpp"

#include "core/control/monitor.hpp"
#include "core/exact/solve_exactly.hpp"

namespace denselp::cli {

AnyRun read_run(const SolveChoices& choices, const std::string& path,
                const io::ReadOptions& options) {
  const Stopwatch stopwatch;
  if (choices.exact || choices.options.method == Method::q_simplex)
    return Run<Rational>{io::read_model<Rational>(path, options), stopwatch.seconds()};
  return Run<double>{io::read_model(path, options), stopwatch.seconds()};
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
  run = Run<double>{model, read_seconds, rounded(model, exact.result)};
}

}  // namespace denselp::cli
