#include "core/methods/barrier/elimination_plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/control/work.hpp"
#include "core/matrix/gathering.hpp"
#include "core/matrix/transposing.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {
namespace {

constexpr double kPassesInAnIteration = 7;  // over the matrix and the factors
// Some iterations run in single precision.
constexpr double kShareOfDoubleFlops = 0.75;
// An order takes as long as an iteration, so a candidate must promise to save this share.
constexpr double kLeastSaving = 0.2;
constexpr int kMostOrdersOfASide = 3;

std::vector<Index> lengths_of_rows(const Matrix& matrix) {
  // Where hardly an entry is zero, hardly a row is short.
  return 10 * matrix.nonzeros() > 9 * matrix.rows() * matrix.columns()
             ? std::vector<Index>(matrix.rows(), matrix.columns())
             : nonzeros_by_row(matrix);
}

// The columns of a plain matrix, each entry as entry_of(line, index, stored entry).
template <class EntryOf>
parallel::CompressedLines as_lines(const Matrix& matrix, const EntryOf& entry_of) {
  parallel::CompressedLines lines;
  lines.reserve(matrix.nonzeros());
  for (Index j = 0; j < matrix.columns(); ++j) {
    matrix.storage().column(j).for_nonzeros(
        [&](Index i, double entry) { lines.add(i, entry_of(j, i, entry)); });
    lines.end_line();
    parallel::count_work(matrix.storage().stored(j));
  }
  return lines;
}

parallel::CompressedLines columns_as_lines(const Matrix& matrix,
                                           const std::vector<Index>& columns) {
  return as_lines(gathered(with_columns(matrix, columns)),
                  [](Index /*line*/, Index /*row*/, double entry) { return entry; });
}

}  // namespace

parallel::CompressedLines rows_as_lines(const ScaledMatrix& matrix,
                                        const std::vector<Index>& rows) {
  const Matrix part = submatrix(matrix.unscaled, rows, indices_below(matrix.columns()));
  return as_lines(transposed(part.storage().is_turned() ? part : gathered(part)),
                  [&](Index line, Index j, double entry) {
                    return matrix.row_scale[rows[line]] * entry * matrix.column_scale[j];
                  });
}

EliminationPlanner::EliminationPlanner(const Matrix& matrix, double duplicate_share)
    : matrix_(matrix), duplicate_share_(duplicate_share) {
  lengths_[0] = lengths_of_rows(matrix);
  for (Index j = 0; j < matrix.columns(); ++j) lengths_[1].push_back(matrix.storage().stored(j));
  for (const bool on_dual : {false, true}) add_candidates(on_dual);
  std::ranges::stable_sort(candidates_, {}, &Candidate::least_work);
}

// One for each power of two that some row's length lies under.
void EliminationPlanner::add_candidates(bool on_dual) {
  const std::vector<Index>& lengths = lengths_[on_dual ? 1 : 0];
  std::array<Candidate, 64> classes{};
  Candidate candidate{on_dual, -1, static_cast<double>(lengths.size())};
  for (const Index length : lengths) {
    Candidate& own = classes.at(std::bit_width(static_cast<std::uint64_t>(length)));
    const auto size = static_cast<double>(length);
    own.longest = std::max(own.longest, length);
    own.kept_rows += 1;
    own.kept_entries += size;
    own.squares += size * size;
    candidate.kept_entries += size;
  }
  const auto add = [&] {
    candidate.least_work = work_of(candidate, nullptr);
    candidates_.push_back(candidate);
  };
  add();
  for (const Candidate& own : classes) {
    if (own.kept_rows == 0) continue;
    candidate.longest = own.longest;
    candidate.kept_rows -= own.kept_rows;
    candidate.kept_entries -= own.kept_entries;
    candidate.sparse_entries += own.kept_entries;
    candidate.squares += own.squares;
    add();
  }
}

double EliminationPlanner::work_of(const Candidate& candidate,
                                   const EliminationOrder* order) const {
  const double k = candidate.kept_rows;
  const auto rows = static_cast<double>(lengths_[candidate.on_dual ? 1 : 0].size());
  const auto columns = static_cast<double>(lengths_[candidate.on_dual ? 0 : 1].size());
  // Without an order: no fill, but for the longest row's own.
  const double longest = static_cast<double>(std::max<Index>(candidate.longest, 0));
  double below = std::max(longest * longest / 2, std::min(columns, candidate.sparse_entries / 2));
  double sparse_flops = std::pow(longest, 3) / 3;
  double changed = std::min(columns, below) / 2;
  if (order != nullptr) {
    below = static_cast<double>(order->below.size()) + std::pow(order->core_nodes(), 2) / 2;
    sparse_flops = order->flops();
    std::vector<bool> is_changed(order->nodes());
    for (const Index place : order->below) is_changed[place] = true;
    changed = static_cast<double>(std::ranges::count(is_changed, true));
  }
  const double unpaired = k < columns && candidate.longest < 0 ? 1 - duplicate_share_ : 1;
  // Columns go through syrk from an eighth full, and short ones are cheaper in proportion.
  const double fullness = std::min(1.0, 8 * candidate.kept_entries / (k * columns + 1));
  const double through_syrk = changed + (columns - changed) * fullness * fullness * unpaired;
  return work::flops(kShareOfDoubleFlops * k * k * through_syrk + k * k * k / 3 + sparse_flops) +
         work::reads(k * below +
                     kPassesInAnIteration * (unpaired * candidate.kept_entries + k * k / 2 +
                                             candidate.sparse_entries + below)) +
         work::scattered_entries(candidate.squares / 2) + work::barrier_variables(rows + columns);
}

double EliminationPlanner::least_work() const { return candidates_[0].least_work; }

std::optional<EliminationPlan> EliminationPlanner::ordered(const Candidate& candidate,
                                                           double most_work) const {
  EliminationPlan plan{.on_dual = candidate.on_dual,
                       .kept_rows = static_cast<Index>(candidate.kept_rows)};
  const std::vector<Index>& lengths = lengths_[plan.on_dual ? 1 : 0];
  for (Index i = 0; i < std::ssize(lengths); ++i) {
    if (lengths[i] <= candidate.longest) plan.sparse_rows.push_back(i);
  }
  const parallel::CompressedLines lines =
      plan.on_dual ? columns_as_lines(matrix_, plan.sparse_rows)
                   : rows_as_lines(ScaledMatrix(matrix_), plan.sparse_rows);
  const Index nodes = plan.on_dual ? matrix_.rows() : matrix_.columns();
  const double most_entries = most_work / work::reads(candidate.kept_rows + kPassesInAnIteration);
  std::optional<EliminationOrder> order =
      plan.kept_rows == 0 ? EliminationOrder::with_dense_core(lines, nodes)
                          : EliminationOrder::without_core(
                                lines, nodes, static_cast<Index>(std::min(most_entries, 1e15)));
  if (!order) return std::nullopt;
  plan.iteration_work = work_of(candidate, &*order);
  plan.order = std::move(*order);
  return plan;
}

EliminationPlan EliminationPlanner::plan(std::optional<bool> on_dual) const {
  const auto is_allowed = [&](const Candidate& c) {
    return c.on_dual == on_dual.value_or(c.on_dual);
  };
  const Candidate& dense = *std::ranges::find_if(
      candidates_, [&](const Candidate& c) { return is_allowed(c) && c.longest < 0; });
  EliminationPlan best{.on_dual = dense.on_dual,
                       .kept_rows = static_cast<Index>(dense.kept_rows),
                       .iteration_work = dense.least_work};
  std::array<int, 2> orders{};
  for (const Candidate& candidate : candidates_) {
    if (candidate.least_work >= (1 - kLeastSaving) * best.iteration_work) break;
    if (!is_allowed(candidate) || candidate.longest < 0 ||
        (candidate.kept_rows > 0 && ++orders[candidate.on_dual ? 1 : 0] > kMostOrdersOfASide))
      continue;
    std::optional<EliminationPlan> plan = ordered(candidate, best.iteration_work);
    if (plan && plan->iteration_work < best.iteration_work) best = std::move(*plan);
  }
  return best;
}

}  // namespace denselp
