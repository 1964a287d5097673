#include "core/methods/barrier/undecided_part.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// In flops of a Gram matrix.
double work_of(double rows, double columns) {
  constexpr double kOfAnEntry = 300;
  constexpr double kOfAVariable = 4000;
  constexpr double kOfAnIteration = 1e6;
  return rows * rows * (columns + rows / 3) + kOfAnEntry * rows * columns +
         kOfAVariable * (rows + columns) + kOfAnIteration;
}

}  // namespace

std::vector<Index> UndecidedPart::settle(Range side, const PathFollower& follower) {
  const Coordinates& at = follower.iterate().point.at;
  const Space settled = settled_in(side.begin);
  const Space moving = other(settled);
  const std::vector<double>& step = follower.last_step()[moving];
  double usual = 0;
  for (Index k = side.begin; k < side.end; ++k) usual += std::abs(step[k]);
  usual /= static_cast<double>(side.size());
  std::vector<Index> undecided;
  for (Index k = side.begin; k < side.end; ++k) {
    const Curve curve = whole_.curves[k];
    const int position = curve.nearest_breakpoint(settled, at[settled][k]);
    const auto [lower, upper] = curve.around(position);
    const double margin = std::min(at[moving][k] - lower, upper - at[moving][k]);
    if (curve.space_at(position) == settled &&
        margin > std::abs(at[settled][k] - curve[position]) &&
        margin > threshold::kStepsFromABreakpointToSettle * std::max(usual, std::abs(step[k]))) {
      positions_[k] = position;
    } else {
      undecided.push_back(k - side.begin);
    }
  }
  return undecided;
}

std::optional<UndecidedPart> UndecidedPart::of(const Program& whole, const EliminationPlan& plan,
                                               const PathFollower& follower) {
  const Index n = whole.columns();
  const Coordinates& at = follower.iterate().point.at;
  UndecidedPart part(whole);
  const std::vector<Index> columns = part.settle({0, n}, follower);
  const std::vector<Index> rows = part.settle({n, whole.variables()}, follower);
  const auto kept = std::ranges::count_if(
      rows, [&](Index i) { return !std::ranges::binary_search(plan.sparse_rows, i); });
  if (columns.empty() || rows.empty() ||
      work_of(static_cast<double>(kept), static_cast<double>(columns.size())) >
          threshold::kMostWorkOfAPart *
              work_of(static_cast<double>(plan.kept_rows), static_cast<double>(n)))
    return std::nullopt;

  part.settled_ = at;
  Coordinates change{std::vector<double>(n), std::vector<double>(whole.rows())};
  for (Index k = 0; k < whole.variables(); ++k) {
    if (part.positions_[k] == 0) {
      part.variables_.push_back(k);
      part.program_.curves.append(whole.curves[k]);
      continue;
    }
    const Space space = part.settled_in(k);
    part.settled_[space][k] = whole.curves[k][part.positions_[k]];
    change[space][k < n ? k : k - n] = part.settled_[space][k] - at[space][k];
  }
  part.follow_rows(change[kDual], std::span(part.settled_[kDual]).first(n));
  part.program_.matrix = submatrix(whole.matrix, rows, columns);
  std::vector<double> values;
  for (const Index k : part.variables_) values.push_back(at[kPrimal][k]);
  part.program_.offset = whole.objective(at[kPrimal]) - part.program_.objective(values);
  return part;
}

// Each adds what the equations give for that change of the other side's coordinates.
void UndecidedPart::follow_columns(std::span<const double> change, std::span<double> rows) const {
  whole_.matrix.add_product(change, rows, Precision::working);
}

void UndecidedPart::follow_rows(std::span<const double> change, std::span<double> columns) const {
  whole_.matrix.subtract_from_transposed_product(indices_below(whole_.columns()), change, columns,
                                                 Precision::working);
  for (double& price : columns) price = -price;
}

Iterate UndecidedPart::start(const PathFollower& follower, const Segments& own) const {
  const Iterate& outer = follower.iterate();
  const Index n = whole_.columns();
  std::vector<double> released(n);
  for (Index j = 0; j < n; ++j) released[j] = outer.point.at[kPrimal][j] - settled_[kPrimal][j];
  std::vector<double> residual = outer.residual;
  follow_columns(released, residual);

  Iterate inner{.pairs = own.pairs_from(follower.segments(), outer.pairs, variables_)};
  for (const Index k : variables_) {
    for (const Space space : {kPrimal, kDual}) inner.point.at[space].push_back(settled_[space][k]);
    if (k >= n) inner.residual.push_back(residual[k - n]);
  }
  return inner;
}

UndecidedPart::Lifted UndecidedPart::lift(const Point& end) const {
  const Index n = whole_.columns();
  Lifted lifted{{settled_}, 0};
  auto& [values, prices] = lifted.point.at;
  std::vector<double> change(whole_.rows());
  for (Index own = 0; const Index k : variables_) {
    if (k >= n) change[k - n] = end.at[kDual][own] - prices[k];
    values[k] = end.at[kPrimal][own++];
  }
  follow_rows(change, std::span(prices).first(n));
  for (Index own = 0; const Index k : variables_) prices[k] = end.at[kDual][own++];
  std::vector<double> sums(whole_.rows());
  follow_columns(std::span(values).first(n), sums);
  for (Index k = 0; k < whole_.variables(); ++k) {
    if (positions_[k] == 0) continue;
    if (k >= n) values[k] = sums[k - n];
    const double moved = lifted.point.at[other(settled_in(k))][k];
    lifted.violators +=
        whole_.curves[k].around(positions_[k]).distance_to(moved) > threshold::kPushTolerance ? 1
                                                                                              : 0;
  }
  return lifted;
}

}  // namespace denselp
