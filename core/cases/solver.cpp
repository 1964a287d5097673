#include "denselp/solver.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/cases/basis_lines.hpp"
#include "core/cases/series_solver.hpp"
#include "core/control/settings.hpp"
#include "core/matrix/exact_matrix.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/model/model_part.hpp"
#include "core/model/quadratic.hpp"
#include "core/transform/equilibration.hpp"
#include "core/verify/ball_products.hpp"

namespace denselp {
namespace {

void check_index(const char* kind, Index index, Index count) {
  if (index < 0 || index >= count)
    throw std::invalid_argument(
        fmt::format("there is no {0} {1}; the model has {2} {0}s", kind, index, count));
}

void check_bounds(const char* kind, Index index, Index count, double lower, double upper) {
  check_index(kind, index, count);
  if (!(lower < kInfinity && upper > -kInfinity))
    throw std::invalid_argument(
        fmt::format("{} {} cannot have the bounds {} and {}", kind, index, lower, upper));
}

void check_length(const char* name, std::span<const double> vector, Index wanted) {
  if (std::ssize(vector) != wanted)
    throw std::invalid_argument(
        fmt::format("{} has {} entries, but needs {}", name, vector.size(), wanted));
}

template <class T>
void append(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

std::vector<Index> all_but(const char* kind, std::span<const Index> deleted, Index count) {
  std::vector<Index> kept = indices_below(count);
  for (const Index k : deleted) {
    check_index(kind, k, count);
    kept[k] = -1;
  }
  std::erase(kept, -1);
  return kept;
}

// With zeros, to that shape. A term that a model lacks stays absent.
Matrix widened(const Matrix& term, Index rows, Index columns) {
  if (term.nonzeros() == 0) return {};
  return matrix_of_columns<double>(rows, columns, [&](Index j, const auto& add) {
    if (j < term.columns()) term.storage().column(j).for_nonzeros(add);
  });
}

// Of the first so many lines. Among equal names the first is found.
using NameIndex = std::multimap<std::string, Index, std::less<>>;

// For lines that follow `count` others. After a deletion a name of the usual form may be taken.
std::vector<std::string> new_names(const char* prefix, Index count, Index more,
                                   const std::vector<std::string>& given, NameIndex& index) {
  for (Index k = std::ssize(index); k < std::ssize(given); ++k) index.emplace(given[k], k);
  std::vector<std::string> names;
  for (Index number = count; std::ssize(names) < more; ++number) {
    if (std::string name = fmt::format("{}{}", prefix, number); !index.contains(name))
      names.push_back(std::move(name));
  }
  return names;
}

template <class NameOf>
Index look_up(const char* kind, std::string_view name, Index count, const NameOf& name_of,
              NameIndex& index) {
  for (Index k = std::ssize(index); k < count; ++k) index.emplace(name_of(k), k);
  const auto found = index.lower_bound(name);
  if (found == index.end() || found->first != name)
    throw std::invalid_argument(fmt::format("there is no {} named '{}'", kind, name));
  return found->second;
}

}  // namespace

struct Solver::State {
  // The model, with the lines that were appended in its matrix too.
  Model& joined() {
    if (appended.empty()) return model;
    model.matrix = appends_rows ? one_above_another(appended) : side_by_side(appended);
    appended.clear();
    return model;
  }

  void append_lines(const Matrix& lines, bool are_rows) {
    if (appends_rows != are_rows) joined();
    appends_rows = are_rows;
    if (appended.empty()) appended.push_back(model.matrix);
    appended.push_back(lines);
  }

  void replace_model(Model changed) {
    model = std::move(changed);
    rows_by_name.clear();
    columns_by_name.clear();
  }

  void set_term(Matrix Model::* term, Matrix given) {
    Model changed = joined();
    changed.*term = std::move(given);
    check_hessian(changed);
    model = std::move(changed);
  }

  void keep_only(const std::vector<Index>& rows, const std::vector<Index>& columns) {
    Model part = vectors_of_part(model, rows, columns);
    part.matrix = submatrix(model.matrix, rows, columns);
    if (model.hessian.columns() > 0) part.hessian = submatrix(model.hessian, columns, columns);
    if (model.hessian_factor.columns() > 0)
      part.hessian_factor = with_columns(model.hessian_factor, columns);
    part.name = model.name;
    if (!model.row_names.empty()) part.row_names = picked(model.row_names, rows);
    if (!model.column_names.empty()) part.column_names = picked(model.column_names, columns);
    if (basis) basis = Basis{picked(basis->columns, columns), picked(basis->rows, rows)};
    replace_model(std::move(part));
  }

  std::vector<double> tableau_line(Index variable, bool is_row) {
    require_linear(joined(), "a tableau");
    const Index count = model.columns() + model.rows();
    check_index("variable", variable, count);
    if (!basis) throw std::invalid_argument("there is no tableau before the first solve");
    if ((status_in(*basis, variable) == BasisStatus::basic) != is_row) {
      throw std::invalid_argument(
          fmt::format("{} is {}, and so has no {} in the tableau", describe(model, variable),
                      is_row ? "nonbasic" : "basic", is_row ? "row" : "column"));
    }
    const ScaledMatrix matrix = equilibrate_all(model.matrix);
    const BasisLines lines(matrix, *basis);
    if (!lines.is_nonsingular())
      throw std::invalid_argument("the basis is singular in the model as it is now; solve first");
    std::vector<double> line(count);
    line[variable] = 1;
    line = is_row ? lines.reduced_costs(line) : lines.moves_of_values(line);
    line[variable] = 0;
    return line;
  }

  Model model;
  std::vector<Matrix> appended;  // after the model's own matrix, or none
  bool appends_rows = false;
  std::optional<Basis> basis;
  SeriesSolver series;
  // The matrix of the last solve. Its dense copy is made when it is solved a second time.
  std::optional<Matrix> solved_matrix;
  bool has_copy = false;
  NameIndex rows_by_name;  // made when first needed
  NameIndex columns_by_name;
};

Solver::Solver(Model model) {
  validate(model);
  state_ = std::make_unique<State>(std::move(model));
}

Solver::~Solver() = default;
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;

const Model& Solver::model() const { return state_->joined(); }
Index Solver::rows() const { return std::ssize(state_->model.row_lower); }
Index Solver::columns() const { return std::ssize(state_->model.cost); }

void Solver::set_sense(Sense sense) { state_->model.sense = sense; }

void Solver::set_offset(double offset) {
  if (!std::isfinite(offset))
    throw std::invalid_argument(fmt::format("the offset cannot be {}", offset));
  state_->model.offset = offset;
}

void Solver::set_hessian(Matrix hessian) { state_->set_term(&Model::hessian, std::move(hessian)); }

void Solver::set_hessian_factor(Matrix factor) {
  state_->set_term(&Model::hessian_factor, std::move(factor));
}

void Solver::set_cost(Index column, double cost) {
  check_index("column", column, columns());
  if (!std::isfinite(cost))
    throw std::invalid_argument(fmt::format("column {} cannot have the cost {}", column, cost));
  state_->model.cost[column] = cost;
}

void Solver::set_column_bounds(Index column, double lower, double upper) {
  check_bounds("column", column, columns(), lower, upper);
  state_->model.column_lower[column] = lower;
  state_->model.column_upper[column] = upper;
}

void Solver::set_row_bounds(Index row, double lower, double upper) {
  check_bounds("row", row, rows(), lower, upper);
  state_->model.row_lower[row] = lower;
  state_->model.row_upper[row] = upper;
}

void Solver::add_rows(const Matrix& rows, std::span<const double> lower,
                      std::span<const double> upper) {
  check_length("lower", lower, rows.rows());
  check_length("upper", upper, rows.rows());
  if (rows.columns() != columns())
    throw std::invalid_argument(fmt::format("the new rows have {} columns, but the model has {}",
                                            rows.columns(), columns()));
  Model& own = state_->model;
  Model added(rows);
  added.row_lower.assign(lower.begin(), lower.end());
  added.row_upper.assign(upper.begin(), upper.end());
  added.row_names = new_names("r", this->rows(), rows.rows(), own.row_names, state_->rows_by_name);
  added.column_names = own.column_names;
  validate(added);
  state_->append_lines(rows, true);
  append(own.row_lower, added.row_lower);
  append(own.row_upper, added.row_upper);
  if (!own.row_names.empty()) append(own.row_names, added.row_names);
  if (state_->basis) state_->basis->rows.resize(this->rows(), BasisStatus::basic);
}

void Solver::add_columns(const Matrix& columns, std::span<const double> cost,
                         std::span<const double> lower, std::span<const double> upper) {
  check_length("cost", cost, columns.columns());
  check_length("lower", lower, columns.columns());
  check_length("upper", upper, columns.columns());
  if (columns.rows() != rows())
    throw std::invalid_argument(
        fmt::format("the new columns have {} rows, but the model has {}", columns.rows(), rows()));
  Model& own = state_->model;
  Model added(columns);
  added.cost.assign(cost.begin(), cost.end());
  added.column_lower.assign(lower.begin(), lower.end());
  added.column_upper.assign(upper.begin(), upper.end());
  added.column_names =
      new_names("x", this->columns(), columns.columns(), own.column_names, state_->columns_by_name);
  added.row_names = own.row_names;
  validate(added);
  state_->append_lines(columns, false);
  append(own.cost, added.cost);
  own.hessian = widened(own.hessian, this->columns(), this->columns());
  own.hessian_factor = widened(own.hessian_factor, own.hessian_factor.rows(), this->columns());
  append(own.column_lower, added.column_lower);
  append(own.column_upper, added.column_upper);
  if (!own.column_names.empty()) append(own.column_names, added.column_names);
  if (state_->basis) state_->basis->columns.resize(this->columns(), BasisStatus::lower);
}

void Solver::delete_rows(std::span<const Index> rows) {
  state_->keep_only(all_but("row", rows, model().rows()), indices_below(model().columns()));
}

void Solver::delete_columns(std::span<const Index> columns) {
  state_->keep_only(indices_below(model().rows()), all_but("column", columns, model().columns()));
}

void Solver::set_entry(Index row, Index column, double entry) {
  check_index("row", row, rows());
  check_index("column", column, columns());
  if (!std::isfinite(entry))
    throw std::invalid_argument(
        fmt::format("row {}, column {} cannot have the entry {}", row, column, entry));
  const Matrix& old = model().matrix;
  std::vector<double> changed(old.rows());
  old.storage().column(column).for_nonzeros([&](Index i, double value) { changed[i] = value; });
  changed[row] = entry;
  state_->model.matrix =
      matrix_of_columns<double>(old.rows(), old.columns(), [&](Index j, const auto& add) {
        (j == column ? Entries{changed.data(), nullptr, old.rows()} : old.storage().column(j))
            .for_nonzeros(add);
      });
}

Index Solver::row_named(std::string_view name) const {
  return look_up(
      "row", name, model().rows(), [&](Index i) { return model().row_name(i); },
      state_->rows_by_name);
}

Index Solver::column_named(std::string_view name) const {
  return look_up(
      "column", name, model().columns(), [&](Index j) { return model().column_name(j); },
      state_->columns_by_name);
}

const std::optional<Basis>& Solver::basis() const { return state_->basis; }

void Solver::set_basis(Basis basis) {
  Options options{.basis = std::move(basis)};
  check_options(options, model().rows(), model().columns());
  state_->basis = std::move(options.basis);
}

std::vector<double> Solver::tableau_row(Index variable) const {
  return state_->tableau_line(variable, true);
}

std::vector<double> Solver::tableau_column(Index variable) const {
  return state_->tableau_line(variable, false);
}

Result Solver::solve(Options options) {
  State& state = *state_;
  check_options(options, model().rows(), model().columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  const bool is_same_matrix =
      state.solved_matrix && &state.solved_matrix->storage() == &model().matrix.storage();
  const bool wants_copy = is_same_matrix && !is_quadratic(model()) &&
                          (state.has_copy || allows_compact_simplex(options));
  if (std::exchange(state.has_copy, wants_copy) != wants_copy)
    state.series.use(wants_copy ? SeriesMatrix::of(model().matrix) : nullptr);
  state.solved_matrix = model().matrix;

  std::optional<Basis> start =
      options.basis ? std::exchange(options.basis, std::nullopt) : state.basis;
  Result result =
      unpacked(state.series.solve(model(), start ? &*start : nullptr, options), model());
  if (result.basis) state.basis = result.basis;
  return result;
}

}  // namespace denselp
