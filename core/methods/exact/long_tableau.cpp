#include "core/methods/exact/long_tableau.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "core/model/properties.hpp"
#include "core/number/long_float.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kWorkOfALongProduct = 60;

// Row values = entries times column values, where a pivot makes a row and a column change places.
class LongMatrix {
 public:
  LongMatrix(const ExactModel& model, std::vector<Index> columns, int bits)
      : rows_(model.rows()),
        bits_(bits),
        column_variables_(std::move(columns)),
        is_pivot_row_(rows_),
        is_wanted_(column_variables_.size(), true) {
    entries_ = parallel::Objects<LongFloat>(rows_, std::ssize(column_variables_));
    for (Index i = 0; i < rows_; ++i) row_variables_.push_back(model.columns() + i);
    for (Index c = 0; const Index j : column_variables_) {
      model.matrix.storage().column(j).for_nonzeros(
          [&](Index i, const Rational& entry) { at(i, c) = LongFloat(entry); });
      ++c;
    }
  }

  Index rows() const { return rows_; }
  Index columns() const { return std::ssize(column_variables_); }
  LongFloat& at(Index i, Index c) { return entries_[c * rows_ + i]; }
  Index row_variable(Index i) const { return row_variables_[i]; }
  Index column_variable(Index c) const { return column_variables_[c]; }

  // It leaves the rows of earlier pivots as they are, which keeps a band a band. A column that is
  // not wanted is not kept up to date.
  void exchange(Index row, Index column, bool wants_column) {
    const LongFloat inverse = LongFloat(1) / at(row, column);
    is_pivot_row_[row] = true;
    std::vector<Index> touched;
    for (Index i = 0; i < rows_; ++i) {
      if (!is_pivot_row_[i] && !is_zero(at(i, column))) touched.push_back(i);
    }
    for_wanted_columns(std::ssize(touched) + 1, [&](Index c) {
      if (c == column || is_zero(at(row, c))) return;
      at(row, c) = -at(row, c) * inverse;
      for (const Index i : touched) add_times(at(i, c), at(i, column), at(row, c));
    });
    for (const Index i : touched) at(i, column) = at(i, column) * inverse;
    Pivot& pivot = pivots_.emplace_back(Pivot{row});
    for (const Pivot& earlier : pivots_) {
      if (earlier.row != row && !is_zero(at(earlier.row, column)))
        pivot.uses.emplace_back(earlier.row, std::exchange(at(earlier.row, column), LongFloat()));
    }
    at(row, column) = inverse;
    is_wanted_[column] = wants_column;
    std::swap(row_variables_[row], column_variables_[column]);
  }

  // Back substitution, after the last exchange.
  void finish(const parallel::Checkpoint& checkpoint) {
    for (const Pivot& pivot : std::views::reverse(pivots_)) {
      for_wanted_columns(std::ssize(pivot.uses), [&](Index c) {
        if (is_zero(at(pivot.row, c))) return;
        for (const auto& [i, factor] : pivot.uses) add_times(at(i, c), factor, at(pivot.row, c));
      });
      checkpoint();
    }
  }

 private:
  struct Pivot {
    Index row;
    std::vector<std::pair<Index, LongFloat>> uses;  // of its variable, by the earlier pivots' rows
  };

  template <class Update>
  void for_wanted_columns(Index products, const Update& update) {
    parallel::for_ranges(columns(), kWorkOfALongProduct * products, [&](Range share) {
      const LongFloat::WorkingPrecision precision(bits_);
      for (Index c = share.begin; c < share.end; ++c) {
        if (is_wanted_[c]) update(c);
      }
    });
  }

  Index rows_;
  int bits_;
  std::vector<Index> row_variables_;
  std::vector<Index> column_variables_;
  parallel::Objects<LongFloat> entries_;
  std::vector<bool> is_pivot_row_;
  std::vector<bool> is_wanted_;
  std::vector<Pivot> pivots_;
};

// Short columns first, which fill in least.
std::vector<Index> columns_that_can_move(const ExactModel& model, const Basis& basis) {
  std::vector<Index> columns;
  for (Index j = 0; j < model.columns(); ++j) {
    if (basis.columns[j] == BasisStatus::basic || model.column_lower[j] != model.column_upper[j])
      columns.push_back(j);
  }
  std::ranges::stable_sort(columns, {},
                           [&](Index j) { return model.matrix.storage().column(j).rows.size(); });
  return columns;
}

// By partial pivoting, with each row measured against its largest entry.
void enter_basis(LongMatrix& tableau, const ExactModel& model, const Basis& basis,
                 const parallel::Checkpoint& checkpoint) {
  std::vector<double> sizes(tableau.rows());
  std::vector<Index> tight;
  for (Index i = 0; i < tableau.rows(); ++i) {
    if (basis.rows[i] == BasisStatus::basic) continue;
    tight.push_back(i);
    for (Index c = 0; c < tableau.columns(); ++c) {
      if (!is_zero(tableau.at(i, c)))
        sizes[i] = std::max(sizes[i], std::abs(to_double(tableau.at(i, c))));
    }
  }
  for (Index c = 0; c < tableau.columns() && !tight.empty(); ++c) {
    if (status_in(basis, tableau.column_variable(c)) != BasisStatus::basic) continue;
    const auto best = std::ranges::max_element(tight, {}, [&](Index i) {
      return is_zero(tableau.at(i, c)) ? -1 : std::abs(to_double(tableau.at(i, c))) / sizes[i];
    });
    if (is_zero(tableau.at(*best, c))) continue;
    tableau.exchange(*best, c, model.row_lower[*best] != model.row_upper[*best]);
    tight.erase(best);
    checkpoint();
  }
  tableau.finish(checkpoint);
}

}  // namespace

RoundedTableau long_tableau(const ExactModel& model, const Basis& basis, int bits,
                            const parallel::Checkpoint& checkpoint) {
  const LongFloat::WorkingPrecision precision(bits);
  LongMatrix tableau(model, columns_that_can_move(model, basis), bits);
  enter_basis(tableau, model, basis, checkpoint);

  RoundedTableau found;
  std::vector<Index> columns;
  std::vector<Index> rows;
  for (Index c = 0; c < tableau.columns(); ++c) {
    const Index k = tableau.column_variable(c);
    const auto [lower, upper] = bounds_of(model, k);
    if (lower != upper || status_in(basis, k) == BasisStatus::basic)
      columns.push_back(c), found.variables.push_back(k);
  }
  for (Index i = 0; i < tableau.rows(); ++i) {
    const Index k = tableau.row_variable(i);
    const auto [lower, upper] = bounds_of(model, k);
    if (!is_infinite(lower) || !is_infinite(upper) || status_in(basis, k) != BasisStatus::basic)
      rows.push_back(i), found.variables.push_back(k);
  }
  parallel::DenseMatrix entries(std::ssize(rows), std::ssize(columns));
  for (Index c = 0; c < entries.columns(); ++c) {
    for (Index i = 0; i < entries.rows(); ++i)
      entries(i, c) = std::clamp(to_double(tableau.at(rows[i], columns[c])), -1e300, 1e300);
  }
  found.matrix = MatrixStorage::adopt(std::move(entries));
  return found;
}

double operations_for_tableau(const ExactModel& model, const Basis& basis) {
  double pivots = 4;  // as much work as to make and to round the entries
  for (Index j = 0; j < model.columns(); ++j) {
    if (basis.columns[j] != BasisStatus::basic) continue;
    const auto others = static_cast<double>(model.matrix.storage().column(j).rows.size() - 1);
    pivots += std::min(1.0, 4 * others / static_cast<double>(model.rows()));
  }
  return pivots * static_cast<double>(model.rows()) * static_cast<double>(model.columns());
}

}  // namespace denselp
