// Runs the method that the options name on a function without constraints.
#pragma once

#include "core/nonlinear/direct_search.hpp"

namespace denselp::nonlinear {

constexpr bool is_for_one_variable(Method method) {
  return method >= Method::bracketing && method <= Method::secant;
}

// Its error is then a length, and otherwise a gradient.
constexpr bool compares_values(Method method) {
  return (method >= Method::bracketing && method <= Method::powell) ||
         method == Method::hooke_jeeves || method == Method::nelder_mead;
}

// The repair is for Hooke and Jeeves alone.
void minimize_freely(Smooth& function, Span start, const Options& options, const GoesOn& goes_on,
                     const Repair& repair = {});

}  // namespace denselp::nonlinear
