#include "io/text/aligned_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/encoding.hpp"

namespace denselp::io {

std::string aligned_table(std::vector<TextRow> rows) {
  constexpr std::size_t kWidest = 40;  // a longer cell pushes only its own row aside
  std::vector<std::size_t> widths;
  for (TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) {
      row[c] = printable(row[c]);
      if (row.size() > 1) widths[c] = std::max(widths[c], std::min(row[c].size(), kWidest));
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      text += c == 0 ? fmt::format("{:<{}}", row[c], widths[c])
                     : fmt::format("  {:>{}}", row[c], widths[c]);
    }
    while (text.ends_with(' ')) text.pop_back();
    text += '\n';
  }
  return text;
}

std::string plain_text(const Passages& passages) {
  std::string text;
  for (const auto& [prose, table] : passages) {
    if (!prose.empty()) text.append("\n").append(prose).append("\n");
    if (!table.empty()) text.append("\n").append(aligned_table(table));
  }
  return text;
}

std::string readable(double x) { return fmt::format("{:.9g}", x + 0.0); }

}  // namespace denselp::io
