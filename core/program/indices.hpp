// The simplex's kinds of index, each a type of its own, so that none is passed for another. Each
// reads as a plain Index, to subscript a vector, and is made from one only by name.
#pragma once

#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

template <class Kind>
class TypedIndex {
 public:
  constexpr TypedIndex() = default;
  constexpr explicit TypedIndex(Index value) : value_(value) {}
  template <class Other>
  TypedIndex(TypedIndex<Other>) = delete;

  constexpr operator Index() const { return value_; }
  constexpr TypedIndex& operator++() {
    ++value_;
    return *this;
  }

 private:
  Index value_ = -1;  // none
};

using RowIndex = TypedIndex<struct OfRows>;
using ColumnIndex = TypedIndex<struct OfColumns>;
using VariableIndex = TypedIndex<struct OfVariables>;  // the columns, and then the rows
using SlotIndex = TypedIndex<struct OfSlots>;          // a row or a column of the tableau

constexpr VariableIndex variable_of(ColumnIndex column) { return VariableIndex(Index{column}); }
constexpr VariableIndex variable_of(RowIndex row, Index columns) {
  return VariableIndex(columns + row);
}
constexpr RowIndex row_of(VariableIndex k, Index columns) { return RowIndex(k - columns); }

inline std::vector<VariableIndex> variables_below(Index count) {
  std::vector<VariableIndex> variables(count);
  for (VariableIndex k{0}; k < count; ++k) variables[k] = k;
  return variables;
}

}  // namespace denselp
