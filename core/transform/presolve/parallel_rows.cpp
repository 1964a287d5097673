#include "core/transform/presolve/parallel_rows.hpp"

#include <cmath>
#include <limits>

#include "core/matrix/column_pass.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {

std::vector<double> row_multiples(const Matrix& matrix, const NonzeroCounts& counts,
                                  const std::vector<RowPair>& pairs) {
  constexpr double kRounding = 4e-15;
  constexpr double kNone = std::numeric_limits<double>::quiet_NaN();  // and zero is "not yet known"
  const Index count = std::ssize(pairs);
  std::vector<Index> pair_of(matrix.rows(), -1);
  for (Index p = 0; p < count; ++p) pair_of[pairs[p].row] = p;

  // Behind the multiples, a shard has room to write a sparse column out.
  const auto compare_column = [&](Index j, Entries column, double* multiples) {
    const auto compare = [&](Index p, double entry, double base_entry) {
      double& multiple = multiples[p];
      const bool fits =
          multiple == 0 ? entry == 0 && base_entry == 0
                        : std::abs(entry - multiple * base_entry) <= kRounding * std::abs(entry);
      if (fits || j == pairs[p].ignored_column) return;
      multiple = multiple == 0 && std::isnormal(entry / base_entry) ? entry / base_entry : kNone;
    };
    if (column.dense()) {
      for (Index p = 0; p < count; ++p)
        compare(p, column.values[pairs[p].row], column.values[pairs[p].base]);
      return;
    }
    double* const scattered = multiples + count;
    column.for_nonzeros([&](Index i, double value) { scattered[i] = value; });
    column.for_nonzeros([&](Index i, double value) {
      if (pair_of[i] >= 0) compare(pair_of[i], value, scattered[pairs[pair_of[i]].base]);
    });
    column.for_nonzeros([&](Index i, double /*value*/) { scattered[i] = 0; });
  };
  const auto join = [&](double a, double b) {
    return a == 0 ? b : b == 0 || std::abs(a - b) <= kRounding * std::abs(a) ? a : kNone;
  };
  std::vector<double> multiples = ColumnPass(matrix, [&](Index j) {
                                    return counts.is_active(j);
                                  }).fold<double>(count + matrix.rows(), compare_column, join);
  multiples.resize(count);
  for (double& multiple : multiples) multiple = std::isfinite(multiple) ? multiple : 0;
  return multiples;
}

}  // namespace denselp
