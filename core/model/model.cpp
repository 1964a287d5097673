#include "denselp/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

template <class... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  throw std::invalid_argument(fmt::format(format, std::forward<Arguments>(arguments)...));
}

void check_lengths(const Model& model) {
  const auto check = [](const char* name, const auto& vector, Index wanted, const char* unit) {
    if (std::ssize(vector) == wanted) return;
    refuse("{} has {} entries, but the matrix has {} {}", name, vector.size(), wanted, unit);
  };
  check("cost", model.cost, model.columns(), "columns");
  check("column_lower", model.column_lower, model.columns(), "columns");
  check("column_upper", model.column_upper, model.columns(), "columns");
  check("row_lower", model.row_lower, model.rows(), "rows");
  check("row_upper", model.row_upper, model.rows(), "rows");
  if (!model.row_names.empty()) check("row_names", model.row_names, model.rows(), "rows");
  if (!model.column_names.empty()) {
    check("column_names", model.column_names, model.columns(), "columns");
  }
}

void check_entries(const Model& model) {
  const MatrixStorage& matrix = model.matrix.storage();
  if (matrix.is_known_finite()) return;
  const Index n = model.columns();
  const int parts = parallel::parts_for(matrix.stored());
  const auto first_bad_column = [&](int part) {
    const Range columns = parallel::share(n, part, parts);
    for (Index j = columns.begin; j < columns.end; ++j) {
      if (!parallel::all_finite(matrix.column(j).size, matrix.column(j).values)) return j;
    }
    return n;
  };
  const Index j = parallel::reduce_parts(parts, first_bad_column,
                                         [](Index a, Index b) { return std::min(a, b); });
  if (j == n) return matrix.note_finite();
  matrix.column(j).for_nonzeros([&](Index i, double value) {
    if (std::isfinite(value)) return;
    refuse("the matrix has {} in row {}, column {}", value, model.row_name(i),
           model.column_name(j));
  });
}

}  // namespace

template <class Number>
BasicModel<Number>::BasicModel(Matrix constraints)
    : matrix(std::move(constraints)),
      cost(columns(), 0),
      column_lower(columns(), 0),
      column_upper(columns(), kInfinity),
      row_lower(rows(), -kInfinity),
      row_upper(rows(), kInfinity) {}

template <class Number>
std::string BasicModel<Number>::row_name(Index row) const {
  return row_names.empty() ? fmt::format("r{}", row) : row_names.at(row);
}

template <class Number>
std::string BasicModel<Number>::column_name(Index column) const {
  return column_names.empty() ? fmt::format("x{}", column) : column_names.at(column);
}

template struct BasicModel<double>;
template struct BasicModel<Rational>;

void validate(const Model& model) {
  check_lengths(model);
  if (!std::isfinite(model.offset)) refuse("the objective's offset is {}", model.offset);
  for (Index j = 0; j < model.columns(); ++j) {
    if (!std::isfinite(model.cost[j]))
      refuse("{} has the cost {}", describe(model, j), model.cost[j]);
  }
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    if (!(lower < kInfinity)) refuse("{} has the lower bound {}", describe(model, k), lower);
    if (!(upper > -kInfinity)) refuse("{} has the upper bound {}", describe(model, k), upper);
  }
  check_hessian(model);
  if (model.matrix.storage().is_plain())
    check_entries(model);  // or each process has checked its own
}

}  // namespace denselp
