// Reads columns of any kind of matrix, a batch at a time. Those of a distributed one must be this
// process's own. Those of a turned one are written out, so a batch should fit in the cache.
#pragma once

#include <span>
#include <vector>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/dense/gram.hpp"

namespace denselp {

class ColumnReader {
 public:
  static constexpr Index kBatch = 256;  // so that a turned matrix is read in runs of 2 kB

  explicit ColumnReader(const Matrix& a) : a_(a.storage()) {}

  // The columns must ascend. The result is valid until the next call.
  std::span<const Entries> read(std::span<const Index> columns);

  // Calls visit(c, entries) for each columns[c] in turn.
  template <class Visit>
  void for_each(std::span<const Index> columns, const Visit& visit) {
    for (Index c = 0; c < std::ssize(columns);) {
      for (const Entries column :
           read(columns.subspan(c, std::min(kBatch, std::ssize(columns) - c))))
        visit(c++, column);
    }
  }

 private:
  void write_out(std::span<const Index> columns);

  const MatrixStorage& a_;
  std::vector<Entries> batch_;
  parallel::DenseMatrix room_;
};

// Ascending columns of a matrix, each with a weight.
struct WeightedColumns {
  void add(Index column, double weight) {
    columns.push_back(column);
    weights.push_back(weight);
  }
  // Both must outlive the result.
  parallel::GramColumns of(const Matrix& a) const;

  std::vector<Index> columns;
  std::vector<double> weights;
};

}  // namespace denselp
