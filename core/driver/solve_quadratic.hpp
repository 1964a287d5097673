// The course of a solve with a quadratic objective. Its convexity is proved first. Then each
// attempt claims an active set, which the certifier proves or corrects. After the first failure,
// two linear programs tell whether there is an optimum at all. The last resort is exact arithmetic.
#pragma once

#include <fmt/format.h>

#include "core/control/monitor.hpp"
#include "core/driver/solve.hpp"
#include "core/model/exact_model.hpp"
#include "core/model/quadratic.hpp"

namespace denselp {

// Throws std::invalid_argument where that method would drop the quadratic term.
template <class Number>
void check_method_takes(const BasicModel<Number>& model, Method method) {
  if (method > Method::barrier)
    require_linear(model, fmt::format("the method {}", to_string(method)));
}

// The model and the options must be valid. These throw NotConvex.
Result solve_quadratic(const Model& model, const Options& options, const InternalOptions& internal,
                       Monitor& monitor);
// Its answer is yet to be verified.
ExactSolution solve_quadratic_exactly(const ExactModel& model, const Options& options,
                                      Monitor& monitor);

}  // namespace denselp
