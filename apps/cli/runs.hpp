// A model on its way from the file to the answer, in whichever numbers the choices call for.
#pragma once

#include <variant>

#include "apps/cli/commands.hpp"
#include "core/model/exact_model.hpp"

namespace denselp::cli {

template <class Number>
struct Run {
  BasicModel<Number> model;
  double read_seconds = 0;
  BasicResult<Number> result;
};
using AnyRun = std::variant<Run<double>, Run<Rational>>;

AnyRun read_run(const SolveChoices& choices, const std::string& path,
                const io::ReadOptions& options);
Model model_in_doubles(const AnyRun& run);
// The time limit counts the reading too. The run is in rationals afterwards only if that was
// chosen.
void solve_run(AnyRun& run, const SolveChoices& choices, Options options);

// The command `solve`, before and after the reading. Of several processes, only one speaks.
void prepare_solve(const SolveArguments& arguments);
ExitStatus finish_solve(const SolveArguments& arguments, AnyRun run, bool speaks = true);

}  // namespace denselp::cli
