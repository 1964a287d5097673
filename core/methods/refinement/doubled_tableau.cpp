#include "core/methods/refinement/doubled_tableau.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"
#include "parallel/dense/doubled_lu.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/balls.hpp"

namespace denselp {
namespace {

constexpr double kSecondsOfADoubledProduct = 1.5e-9;
constexpr double kRadiiOfNoise = 1e3;  // a sum within so many of zero was meant to be zero

// Where each variable stands in the tableau.
class Layout {
 public:
  Layout(const Model& model, const Basis& basis)
      : matrix(gathered(model.matrix)),
        model_(model),
        outputs_(model.rows()),
        kernel_place_(model.rows(), -1) {
    place_basic_variables(basis);
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const auto [lower, upper] = bounds_of(model, k);
      if (status_in(basis, k) == BasisStatus::basic || lower == upper) continue;
      bool meets_kernel = false;
      for_entries(k, [&](Index i, double /*entry*/) { meets_kernel |= kernel_place_[i] >= 0; });
      (meets_kernel ? dense_nonbasic : sparse_nonbasic).push_back(k);
    }
  }

  // Of variable k's column in A x - r = 0.
  template <class Visit>
  void for_entries(Index k, const Visit& visit) const {
    if (k >= model_.columns()) return visit(k - model_.columns(), -1.0);
    matrix.storage().column(k).for_nonzeros(visit);
  }
  Index kernel_place(Index row) const { return kernel_place_[row]; }
  // Calls write(row of the tableau, entry) for that much activity in a row outside the kernel.
  template <class Write>
  void pass_on(Index row, double activity, const Write& write) const {
    if (outputs_[row].place >= 0) write(outputs_[row].place, activity / outputs_[row].divisor);
  }

  Matrix matrix;
  std::vector<Index> kernel_rows;
  std::vector<Index> kernel_columns;
  std::vector<Index> kernel_outputs;  // the tableau's row of each kernel column, or -1
  std::vector<Index> other_rows;
  std::vector<Index> basic;
  std::vector<Index> dense_nonbasic;
  std::vector<Index> sparse_nonbasic;

 private:
  struct Output {
    Index place = -1;
    double divisor = 0;  // zero while no basic variable stands for the row
  };

  // A free one can violate nothing, and gets no row.
  Index new_row(Index k) {
    const auto [lower, upper] = bounds_of(model_, k);
    if (std::isinf(lower) && std::isinf(upper)) return -1;
    basic.push_back(k);
    return std::ssize(basic) - 1;
  }

  void place_basic_variables(const Basis& basis) {
    for (Index i = 0; i < model_.rows(); ++i) {
      if (basis.rows[i] == BasisStatus::basic) outputs_[i] = {new_row(model_.columns() + i), 1};
    }
    for (Index j = 0; j < model_.columns(); ++j) {
      if (basis.columns[j] != BasisStatus::basic) continue;
      const Entries column = matrix.storage().column(j);
      if (column.size == 1 && outputs_[column.row(0)].divisor == 0) {
        outputs_[column.row(0)] = {new_row(j), -column.values[0]};
      } else {
        kernel_columns.push_back(j);
        kernel_outputs.push_back(new_row(j));
      }
    }
    for (Index i = 0; i < model_.rows(); ++i) {
      if (outputs_[i].divisor == 0) kernel_place_[i] = std::ssize(kernel_rows);
      (outputs_[i].divisor == 0 ? kernel_rows : other_rows).push_back(i);
    }
  }

  const Model& model_;
  std::vector<Output> outputs_;
  std::vector<Index> kernel_place_;
};

// `others` holds the kernel's columns in the other rows.
void fill_column(const Layout& layout, const parallel::DoubledLu& lu, const Matrix& others, Index k,
                 double* column) {
  parallel::DoubledVector solved(others.columns());
  parallel::Balls activities(others.rows());
  auto other_row = layout.other_rows.begin();
  layout.for_entries(k, [&](Index i, double entry) {
    if (layout.kernel_place(i) >= 0) return void(solved.high[layout.kernel_place(i)] = -entry);
    while (*other_row < i) ++other_row;
    activities.set(other_row - layout.other_rows.begin(), {entry});
  });
  lu.solve(parallel::Op::plain, solved);
  const auto write = [&](Index row, double entry) {
    column[row] = std::isnan(entry) ? 0 : std::clamp(entry, -1e300, 1e300);
  };
  for (Index c = 0; c < others.columns(); ++c) {
    if (solved.high[c] == 0) continue;
    if (layout.kernel_outputs[c] >= 0) write(layout.kernel_outputs[c], solved.high[c]);
    activities.add_scaled({solved.high[c], solved.low[c]}, others.storage().column(c),
                          {0, others.rows()});
  }
  for (Index r = 0; r < others.rows(); ++r) {
    const double activity = activities[r].high + activities[r].low;
    if (std::abs(activity) > kRadiiOfNoise * activities[r].radius)
      layout.pass_on(layout.other_rows[r], activity, write);
  }
}

Matrix dense_columns(const Layout& layout, const parallel::DoubledLu& lu, const Matrix& others) {
  parallel::DenseMatrix entries(std::ssize(layout.basic), std::ssize(layout.dense_nonbasic));
  const Index work = others.columns() * (others.columns() + others.rows()) + 1;
  const Index batch = parallel::threads() * (20'000'000 / work + 1);
  for (Index first = 0; first < entries.columns(); first += batch) {
    const Index end = std::min(entries.columns(), first + batch);
    const int parts = parallel::parts_for(work * (end - first));
    parallel::for_parts(parts, [&](int part) {
      for (Index c = first + part; c < end; c += parts)
        fill_column(layout, lu, others, layout.dense_nonbasic[c], entries.column(c));
    });
    parallel::AmbientCheckpoint::poll();
  }
  return MatrixStorage::adopt(std::move(entries));
}

Matrix sparse_columns(const Layout& layout) {
  std::vector<Triplet> entries;
  for (Index c = 0; c < std::ssize(layout.sparse_nonbasic); ++c) {
    layout.for_entries(layout.sparse_nonbasic[c], [&](Index i, double entry) {
      layout.pass_on(i, entry,
                     [&](Index row, double value) { entries.push_back({row, c, value}); });
    });
  }
  return Matrix::from_triplets(std::ssize(layout.basic), std::ssize(layout.sparse_nonbasic),
                               entries);
}

}  // namespace

double doubled_tableau_work(const Model& model, const Basis& basis) {
  if (!can_gather(model.matrix)) return kInfinity;
  const Layout layout(model, basis);
  const Index columns = std::ssize(layout.dense_nonbasic);
  if (!can_afford_tableau(ScaledMatrix(model.matrix), std::ssize(layout.basic) * columns))
    return kInfinity;
  const auto order = static_cast<double>(layout.kernel_rows.size());
  const auto products = order * (order * order / 3 + static_cast<double>(model.rows() * columns));
  return kSecondsOfADoubledProduct * products / parallel::threads();
}

std::optional<RoundedTableau> doubled_tableau(const Model& model, const Basis& basis) {
  const Layout layout(model, basis);
  if (layout.kernel_rows.size() != layout.kernel_columns.size()) return std::nullopt;
  const std::optional<parallel::DoubledLu> lu = parallel::DoubledLu::of(
      dense_copy(submatrix(layout.matrix, layout.kernel_rows, layout.kernel_columns)));
  if (!lu) return std::nullopt;
  RoundedTableau tableau{dense_columns(
      layout, *lu, submatrix(layout.matrix, layout.other_rows, layout.kernel_columns))};
  if (!layout.sparse_nonbasic.empty())
    tableau.matrix = side_by_side(std::array{tableau.matrix, sparse_columns(layout)});
  for (const auto* part : {&layout.dense_nonbasic, &layout.sparse_nonbasic, &layout.basic})
    tableau.variables.insert(tableau.variables.end(), part->begin(), part->end());
  return tableau;
}

}  // namespace denselp
