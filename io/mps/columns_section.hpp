// The COLUMNS section, assembled from its chunks into costs and a matrix.
#pragma once

#include "core/model/exact_model.hpp"
#include "io/mps/column_chunks.hpp"

namespace denselp::io::mps {

template <class Number>
struct ColumnsSection {
  NameTable names;
  std::vector<Number> cost;
  typename MatrixOf<Number>::Type matrix;
  std::vector<Index> integers;  // columns between integer markers
};

// Takes the section's lines off `rest`. Integer markers are refused unless `relax` is set.
template <class Number>
ColumnsSection<Number> read_columns(const TextFile& file, std::string_view& rest, Layout layout,
                                    const RowTable& rows, bool relax);

}  // namespace denselp::io::mps
