// The words for numbers and the public enumerations, as the solution file and the command line
// spell them.
#include <fmt/core.h>

#include <array>

#include "core/model/numbers.hpp"
#include "denselp/options.hpp"
#include "denselp/solution.hpp"

namespace denselp {

std::string to_text(double x) { return fmt::format("{}", x); }

std::string_view to_string(Status status) {
  constexpr std::array kNames = {"optimal",         "infeasible",  "unbounded",        "time_limit",
                                 "iteration_limit", "interrupted", "numerical_failure"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view to_string(BasisStatus status) {
  constexpr std::array kNames = {"basic", "lower", "upper", "free"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view to_string(Method method) {
  constexpr std::array kNames = {"auto", "dual", "primal", "barrier", "crossover", "q-simplex"};
  return kNames.at(static_cast<std::size_t>(method));
}

}  // namespace denselp
