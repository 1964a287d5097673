// `solve_cases`, for a caller that keeps each result as it comes.
//
// The cases are put in an order of nearness, which is cut into *chains*. Each chain is a task, and
// solves its cases in turn, each from the best optimum among those before it. So the answers depend
// on the number of threads, but not on their timing.
#pragma once

#include <functional>

#include "core/model/narrow_cases.hpp"

namespace denselp {

// Called for one case at a time, on any thread, with a function that makes its whole result.
using CaseSink =
    std::function<void(Index number, const Result& summary, const std::function<Result()>& whole)>;

CaseResults solve_cases_into(const Model& model, NarrowCases cases, const Options& options,
                             const CaseSink& sink);

}  // namespace denselp
