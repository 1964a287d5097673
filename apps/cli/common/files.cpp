#include "apps/cli/common/files.hpp"

#include <filesystem>

#include "apps/cli/common/console.hpp"
#include "io/text/file_endings.hpp"

namespace denselp::cli {

void warn_of_endings(std::initializer_list<std::pair<std::string, std::string_view>> outputs) {
  for (const auto& [path, format] : outputs) {
    if (const auto warning = io::misleading_ending(path, format)) warn(*warning);
  }
}

SolutionFormat solution_format_for(const std::string& path, std::optional<SolutionFormat> given) {
  return given.value_or(io::has_extension(path, ".CSV")   ? SolutionFormat::csv
                        : io::has_extension(path, ".TXT") ? SolutionFormat::table
                                                          : SolutionFormat::json);
}

std::string_view format_name(SolutionFormat format) {
  if (format == SolutionFormat::table) return "aligned text";
  return format == SolutionFormat::csv ? "CSV" : "JSON";
}

std::string title_of(const std::string& path) {
  return path == "-" ? "standard input"
                     : (std::filesystem::path(path) / "").parent_path().filename().string();
}

bool save(const std::string& path, const std::function<void(io::OutputFile&)>& write) {
  if (path.empty()) return true;
  try {
    io::OutputFile file(path);
    write(file);
    file.commit();
    return true;
  } catch (const io::FileError& error) {
    log_line(fmt::format("error: {}", error.what()));
    return false;
  }
}

}  // namespace denselp::cli
