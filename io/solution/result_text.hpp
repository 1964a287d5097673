// A result in words, as a terminal and a report give it.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "core/model/exact_model.hpp"

namespace denselp::io {

struct Fact {
  std::string label;
  std::string text;
};

template <class Number>
std::string describe_size(const BasicModel<Number>& model) {
  std::string text = fmt::format("{} rows, {} columns, {} nonzeros", model.rows(), model.columns(),
                                 model.matrix.nonzeros());
  if (const Index count = model.hessian.nonzeros(); count > 0)
    text += fmt::format(", {} in Q", count);
  if (const Index count = model.hessian_factor.nonzeros(); count > 0)
    text += fmt::format(", {} in Q's factor", count);
  return text;
}
std::string describe_objective(double objective);
std::string describe_objective(const Rational& objective);
// The residuals that bear on a claim of that status.
std::vector<std::pair<const char*, double>> residuals_of(Status status,
                                                         const Verification& verification);
// Each is empty where there is nothing to say.
std::string describe_grade(const Verification& verification);
std::string describe_interval(const Verification& verification);
std::string describe_residuals(Status status, const Verification& verification);

// The status, the objective, the proof and the work.
template <class Number>
std::vector<Fact> facts_of(const BasicResult<Number>& result);

}  // namespace denselp::io
