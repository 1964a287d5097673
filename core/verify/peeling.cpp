#include "core/verify/peeling.hpp"

#include <algorithm>

#include "core/matrix/gathering.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {
namespace {

class Peeler {
 public:
  Peeler(const Matrix& matrix, const Basis& basis)
      : whole_(matrix.storage()),
        found_{.entries = at_hand(matrix, Every(),
                                  [&](Index j) {
                                    return basis.columns[j] == BasisStatus::basic && is_peelable(j);
                                  })},
        matrix_(found_.entries.storage()),
        row_state_(matrix.rows()),
        column_state_(matrix.columns()) {
    for (Index i = 0; i < matrix.rows(); ++i) row_state_[i] = {basis.rows[i] != BasisStatus::basic};
    for (Index j = 0; j < matrix.columns(); ++j) {
      column_state_[j] = {basis.columns[j] == BasisStatus::basic};
      if (column_state_[j].is_left && whole_.stored(j) == 1) take_column(j);
    }
  }

  Peeling run() {
    rows_ = parallel::CompressedLines::across(matrix_.columns(), matrix_.rows(),
                                              [&](Index j, const auto& visit) {
                                                if (column_state_[j].is_left && is_peelable(j))
                                                  for_rows_left(j, visit);
                                              });
    take_column_singletons();
    bool has_dense_columns = false;
    for (Index j = 0; j < matrix_.columns(); ++j)
      has_dense_columns = has_dense_columns || (column_state_[j].is_left && !is_peelable(j));
    if (!has_dense_columns) take_row_singletons();
    for (Index i = 0; i < matrix_.rows(); ++i) {
      if (row_state_[i].is_left) found_.core_rows.push_back(i);
    }
    for (Index j = 0; j < matrix_.columns(); ++j) {
      if (column_state_[j].is_left) found_.core_columns.push_back(j);
    }
    return std::move(found_);
  }

 private:
  struct Line {
    bool is_left = false;
    std::int32_t count = 0;  // of its entries in lines that are left
  };

  // Long dense columns go to the core unread.
  bool is_peelable(Index j) const {
    constexpr Index kFewRows = 64;
    return !whole_.is_dense(j) || whole_.rows() <= kFewRows;
  }

  template <class Visit>
  void for_rows_left(Index j, const Visit& visit) const {
    matrix_.column(j).for_nonzeros([&](Index i, double entry) {
      if (row_state_[i].is_left) visit(i, entry);
    });
  }

  // Which has at most one entry left. Returns its row, or -1.
  Index take_column(Index j) {
    Singleton singleton{-1, j, 0};
    for_rows_left(j, [&](Index i, double entry) { singleton = {i, j, entry}; });
    if (singleton.row < 0) return -1;
    row_state_[singleton.row].is_left = column_state_[j].is_left = false;
    found_.column_singletons.push_back(singleton);
    return singleton.row;
  }

  void take_column_singletons() {
    for (Index i = 0; i < matrix_.rows(); ++i)
      rows_[i].for_nonzeros([&](Index j, double /*entry*/) { ++column_state_[j].count; });
    std::vector<Index> queue;
    for (Index j = 0; j < matrix_.columns(); ++j) {
      if (column_state_[j].count == 1) queue.push_back(j);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Index row = take_column(queue[next]);
      if (row < 0) continue;
      rows_[row].for_nonzeros([&](Index j, double /*entry*/) {
        if (--column_state_[j].count == 1) queue.push_back(j);
      });
    }
  }

  // The columns that were taken have no entry in the rows that are left.
  void take_row_singletons() {
    std::vector<Index> queue;
    for (Index i = 0; i < matrix_.rows(); ++i) {
      row_state_[i].count = static_cast<std::int32_t>(rows_[i].size);
      if (row_state_[i].is_left && rows_[i].size == 1) queue.push_back(i);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
      Singleton singleton{queue[next], -1, 0};
      rows_[singleton.row].for_nonzeros([&](Index j, double entry) {
        if (column_state_[j].is_left) singleton = {singleton.row, j, entry};
      });
      if (singleton.column < 0) continue;
      row_state_[singleton.row].is_left = column_state_[singleton.column].is_left = false;
      found_.row_singletons.push_back(singleton);
      for_rows_left(singleton.column, [&](Index i, double /*entry*/) {
        if (--row_state_[i].count == 1) queue.push_back(i);
      });
    }
  }

  const MatrixStorage& whole_;
  Peeling found_;
  const MatrixStorage& matrix_;
  std::vector<Line> row_state_;
  std::vector<Line> column_state_;
  parallel::CompressedLines rows_;
};

}  // namespace

Peeling peel(const Matrix& matrix, const Basis& basis) { return Peeler(matrix, basis).run(); }

}  // namespace denselp
