#include "apps/cli/console.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "io/text/encoding.hpp"
#include "parallel/blas_info.hpp"
#include "parallel/threads.hpp"

namespace denselp::cli {

void answer_line(std::string_view label, std::string_view text) {
  std::fputs(fmt::format("{:<12}{}\n", fmt::format("{}: ", label), io::printable(text)).c_str(),
             stdout);
}

void log_line(std::string_view text) { std::fputs((io::printable(text) + "\n").c_str(), stderr); }

void warn(const std::string& text) { log_line("warning: " + text); }

std::string describe_objective(double objective) { return fmt::format("{:.15g}", objective); }

std::string describe_objective(const Rational& objective) {
  const std::string text = to_text(objective);
  return text.size() < 20 ? text : fmt::format("{} (about {:.15g})", text, to_double(objective));
}

std::string describe_residuals(Status status, const Verification& verification) {
  if (status == Status::infeasible) return fmt::format("Farkas vector {:.1e}", verification.ray);
  if (status == Status::unbounded)
    return fmt::format("primal {:.1e}, ray {:.1e}", verification.primal, verification.ray);
  return fmt::format("primal {:.1e}, dual {:.1e}, gap {:.1e}, complementarity {:.1e}",
                     verification.primal, verification.dual, verification.gap,
                     verification.complementarity);
}

void warn_about_blas() {
  for (const std::string& text :
       parallel::blas_warnings(parallel::blas_info(), parallel::vector_unit()))
    warn(text);
}

int choose_threads(int wanted) {
  const int available = parallel::available_threads();
  if (wanted > available)
    warn(fmt::format("{} threads were asked for, but this process may use {}", wanted, available));
  return wanted == 0 ? available : std::min(wanted, available);
}

}  // namespace denselp::cli
