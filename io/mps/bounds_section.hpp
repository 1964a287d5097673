// The lines of the BOUNDS section, applied to the columns' bounds in the order of the file.
#pragma once

#include <vector>

#include "denselp/model.hpp"
#include "io/mps/fields.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io::mps {

struct BoundLine {
  enum class Type { up, lo, fx, fr, mi, pl, bv, li, ui, sc };
  Type type;
  std::string_view set;  // may be empty
  Index column;
  double value;
};

BoundLine parse_bound_line(const Fields& fields, const NameTable& columns, bool relax);

class ColumnBounds {
 public:
  explicit ColumnBounds(Index columns) : columns_(columns) {}
  void apply(const BoundLine& line);

  struct Defaults {  // how many columns took each convention
    Index binary = 0;
    Index unbounded_below = 0;
  };
  // An integer column with no bound is binary; a negative upper bound alone frees the lower one.
  Defaults write_to(Model& model, const std::vector<Index>& integers);

 private:
  struct Column {
    std::optional<double> lower;
    std::optional<double> upper;
    bool may_be_zero = false;  // semi-continuous
  };
  std::vector<Column> columns_;
};

}  // namespace denselp::io::mps
