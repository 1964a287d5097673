// What the commands say: answers on standard output, and everything else on standard error. All of
// it is made printable, since it may quote a user's file.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "core/model/exact_model.hpp"
#include "io/read_options.hpp"

namespace denselp::cli {

void answer_line(std::string_view label, std::string_view text);
void log_line(std::string_view text);
void warn(const std::string& text);

inline io::ReadOptions read_options(bool relax) { return {relax, warn}; }

template <class Number>
std::string describe_size(const BasicModel<Number>& model) {
  return fmt::format("{} rows, {} columns, {} nonzeros", model.rows(), model.columns(),
                     model.matrix.nonzeros());
}
std::string describe_objective(double objective);
std::string describe_objective(const Rational& objective);
// The residuals that bear on a claim of that status.
std::string describe_residuals(Status status, const Verification& verification);
void warn_about_blas();

// Zero wants all that the process may use.
int choose_threads(int wanted);

}  // namespace denselp::cli
