#include <fmt/format.h>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/files.hpp"
#include "core/model/quadratic.hpp"
#include "core/transform/completion.hpp"
#include "core/transform/conversion.hpp"

namespace denselp::cli {
namespace {

// An infeasible dual leaves open whether the model has a point for its ray to start from.
Solution with_feasible_point(Model model, Solution improving) {
  log_line("the dual is infeasible; solving for a feasible point, which decides the rest");
  std::ranges::fill(model.cost, 0);
  Result found = solve(model);
  if (found.status != Status::optimal) return found;
  improving.values = found.values;
  return improving;
}

// By position where names do not match, since writing the converted model may have changed its
// names.
Solution read_converted_solution(const std::string& path, const Model& converted) {
  io::StoredSolution stored = io::read_solution(io::TextFile::read(path));
  if (io::StoredSolution by_name = stored; io::match_to_model(by_name, converted).empty())
    stored = std::move(by_name);
  const Verification verification =
      verify(converted, stored.solution, std::max(kDefaultTolerance, 10 * stored.rounding()));
  if (!verification.proved)
    throw io::FileError(path,
                        "is not a proved solution of the converted model: " + verification.reason);
  return stored.solution;
}

ExitStatus recover(const ConvertArguments& arguments, const Model& model,
                   const Conversion& conversion, const io::Warnings& warnings) {
  warn_of_endings({{arguments.output, format_name(solution_format_for(arguments.output, {}))}});
  Result result;
  Solution& solution = result;
  solution = conversion.recover(read_converted_solution(arguments.recover, conversion.model));
  if (arguments.dual && solution.status == Status::unbounded)
    solution = with_feasible_point(model, solution);
  complete_solution(model, solution);
  result.verification = verify(model, solution);
  if (!result.verification.proved) result.status = Status::numerical_failure;
  if (!save_solution(arguments.output, std::nullopt, model, result, 0, warnings)) return kBadInput;
  log_line(fmt::format("recovered: {}, {}", to_string(result.status),
                       result.verification.proved ? "proved" : result.verification.reason));
  return result.verification.proved ? kProved : kNotProved;
}

}  // namespace

ExitStatus run_convert(const ConvertArguments& arguments) {
  if (!arguments.recover.empty() && !arguments.dual && !arguments.standard)
    throw std::invalid_argument("--recover needs --dual or --standard");
  check_outputs({arguments.output}, {arguments.model, arguments.recover});
  io::Warnings warnings;
  const Model model =
      io::read_model(arguments.model, keeping_warnings(read_options(arguments.relax), warnings));
  if (arguments.dual || arguments.standard)
    require_linear(model, arguments.dual ? "--dual" : "--standard");
  const Conversion conversion = arguments.dual       ? dual_conversion(model)
                                : arguments.standard ? standard_conversion(model)
                                                     : Conversion{model};
  if (!arguments.recover.empty()) return recover(arguments, model, conversion, warnings);
  for (const std::string& text :
       io::write_model(conversion.model, arguments.output, arguments.format))
    warn(text);
  return kProved;
}

}  // namespace denselp::cli
