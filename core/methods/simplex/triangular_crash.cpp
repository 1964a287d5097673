#include "core/methods/simplex/triangular_crash.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "core/matrix/gathering.hpp"
#include "core/methods/simplex/basis/vertex.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {
namespace {

constexpr double kMinShareOfColumn = 0.1;  // of a pivot, over its column's largest entry

// The length of the piece that costs nothing, or zero.
double length_at_zero_cost(const Curve& curve) {
  for (int p = curve.space_at(1) == kDual ? 1 : 2; p <= curve.size(); p += 2) {
    if (curve[p] == 0) return std::min(curve[p + 1], 1e30) - std::max(curve[p - 1], -1e30);
  }
  return 0;
}

}  // namespace

Point triangular_crash(const Program& program) {
  const Index n = program.columns();
  Point point = slack_basis(program);
  std::vector<char> is_equality(program.rows());
  for (Index i = 0; i < program.rows(); ++i)
    is_equality[i] = static_cast<char>(program.curves[n + i].is_fixed_in(kPrimal));
  const auto is_candidate = [&](Index j) {
    return !program.matrix.is_dense(j) && length_at_zero_cost(program.curves[j]) != 0;
  };
  const Excerpt entries(program.matrix, [&](Index i) { return is_equality[i] != 0; }, is_candidate);
  const auto for_equalities = [&](Index j, const auto& visit) {
    if (!is_candidate(j)) return;
    entries.for_nonzeros(j, [&](Index i, double entry) {
      if (is_equality[i] != 0) visit(i, entry);
    });
  };
  std::vector<Index> open(n);                                // equalities of each column
  std::priority_queue<std::pair<double, Index>> singletons;  // the freest first
  for (Index j = 0; j < n; ++j) {
    for_equalities(j, [&](Index /*row*/, double /*entry*/) { ++open[j]; });
    if (open[j] == 1) singletons.emplace(length_at_zero_cost(program.curves[j]), j);
  }
  if (singletons.empty()) return point;
  const auto rows = parallel::CompressedLines::across(n, program.rows(), for_equalities);
  while (!singletons.empty()) {
    const Index j = singletons.top().second;
    singletons.pop();
    Index row = -1;
    double pivot = 0;
    double largest = 0;
    for_equalities(j, [&](Index i, double entry) {
      largest = std::max(largest, std::abs(entry));
      if (point.is_basic(n + i)) row = i, pivot = std::abs(entry);
    });
    if (row < 0 || pivot < kMinShareOfColumn * largest) continue;
    point.roles[j] = kBasic;
    point.roles[n + row] = kNonbasic;
    rows[row].for_nonzeros([&](Index other, double /*entry*/) {
      if (--open[other] == 1) singletons.emplace(length_at_zero_cost(program.curves[other]), other);
    });
  }
  return point;
}

}  // namespace denselp
