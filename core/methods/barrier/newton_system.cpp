#include "core/methods/barrier/newton_system.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/methods/barrier/distributed_block.hpp"
#include "core/methods/barrier/local_block.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

// A pass over a stored entry takes as long as this many flops of syrk.
constexpr double kFlopsPerEntryRead = 45;

std::vector<Index> rows_other_than(const std::vector<Index>& rows, Index count) {
  std::vector<Index> others;
  std::ranges::set_difference(indices_below(count), rows, std::back_inserter(others));
  return others;
}

}  // namespace

NewtonSystem::NewtonSystem(const ScaledMatrix& matrix, const EliminationPlan& plan,
                           const parallel::Checkpoint& checkpoint)
    : sparse_rows_(plan.sparse_rows),
      kept_rows_(rows_other_than(sparse_rows_, matrix.rows())),
      kept_(sparse_rows_.empty() ? matrix
                                 : submatrix(matrix, kept_rows_, indices_below(matrix.columns()))) {
  kept_.unscaled = readable(kept_.unscaled);
  if (sparse_rows_.empty() && DistributedBlock::suits(kept_.unscaled)) {
    block_ = std::make_unique<DistributedBlock>(kept_, checkpoint);
  } else {
    block_ = std::make_unique<LocalBlock>(kept_, checkpoint);
  }
  if (sparse_rows_.empty()) return;
  sparse_.emplace(rows_as_lines(matrix, sparse_rows_), plan.order, checkpoint);
  if (!kept_rows_.empty()) changed_.emplace(kept_, plan.order);
}

void NewtonSystem::factor(std::span<const double> weights) {
  weights_ = weights;
  const Index n = columns();
  if (!sparse_) return block_->factor({weights.first(n), {}, weights.subspan(n)});
  std::vector<double> of_columns(n);
  std::vector<double> of_rows;
  for (Index j = 0; j < n; ++j) of_columns[j] = stiffness(j);
  for (const Index i : sparse_rows_) of_rows.push_back(stiffness(n + i));
  sparse_->factor(of_columns, of_rows);
  if (kept_rows_.empty()) return;

  for (Index j = 0; j < n; ++j) of_columns[j] = sparse_->inverse_pivot(j);
  std::vector<double> of_changed;
  for (const Index j : changed_->columns()) of_changed.push_back(std::exchange(of_columns[j], 0));
  of_rows.clear();
  for (const Index i : kept_rows_) of_rows.push_back(weights[n + i]);
  const auto for_batches = [&](const MoreColumns::Take& take) {
    changed_->for_batches(sparse_->lower(), take);
  };
  block_->factor({of_columns, {of_changed, for_batches}, of_rows});
}

// Sets their prices, and z = B'dy, for a b of all rows.
void NewtonSystem::solve_kept_rows(std::span<const double> b, std::span<const double> x,
                                   std::span<double> prices, std::span<double> z) const {
  std::vector<double> dy;
  for (const Index i : kept_rows_) dy.push_back(b[i]);
  block_->solve(x, dy, z);
  for (Index e = 0; const Index i : kept_rows_) prices[columns() + i] = -dy[e++];
}

void NewtonSystem::solve(std::span<const double> r, std::span<const double> s,
                         NewtonStep& step) const {
  auto& [values, prices] = step.at;
  const Index n = columns();
  std::vector<double> b(r.size());
  std::ranges::transform(r, std::span(values).subspan(n), b.begin(), std::plus());
  prices.resize(values.size());
  if (sparse_) return solve_through_sparse_rows(b, s, step);
  solve_kept_rows(b, std::span(values).first(n), prices, std::span(prices).first(n));
  for (std::size_t k = 0; k < values.size(); ++k) values[k] += weights_[k] * prices[k];
}

void NewtonSystem::solve_through_sparse_rows(std::span<const double> b, std::span<const double> s,
                                             NewtonStep& step) const {
  auto& [values, prices] = step.at;
  const Index n = columns();
  const parallel::CompressedLines& lines = sparse_->lines();
  std::vector<double>& error = step.price_error;
  error.assign(n, 0);

  std::vector<double> dx(n);
  for (Index j = 0; j < n; ++j) dx[j] = stiffness(j) * values[j] + (s.empty() ? 0 : s[j]);
  for (Index e = 0; const Index i : sparse_rows_)
    parallel::add_scaled(stiffness(n + i) * b[i], lines[e++], dx.data());
  if (!kept_rows_.empty()) {
    std::vector<double> alone = dx;
    sparse_->solve(alone);
    solve_kept_rows(b, alone, prices, error);
    for (Index j = 0; j < n; ++j) dx[j] += error[j];
  }
  sparse_->solve(dx);
  for (Index e = 0; const Index i : sparse_rows_) {
    const double dy = stiffness(n + i) * (b[i] - parallel::dot(lines[e], dx.data()));
    parallel::add_scaled(dy, lines[e++], error.data());
    prices[n + i] = -dy;
  }
  // A great weight would magnify the rounding in A'dy, so the columns' prices come from their
  // steps.
  for (Index j = 0; j < n; ++j) {
    prices[j] = stiffness(j) * (dx[j] - values[j]);
    values[j] = dx[j];
    error[j] += (s.empty() ? 0 : s[j]) - prices[j];
  }
  for (Index k = n; k < std::ssize(values); ++k) values[k] += weights_[k] * prices[k];
}

std::vector<double> NewtonSystem::residual(std::span<const double> r,
                                           std::span<const double> values) const {
  const Index n = columns();
  std::vector<double> left(r.size());
  std::vector<double> kept(kept_.rows());
  if (!kept.empty()) block_->add_product(values.first(n), kept);
  for (Index e = 0; const Index i : kept_rows_) left[i] = kept[e++];
  for (Index e = 0; const Index i : sparse_rows_)
    left[i] = parallel::dot(sparse_->lines()[e++], values.data());
  for (Index i = 0; i < std::ssize(left); ++i) left[i] = r[i] + values[n + i] - left[i];
  return left;
}

bool NewtonSystem::raise_precision(Need need) {
  if (!kept_rows_.empty()) return block_->raise_precision(need);
  return sparse_ && need == Need::accuracy && sparse_->raise_diagonal();
}

double NewtonSystem::solves_per_factor() const {
  const auto m = static_cast<double>(kept_.rows());
  double entries = 2 * (block_->entries() + m * m) + 40 * static_cast<double>(columns());
  double flops = block_->flops();
  if (sparse_) {
    entries += 2 * static_cast<double>(sparse_->entries() + sparse_->lines().nonzeros()) +
               40 * static_cast<double>(sparse_rows_.size());
    flops += sparse_->flops();
  }
  return (kept_rows_.empty() ? 1 : 0) + flops / (kFlopsPerEntryRead * entries + 1);
}

}  // namespace denselp
