// A matrix in sixteen bits an entry, with a unit for each column, for products that need four
// digits. It is a quarter of the bytes of doubles, and a product's time is in its bytes.
//
// A word holds the entries of rows i and i + h, with h half the padded height. Converted to a float
// the word is the first of them, and shifted left it is the second, so no lane has to move.
#pragma once

#include <cstdint>
#include <span>

#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

class CoarseMatrix {
 public:
  CoarseMatrix() = default;
  CoarseMatrix(Index rows, Index columns);

  Index columns() const { return words_.columns(); }
  // The length of every vector along the rows, with zeros past the last of them.
  Index height() const { return 2 * words_.rows(); }

  void set_column(Index j, const float* entries);

  // out[c] = column chosen[c] times y.
  void dots(std::span<const Index> chosen, const float* y, float* out) const;
  // sum += weights[c] times column chosen[c]. A weight of zero costs nothing.
  void add_columns(std::span<const Index> chosen, const float* weights, float* sum) const;

 private:
  Dense<std::int32_t> words_;
  std::vector<float> units_;
};

}  // namespace denselp::parallel
