// A model on some of another's rows and columns.
#pragma once

#include "core/matrix/dense_copy.hpp"
#include "denselp/model.hpp"

namespace denselp {

// All but the matrices and the names.
inline Model vectors_of_part(const Model& model, const std::vector<Index>& rows,
                             const std::vector<Index>& columns) {
  Model part;
  part.sense = model.sense;
  part.offset = model.offset;
  part.cost = picked(model.cost, columns);
  part.column_lower = picked(model.column_lower, columns);
  part.column_upper = picked(model.column_upper, columns);
  part.row_lower = picked(model.row_lower, rows);
  part.row_upper = picked(model.row_upper, rows);
  return part;
}

}  // namespace denselp
