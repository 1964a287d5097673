// The lines of the BOUNDS section, applied to the columns' bounds in the order of the file.
#pragma once

#include <vector>

#include "core/model/exact_model.hpp"
#include "io/mps/fields.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io::mps {

enum class BoundType { up, lo, fx, fr, mi, pl, bv, li, ui, sc, si };

bool gives_lower(BoundType type);
bool gives_upper(BoundType type);

template <class Number>
struct BoundLine {
  BoundType type;
  std::string_view set;  // may be empty
  std::string_view column;
  Number value;
};

template <class Number>
BoundLine<Number> parse_bound_line(const Fields& fields, const NameTable& columns, bool relax);

// Throws TextFault where a column that is in BOUNDS alone may be a slip for another. Those are the
// last of the columns.
void refuse_misspelt_columns(const std::vector<std::string_view>& unused, const NameTable& columns);

template <class Number>
class ColumnBounds {
 public:
  explicit ColumnBounds(Index columns) : columns_(columns) {}
  // The column may be one more than there were. Throws TextFault where it loosens a bound.
  void apply(Index j, const BoundLine<Number>& line);

  struct Defaults {  // how many columns took each convention
    Index binary = 0;
    Index unbounded_below = 0;
  };
  // An integer column with no bound is binary; a negative upper bound alone frees the lower one.
  Defaults write_to(BasicModel<Number>& model, const std::vector<Index>& integers);

 private:
  struct Column {
    std::optional<Number> lower;
    std::optional<Number> upper;
    bool may_be_zero = false;  // semi-continuous
  };
  std::vector<Column> columns_;
};

}  // namespace denselp::io::mps
