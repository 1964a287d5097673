#include "apps/cli/common/console.hpp"

#include <fmt/format.h>

#include <unistd.h>

#include <cstdio>

#include "io/text/encoding.hpp"
#include "parallel/dense/blas_info.hpp"
#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

bool has_lost_an_answer = false;

}  // namespace

void answer_line(std::string_view label, std::string_view text) {
  std::fputs(fmt::format("{:<12}{}\n", fmt::format("{}: ", label), io::printable(text)).c_str(),
             stdout);
}

void log_line(std::string_view text) { std::fputs((io::printable(text) + "\n").c_str(), stderr); }

void warn(const std::string& text) { log_line("warning: " + text); }

io::ReadOptions keeping_warnings(io::ReadOptions options, std::vector<std::string>& kept) {
  options.warn = [&kept, tell = std::move(options.warn)](const std::string& text) {
    kept.push_back(io::printable(text));
    tell(text);
  };
  return options;
}

void answer_on_standard_error(const std::string& text) {
  has_lost_an_answer |= std::fputs(text.c_str(), stderr) == EOF;
}

// A failed write empties the buffer, so that a later flush succeeds. NFS tells of one only at a
// close.
bool flush_answers() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0 || has_lost_an_answer) return false;
  const int copy = dup(STDOUT_FILENO);
  return copy < 0 || close(copy) == 0;
}

void warn_about_blas() {
  for (const std::string& text :
       parallel::blas_warnings(parallel::blas_info(), parallel::vector_unit()))
    warn(text);
}

std::string describe_machine() {
  const parallel::BlasInfo blas = parallel::blas_info();
  return fmt::format("denselp {}; threads: {}; BLAS: {}; kernel: {}", DENSELP_VERSION,
                     parallel::threads(), blas.build, blas.kernel);
}

void log_machine() {
  log_line(describe_machine());
  warn_about_blas();
}

int choose_threads(int wanted) {
  const int available = parallel::available_threads();
  if (wanted > available)
    warn(fmt::format(
        "{} threads were asked for, but {} {}", wanted,
        available == parallel::blas_thread_limit() ? "this BLAS can serve" : "this process may use",
        available));
  return wanted == 0 ? available : std::min(wanted, available);
}

}  // namespace denselp::cli
