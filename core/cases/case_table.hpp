// The cases of a model, checked, and an order in which each is near those before it.
#pragma once

#include <vector>

#include "core/model/narrow_cases.hpp"

namespace denselp {

class CaseTable {
 public:
  // The model must be valid. Throws std::invalid_argument, naming the case and the row or column.
  CaseTable(const Model& model, NarrowCases cases);

  Index size() const { return size_; }
  bool varies_costs() const { return varies(&Cases::cost); }
  bool varies_column_bounds() const {
    return varies(&Cases::column_lower) || varies(&Cases::column_upper);
  }
  bool varies_row_bounds() const { return varies(&Cases::row_lower) || varies(&Cases::row_upper); }

  // Overwrites what varies.
  void write(Index number, Model& model) const { cases_.write(number, model); }
  // The cases are halved again and again, each time across the line between two that are far apart.
  std::vector<Index> order_by_nearness() const;

 private:
  bool varies(std::vector<double> Cases::* vector) const;

  NarrowCases cases_;
  Index size_ = -1;
};

}  // namespace denselp
