// The files that a command is told to write. An empty path means none.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/output_paths.hpp"
#include "io/files/output_file.hpp"
#include "io/solution/formats.hpp"

namespace denselp::cli {

// Of each name whose ending promises another format than the one beside it.
void warn_of_endings(std::initializer_list<std::pair<std::string, std::string_view>> outputs);

// The name of an input, without its folders.
std::string title_of(const std::string& path);

// Reports a failure and returns false, so that one file does not cost the others.
bool save(const std::string& path, const std::function<void(io::OutputFile&)>& write);

template <class Number>
std::string solution_text(SolutionFormat format, const BasicModel<Number>& model,
                          const BasicResult<Number>& result, double read_seconds,
                          const io::Warnings& warnings) {
  if (format == SolutionFormat::csv) return io::solution_csv(model, result, warnings);
  return format == SolutionFormat::table ? io::solution_table(model, result, warnings)
                                         : io::solution_json(model, result, read_seconds, warnings);
}

// With no format given, a name that ends in .csv gets CSV, one in .txt a table, and any other JSON.
SolutionFormat solution_format_for(const std::string& path, std::optional<SolutionFormat> given);
std::string_view format_name(SolutionFormat format);

template <class Number>
bool save_solution(const std::string& path, std::optional<SolutionFormat> format,
                   const BasicModel<Number>& model, const BasicResult<Number>& result,
                   double read_seconds, const io::Warnings& warnings) {
  return save(path, [&](io::OutputFile& file) {
    file.write(
        solution_text(solution_format_for(path, format), model, result, read_seconds, warnings));
  });
}

}  // namespace denselp::cli
