#include <algorithm>
#include <numeric>

#include "core/methods/exact/integer/elimination.hpp"
#include "core/methods/exact/integer/integers.hpp"
#include "core/methods/exact/integer/q_pivot.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp {
namespace {

struct Echelon {
  IntegerMatrix upper;
  Minor pivots;      // rows in the order of their use
  Integer last = 1;  // pivot: the minor's determinant, with its rows in that order
  bool negated = false;

  Integer determinant() const {
    return std::ssize(pivots.rows) < upper.rows() ? Integer(0) : negated ? Integer(-last) : last;
  }
};

// Pivots in the first `columns` columns, each time on the shortest entry, which keeps minors small.
Echelon eliminate(IntegerMatrix matrix, Index columns) {
  Echelon echelon{std::move(matrix)};
  IntegerMatrix& a = echelon.upper;
  std::vector<Index> order(a.rows());
  std::iota(order.begin(), order.end(), 0);
  std::vector<Integer> column(a.rows());
  for (Index c = 0, r = 0; c < columns && r < a.rows(); ++c) {
    Index best = -1;
    for (Index i = r; i < a.rows(); ++i) {
      if (a(i, c) != 0 && (best < 0 || bits(a(i, c)) < bits(a(best, c)))) best = i;
    }
    if (best < 0) continue;
    if (best != r) {
      std::ranges::swap_ranges(a.row(r), a.row(best));
      std::swap(order[r], order[best]);
      echelon.negated = !echelon.negated;
    }
    for (Index i = r; i < a.rows(); ++i) column[i] = a(i, c);
    q_pivot(a, {r + 1, a.rows()}, {c + 1, a.columns()}, r, column, echelon.last);
    echelon.last = column[r];
    echelon.pivots.rows.push_back(order[r++]);
    echelon.pivots.columns.push_back(c);
  }
  return echelon;
}

Minor largest_minor(const IntegerMatrix& a) {
  Minor minor = eliminate(a, a.columns()).pivots;
  std::ranges::sort(minor.rows);
  return minor;
}

Integer determinant(const IntegerMatrix& a) { return eliminate(a, a.columns()).determinant(); }

// Back substitution for det(A) x, which Cramer's rule shows to be whole.
std::optional<Cramer> cramer(const IntegerMatrix& a, const IntegerMatrix& b) {
  const Index n = a.rows();
  const Echelon echelon =
      eliminate(grid_of<Integer>(n, n + b.columns(),
                                 [&](Index i, Index j) { return j < n ? a(i, j) : b(i, j - n); }),
                n);
  Cramer found{echelon.determinant(), IntegerMatrix(n, b.columns())};
  if (found.determinant == 0) return std::nullopt;
  parallel::for_tasks(b.columns(), [&](Index c) {
    for (Index i = n - 1; i >= 0; --i) {
      Integer sum = -found.determinant * echelon.upper(i, n + c);
      for (Index j = i + 1; j < n; ++j)
        add_multiple(sum, echelon.upper(i, j), found.numerators(j, c));
      divide_exactly(sum, echelon.upper(i, i));
      parallel::require_growth(bytes_of(sum));
      found.numerators(i, c) = -sum;
    }
  });
  return found;
}

std::optional<Fractions> solve_one(const IntegerMatrix& a, const std::vector<Integer>& b) {
  const auto found =
      cramer(a, grid_of<Integer>(a.rows(), 1, [&](Index i, Index /*j*/) { return b[i]; }));
  if (!found) return std::nullopt;
  Fractions x;
  x.denominator = abs(found->determinant);
  for (Index i = 0; i < a.rows(); ++i)
    x.numerators.emplace_back(found->numerators(i, 0) * sgn(found->determinant));
  return x;
}

}  // namespace

const Elimination kBareiss{largest_minor, determinant, cramer, solve_one};

}  // namespace denselp
