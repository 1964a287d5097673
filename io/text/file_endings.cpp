#include "io/text/file_endings.hpp"

#include <fmt/format.h>

#include "io/text/words.hpp"

namespace denselp::io {

std::optional<std::string> misleading_ending(const std::string& path, std::string_view format) {
  std::string_view name = path;
  if (name.ends_with(".gz")) name.remove_suffix(3);  // which is honoured
  const std::size_t dot = name.rfind('.');
  if (dot == std::string_view::npos) return std::nullopt;
  const std::string_view ending = name.substr(dot + 1);
  const bool promises =
      is_any_keyword(ending, {"JSON",    "CSV",  "TSV", "MPS",  "QPS",  "LP",  "NPZ", "NPY", "SOL",
                              "BAS",     "VIPR", "XML", "HTML", "XLSX", "XLS", "ODS", "MAT", "NL",
                              "PARQUET", "H5",   "PKL", "RDS",  "YAML", "YML", "PDF", "PNG", "SVG",
                              "JPG",     "DOCX", "MD",  "ZIP",  "BZ2",  "XZ",  "ZST"});
  if (is_keyword(ending, "QPS") && format == "MPS") return std::nullopt;
  if (!promises || is_keyword(ending, format)) return std::nullopt;
  return fmt::format("{}: is written as {}, though its name ends in .{}", path, format, ending);
}

}  // namespace denselp::io
