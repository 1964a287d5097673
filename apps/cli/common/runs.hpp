// A model on its way from the file to the answer, in whichever numbers the choices call for.
#pragma once

#include <functional>
#include <variant>

#include "apps/cli/common/commands.hpp"
#include "core/model/exact_model.hpp"
#include "io/report/reports.hpp"

namespace denselp::cli {

template <class Number>
struct Run {
  BasicModel<Number> model;
  double read_seconds = 0;
  BasicResult<Number> result;
  bool is_read = true;  // if not, the model is empty and the result says what stopped the reading
  std::vector<std::string> warnings;  // of the reader
};
using AnyRun = std::variant<Run<double>, Run<Rational>>;

// However short the limit, a small model is read, answered with a point and a basis, and drawn.
inline constexpr double kLeastSeconds = 0.25;

// Returns the status of the signal or the time limit that ended the work early, if one did.
std::optional<Status> run_until_stopped(double time_limit, const std::function<void()>& work);
AnyRun unread_run(const SolveChoices& choices, Status stop, double read_seconds);

AnyRun read_run(const SolveChoices& choices, const std::string& path, const io::ReadOptions& given);
bool is_read(const AnyRun& run);
Model model_in_doubles(const AnyRun& run);
// The time limit counts the reading too. The run is in rationals afterwards only if that was
// chosen.
void solve_run(AnyRun& run, const SolveChoices& choices, Options options);

// The page that `write` makes, without the model's plane if the time left or a signal cuts that
// short.
std::string report_in_time(io::SolvedModel solved, double seconds_left,
                           const std::function<std::string(const io::SolvedModel&)>& write);

// The command `solve`, before and after the reading. Of several processes, only one speaks.
void prepare_solve(const SolveArguments& arguments);
ExitStatus finish_solve(const SolveArguments& arguments, AnyRun run, bool speaks = true);

}  // namespace denselp::cli
