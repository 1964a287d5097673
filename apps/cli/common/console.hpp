// What the commands say: answers on standard output, and everything else on standard error. All of
// it is made printable, since it may quote a user's file.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "io/solution/result_text.hpp"
#include "io/text/read_options.hpp"

namespace denselp::cli {

void answer_line(std::string_view label, std::string_view text);
void log_line(std::string_view text);
void warn(const std::string& text);

inline io::ReadOptions read_options(bool relax) { return {relax, warn}; }
// The same options, which also note each warning for the files that the command writes.
io::ReadOptions keeping_warnings(io::ReadOptions options, std::vector<std::string>& kept);

// For a trace, which takes standard error where a file has taken standard output.
void answer_on_standard_error(const std::string& text);
// Whether every part of the answer has been written, once all that is buffered has been.
bool flush_answers();

// The version, the threads and the BLAS.
std::string describe_machine();
void warn_about_blas();
void log_machine();

// Zero wants all that the process may use.
int choose_threads(int wanted);

}  // namespace denselp::cli
