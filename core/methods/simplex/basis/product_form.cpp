#include "core/methods/simplex/basis/product_form.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Rounding in place of a zero would make every later product read that row or column.
constexpr double kRoundOff = 1e-15;

void drop_round_off(std::vector<double>& entries) {
  for (double& entry : entries) entry = std::abs(entry) < kRoundOff ? 0 : entry;
}

// `assign` would store its zeros one at a time.
void set_zeros(std::vector<double>& entries, std::size_t size) {
  entries.clear();
  entries.resize(size);
}

Index work_of(Entries entries) {
  return entries.size * (entries.dense() ? 1 : kWorkOfASparseEntry);
}

}  // namespace

Entries ProductForm::Update::entries() const {
  return {values.data(), at.empty() ? nullptr : at.data(), std::ssize(values)};
}

ProductForm::ProductForm(const ScaledMatrix& matrix, std::shared_ptr<const BasisFactor> factor)
    : matrix_(matrix),
      rows_(matrix),
      place_of_(matrix.columns() + matrix.rows(), -1),
      by_row_(matrix.rows()) {
  restart(std::move(factor));
}

void ProductForm::restart(std::shared_ptr<const BasisFactor> factor) {
  factor_ = std::move(factor);
  for (const VariableIndex k : variable_at_) place_of_[k] = -1;
  variable_at_.clear();
  for (const Index j : factor_->basic_columns())
    variable_at_.push_back(variable_of(ColumnIndex(j)));
  row_at_.resize(places());
  for (Index p = 0; p < places(); ++p) {
    place_of_[variable_at_[p]] = p;
    row_at_[p] = RowIndex(factor_->tight_rows()[p]);
  }
  rows_.release_all_but(factor_->tight_rows());
  eta_file_.clear();
  updates_ = 0;
  eta_entries_ = reads_of_etas_ = 0;
}

void ProductForm::count_solve() {
  reads_of_etas_ += eta_entries_;
  reads_ +=
      eta_entries_ + static_cast<double>(factor_->order() * factor_->core_order() +
                                         factor_->sparse_entries() + 2 * std::ssize(place_of_));
}

void ProductForm::ftran(std::span<const Term> nonbasic, std::vector<double>& sum) {
  const Index n = matrix_.columns();
  set_zeros(sum, place_of_.size());
  const std::span<double> activities = std::span(sum).subspan(n);
  std::vector<Index> columns;
  std::vector<double> weights;
  for (const auto [k, weight] : nonbasic) {
    if (k >= n) continue;
    columns.push_back(k);
    weights.push_back(weight);
  }
  reads_ += static_cast<double>(matrix_.add_combination(columns, weights, activities));
  for (const auto [k, weight] : nonbasic) {
    if (k >= n) sum[k] -= weight;
  }

  std::vector<double>& z = by_place_;
  z.resize(places());
  for (Index p = 0; p < places(); ++p) z[p] = -activities[row_at_[p]];
  factor_->solve(parallel::as_column(z.data(), factor_->order()));
  for (const Update& update : eta_file_) {
    double& own = z[update.place];
    if (update.is_border()) {
      own = parallel::dot(update.entries(), z.data()) - own;
    } else if (own != 0) {
      own /= update.pivot;
      parallel::add_scaled(-own, update.entries(), z.data());
    }
  }
  drop_round_off(z);
  count_solve();

  columns.clear();
  weights.clear();
  for (Index p = 0; p < places(); ++p) {
    if (z[p] == 0 || variable_at_[p] >= n) continue;
    columns.push_back(variable_at_[p]);
    weights.push_back(z[p]);
  }
  reads_ += static_cast<double>(matrix_.add_combination(columns, weights, activities));
  for (Index p = 0; p < places(); ++p) sum[variable_at_[p]] = z[p];
}

void ProductForm::add_row_of_basic_columns(RowIndex row, double weight,
                                           std::vector<double>& by_place) const {
  rows_.add_row(row, weight, variable_at_, place_of_, by_place);
}

void ProductForm::btran(std::span<const Term> basic, std::vector<double>& sum) {
  const Index n = matrix_.columns();
  std::vector<double>& y = by_place_;
  set_zeros(y, places());
  for (const auto [k, weight] : basic) {
    if (place_of_[k] >= 0) {
      y[place_of_[k]] += weight;
    } else {
      add_row_of_basic_columns(row_of(k, n), weight, y);
    }
  }
  for (const Update& update : std::views::reverse(eta_file_)) {
    double& own = y[update.place];
    if (!update.is_border()) {
      own = (own - parallel::dot(update.entries(), y.data())) / update.pivot;
    } else if (own != 0) {
      parallel::add_scaled(own, update.entries(), y.data());
      own = -own;
    }
  }
  factor_->solve_transposed(y.data());
  drop_round_off(y);
  count_solve();

  sum.resize(place_of_.size());
  std::ranges::fill(by_row_, 0);
  for (Index p = 0; p < places(); ++p) {
    const VariableIndex own = variable_of(row_at_[p], n);
    if (place_of_[own] < 0) by_row_[row_at_[p]] = -y[p];
    sum[own] = y[p];
  }
  for (const auto [k, weight] : basic) {
    if (k >= n) by_row_[k - n] += weight;
  }
  reads_ += static_cast<double>(rows_.transposed_product(by_row_, std::span(sum).first(n)));
}

void ProductForm::append(Index place, double pivot, const std::vector<double>& by_place) {
  Update& update = eta_file_.emplace_back(Update{place, pivot});
  const Index count = parallel::count_nonzeros(std::ssize(by_place), by_place.data());
  if (2 * kWorkOfASparseEntry * count > std::ssize(by_place)) {
    update.values = by_place;
  } else {
    update.values.reserve(count);
    update.at.reserve(count);
    for (Index p = 0; p < std::ssize(by_place); ++p) {
      if (by_place[p] == 0) continue;
      update.values.push_back(by_place[p]);
      update.at.push_back(static_cast<std::int32_t>(p));
    }
  }
  eta_entries_ += static_cast<double>(work_of(update.entries()) + 10);
}

void ProductForm::exchange(VariableIndex entering, VariableIndex leaving,
                           std::span<const double> column) {
  if (place_of_[leaving] < 0) {
    const RowIndex row = row_of(leaving, matrix_.columns());
    set_zeros(by_place_, places());
    add_row_of_basic_columns(row, 1, by_place_);
    append(places(), 0, by_place_);
    place_of_[leaving] = places();
    variable_at_.push_back(leaving);
    row_at_.push_back(row);
  }
  const Index place = place_of_[leaving];
  by_place_.resize(places());
  for (Index p = 0; p < places(); ++p) by_place_[p] = -column[variable_at_[p]];
  by_place_[place] = 0;
  drop_round_off(by_place_);
  append(place, -column[leaving], by_place_);
  variable_at_[place] = entering;
  place_of_[entering] = place;
  place_of_[leaving] = -1;
  ++updates_;
}

}  // namespace denselp
