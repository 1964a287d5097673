// The COLUMNS section, which is nearly all of a dense file. It is cut at line ends into chunks that
// are parsed side by side. Where it ends is not known beforehand, so a chunk stops at the first
// header that it meets, and the chunks after that one are thrown away.
#pragma once

#include "denselp/matrix.hpp"
#include "io/mps/fields.hpp"
#include "io/text/name_table.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io::mps {

struct RowTable {
  static constexpr Index kObjective = -1;
  static constexpr Index kIgnored = -2;

  // The place of a name in `names`. Throws TextFault for an unknown one.
  Index find(std::string_view name, Index guess) const;

  NameTable names;         // of every row, those of type N too
  std::vector<Index> row;  // for each name, its row in the matrix or one of the above
  Index matrix_rows = 0;
};

struct ColumnsSection {
  NameTable names;
  std::vector<double> cost;
  Matrix matrix;
  std::vector<Index> integers;  // columns between integer markers
};

// Takes the section's lines off `rest`. Integer markers are refused unless `relax` is set.
ColumnsSection read_columns(const TextFile& file, std::string_view& rest, Layout layout,
                            const RowTable& rows, bool relax);

}  // namespace denselp::io::mps
