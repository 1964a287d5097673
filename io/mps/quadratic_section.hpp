// The entries of Q in the objective's term x'Qx / 2. QUADOBJ, QUADS and QSECTION give each pair of
// columns once, in either order. QMATRIX gives both triangles.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/model/exact_model.hpp"
#include "io/mps/fields.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io::mps {

// Faults throw TextFault.
template <class Number>
class QuadraticSection {
 public:
  explicit QuadraticSection(bool has_both_triangles) : has_both_triangles_(has_both_triangles) {}

  void read_line(const Fields& fields, const NameTable& columns);
  typename MatrixOf<Number>::Type finish(const NameTable& columns);

 private:
  struct Entry {
    std::pair<Index, Index> pair() const { return std::minmax(first, second); }

    Index first;
    Index second;
    Number value;
    const char* place;
  };

  // All the entries for one pair of columns, in the order of the file.
  void check_pair(std::span<const Entry> entries, const NameTable& columns) const;

  bool has_both_triangles_;
  std::vector<Entry> entries_;
};

}  // namespace denselp::io::mps
