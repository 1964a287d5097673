#include "parallel/modular/sparse_modular_lu.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <ranges>

namespace denselp::parallel {
namespace {

constexpr Index kDenseProductsInASparseOne = 100;

}  // namespace

// The rows and columns that no step has taken yet.
class SparseModularLu::Elimination {
 public:
  Elimination(Prime prime, const DenseMatrix& a)
      : prime_(prime),
        rows_(a.rows()),
        columns_(a.rows()),
        is_row_left_(a.rows(), true),
        is_column_left_(a.rows(), true),
        places_(a.rows(), -1),
        left_(a.rows()) {
    for (std::int32_t j = 0; j < a.columns(); ++j) {
      for (std::int32_t i = 0; i < a.rows(); ++i) {
        if (a(i, j) == 0) continue;
        rows_[i].push_back({j, static_cast<std::int32_t>(a(i, j))});
        columns_[j].push_back(i);
      }
      by_length_.emplace(std::ssize(columns_[j]), j);
    }
  }

  // None where nothing is left, or the rest is dense or singular.
  std::optional<Step> next_step() {
    const Index column = shortest_column();
    if (column < 0 || columns_[column].empty()) return std::nullopt;
    const Index row =
        std::ranges::min(columns_[column], {}, [&](Index i) { return rows_[i].size(); });
    const Index products = (std::ssize(columns_[column]) - 1) * (std::ssize(rows_[row]) - 1);
    if (kDenseProductsInASparseOne * products > left_ * left_) return std::nullopt;

    Step step{row, column, prime_.inverse(take_entry(row, column))};
    step.others = std::move(rows_[row]);
    is_row_left_[row] = is_column_left_[column] = false;
    --left_;
    for (const Entry& entry : step.others) std::erase(columns_[entry.line], row);
    for (const std::int32_t i : columns_[column]) {
      if (i == row) continue;
      const std::int64_t multiplier = prime_.residue(take_entry(i, column) * step.inverse);
      step.multipliers.push_back({i, static_cast<std::int32_t>(multiplier)});
      subtract(i, multiplier, step.others);
    }
    for (const Entry& entry : step.others)
      by_length_.emplace(std::ssize(columns_[entry.line]), entry.line);
    return step;
  }

  DenseMatrix rest(std::vector<Index>& rows, std::vector<Index>& columns) {
    for (Index k = 0; k < std::ssize(rows_); ++k) {
      places_[k] = std::ssize(columns);
      if (is_row_left_[k]) rows.push_back(k);
      if (is_column_left_[k]) columns.push_back(k);
    }
    DenseMatrix dense(left_, left_);
    for (Index r = 0; r < left_; ++r) {
      for (const Entry& entry : rows_[rows[r]]) dense(r, places_[entry.line]) = entry.residue;
    }
    return dense;
  }

 private:
  Index shortest_column() {
    for (; !by_length_.empty(); by_length_.pop()) {
      const auto [length, j] = by_length_.top();
      if (is_column_left_[j] && length == std::ssize(columns_[j])) return j;
    }
    return -1;
  }

  std::int64_t take_entry(Index row, Index column) {
    const auto found = std::ranges::find(rows_[row], column, &Entry::line);
    const std::int64_t residue = std::exchange(*found, rows_[row].back()).residue;
    rows_[row].pop_back();
    return residue;
  }

  void subtract(std::int32_t i, std::int64_t multiplier, const std::vector<Entry>& others) {
    std::vector<Entry>& row = rows_[i];
    for (Index place = 0; place < std::ssize(row); ++place) places_[row[place].line] = place;
    for (const auto [j, residue] : others) {
      if (places_[j] < 0) {
        places_[j] = std::ssize(row);
        row.push_back({j, 0});
        columns_[j].push_back(i);
      }
      std::int32_t& own = row[places_[j]].residue;
      own = static_cast<std::int32_t>(prime_.residue(own - multiplier * residue));
      if (own == 0) std::erase(columns_[j], i);
    }
    for (const Entry& entry : row) places_[entry.line] = -1;
    std::erase_if(row, [](const Entry& entry) { return entry.residue == 0; });
    count_work(std::ssize(row));
  }

  using Length = std::pair<Index, Index>;  // and its column

  Prime prime_;
  std::vector<std::vector<Entry>> rows_;
  std::vector<std::vector<std::int32_t>> columns_;
  std::vector<bool> is_row_left_;
  std::vector<bool> is_column_left_;
  std::vector<Index> places_;  // by column, in the row at hand
  std::priority_queue<Length, std::vector<Length>, std::greater<>> by_length_;  // some are outdated
  Index left_;
};

std::optional<SparseModularLu> SparseModularLu::of(Prime prime, DenseMatrix a,
                                                   const Checkpoint& checkpoint) {
  SparseModularLu lu(prime);
  Index nonzeros = 0;
  for (Index j = 0; j < a.columns(); ++j)
    nonzeros += a.rows() - std::count(a.column(j), a.column(j) + a.rows(), 0.0);
  if (is_worth_sparse_steps(a.rows(), nonzeros)) {
    Elimination elimination(prime, a);
    while (std::optional<Step> step = elimination.next_step())
      lu.steps_.push_back(std::move(*step));
    a = elimination.rest(lu.dense_rows_, lu.dense_columns_);
  } else {
    lu.dense_rows_.resize(a.rows());
    std::iota(lu.dense_rows_.begin(), lu.dense_rows_.end(), 0);
    lu.dense_columns_ = lu.dense_rows_;
  }
  lu.dense_ = ModularLu::of(prime, std::move(a), checkpoint);
  return lu.dense_ ? std::optional(std::move(lu)) : std::nullopt;
}

Index SparseModularLu::entries() const {
  Index count = std::ssize(dense_rows_) * std::ssize(dense_rows_);
  for (const Step& step : steps_)
    count += 1 + std::ssize(step.multipliers) + std::ssize(step.others);
  return count;
}

// The transpose swaps the parts that a step's multipliers and its row play.
void SparseModularLu::solve(Op op, std::vector<double>& b) const {
  const bool is_plain = op == Op::plain;
  const auto whole = [](double residue) { return static_cast<std::int64_t>(residue); };
  std::vector<double> x(b.size());
  for (const Step& step : steps_) {
    double& side = b[is_plain ? step.row : step.column];
    if (side == 0) continue;
    if (!is_plain) side = static_cast<double>(prime_.residue(whole(side) * step.inverse));
    for (const auto [line, residue] : is_plain ? step.multipliers : step.others)
      b[line] = static_cast<double>(prime_.residue(whole(b[line]) - whole(side) * residue));
  }
  std::vector<double> rest;
  for (const Index line : is_plain ? dense_rows_ : dense_columns_) rest.push_back(b[line]);
  dense_.value().solve(op, rest);
  for (Index p = 0; const Index line : is_plain ? dense_columns_ : dense_rows_) x[line] = rest[p++];
  for (const Step& step : std::views::reverse(steps_)) {
    std::int64_t sum = whole(b[is_plain ? step.row : step.column]);
    for (const auto [line, residue] : is_plain ? step.others : step.multipliers)
      sum = prime_.residue(sum - whole(x[line]) * residue);
    x[is_plain ? step.column : step.row] =
        static_cast<double>(is_plain ? prime_.residue(sum * step.inverse) : sum);
  }
  b = std::move(x);
}

}  // namespace denselp::parallel
