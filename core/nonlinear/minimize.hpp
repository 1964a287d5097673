// What the command line and Python need beyond the public `minimize`.
#pragma once

#include "denselp/minimize.hpp"

namespace denselp::nonlinear {

// The names are the variables', for a trace.
Result minimize_named(const Problem& problem, std::span<const double> start, const Options& options,
                      std::span<const std::string> names);

// The options once for each method that suits the problem, for a comparison.
std::vector<Options> all_methods(const Problem& problem, Index variables, const Options& options);

// Throws std::invalid_argument.
void check_request(const Problem& problem, std::span<const double> start, const Options& options);

// By the command line's words.
void set_option(Options& options, std::string_view name, std::string_view value);

}  // namespace denselp::nonlinear
