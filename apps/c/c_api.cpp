#include "denselp/denselp.h"

#include <array>
#include <cmath>
#include <cstdio>

#include "core/control/named_options.hpp"
#include "core/matrix/rearranging.hpp"
#include "denselp/denselp.hpp"
#include "io/files/file_error.hpp"

using denselp::Index;
using denselp::kInfinity;

struct denselp_problem {
  denselp::Solver solver;
  denselp::Options options;
};

struct denselp_result {
  denselp::Result result;
};

static_assert(static_cast<int>(denselp::Status::numerical_failure) == DENSELP_NUMERICAL_FAILURE);
static_assert(static_cast<int>(denselp::BasisStatus::superbasic) == DENSELP_SUPERBASIC);

namespace {

// Of fixed size, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

template <class Call>
int guarded(const Call& call) noexcept {
  const auto fail = [](int code, const char* cause) {
    std::snprintf(last_error.data(), last_error.size(), "%s", cause);
    return code;
  };
  try {
    call();
    return DENSELP_OK;
  } catch (const denselp::io::FileTooLarge& error) {
    return fail(DENSELP_OUT_OF_MEMORY, error.what());
  } catch (const denselp::io::FileError& error) {
    return fail(DENSELP_BAD_FILE, error.what());
  } catch (const std::invalid_argument& error) {
    return fail(DENSELP_BAD_ARGUMENT, error.what());
  } catch (const std::bad_alloc& error) {
    return fail(DENSELP_OUT_OF_MEMORY, error.what());
  } catch (const std::exception& error) {
    return fail(DENSELP_INTERNAL_ERROR, error.what());
  } catch (...) {
    return fail(DENSELP_INTERNAL_ERROR, "an unknown exception");
  }
}

template <class T>
T& given(T* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(fmt::format("{} is null", name));
  return *pointer;
}

template <class T>
std::span<const T> array_of(const T* entries, Index count, const char* name) {
  if (count < 0) throw std::invalid_argument(fmt::format("the length of {} is negative", name));
  return {count > 0 ? &given(entries, name) : entries, static_cast<std::size_t>(count)};
}

std::vector<double> bounds_or(double none, const double* bounds, Index count) {
  return bounds != nullptr ? std::vector(bounds, bounds + count) : std::vector(count, none);
}

denselp::Matrix matrix_of(Index rows, Index columns, const double* entries, int layout) {
  denselp::check_shape(rows, columns);
  const std::span all = array_of(entries, rows * columns, "entries");
  if (layout == DENSELP_ROW_MAJOR) return denselp::Matrix::from_row_major(rows, columns, all);
  if (layout == DENSELP_COLUMN_MAJOR) return denselp::Matrix::from_column_major(rows, columns, all);
  throw std::invalid_argument("the layout must be DENSELP_ROW_MAJOR or DENSELP_COLUMN_MAJOR");
}

denselp::Matrix sparse_matrix_of(Index rows, Index columns, const int64_t* starts,
                                 const int64_t* row_of_entry, const double* entries) {
  denselp::check_shape(rows, columns);
  const std::span all_starts = array_of(starts, columns + 1, "starts");
  return denselp::from_compressed_columns(rows, all_starts,
                                          array_of(row_of_entry, all_starts.back(), "row_of_entry"),
                                          array_of(entries, all_starts.back(), "entries"));
}

template <class Make>
int create(denselp_problem** problem, const Make& make) {
  return guarded([&] {
    given(problem, "problem") = nullptr;
    *problem = new denselp_problem{denselp::Solver(make())};
  });
}

// All or none of set(index, place) take effect: they are tried on a solver with no entries first.
template <class Set>
int set_range(denselp_problem* problem, bool of_rows, Index first, Index count, const Set& set) {
  return guarded([&] {
    const denselp::Model& model = given(problem, "problem").solver.model();
    const Index size = of_rows ? model.rows() : model.columns();
    if (first < 0 || count < 0 || count > size - first)
      throw std::invalid_argument(
          fmt::format("{} entries from {} on do not lie among {}", count, first, size));
    denselp::Solver trial{denselp::Model(denselp::Matrix::from_triplets(1, 1, {}))};
    for (Index k = 0; k < count; ++k) {
      try {
        set(trial, 0, k);
      } catch (const std::invalid_argument&) {
        set(problem->solver, first + k, k);  // throws the same, with the true index
      }
    }
    for (Index k = 0; k < count; ++k) set(problem->solver, first + k, k);
  });
}

}  // namespace

const char* denselp_last_error() { return last_error.data(); }
const char* denselp_version() { return DENSELP_VERSION; }

int denselp_create(int64_t rows, int64_t columns, const double* entries, int layout,
                   denselp_problem** problem) {
  return create(problem, [&] { return denselp::Model(matrix_of(rows, columns, entries, layout)); });
}

int denselp_create_sparse(int64_t rows, int64_t columns, const int64_t* starts,
                          const int64_t* row_of_entry, const double* entries,
                          denselp_problem** problem) {
  return create(problem, [&] {
    return denselp::Model(sparse_matrix_of(rows, columns, starts, row_of_entry, entries));
  });
}

int denselp_read(const char* path, denselp_problem** problem) {
  return create(problem, [&] { return denselp::read_model(&given(path, "path")); });
}

void denselp_free(denselp_problem* problem) { delete problem; }

int64_t denselp_rows(const denselp_problem* problem) {
  return problem != nullptr ? problem->solver.model().rows() : -1;
}
int64_t denselp_columns(const denselp_problem* problem) {
  return problem != nullptr ? problem->solver.model().columns() : -1;
}

int denselp_set_objective(denselp_problem* problem, int sense, double offset) {
  return guarded([&] {
    if (sense != DENSELP_MINIMIZE && sense != DENSELP_MAXIMIZE)
      throw std::invalid_argument("the sense must be DENSELP_MINIMIZE or DENSELP_MAXIMIZE");
    given(problem, "problem").solver.set_offset(offset);
    problem->solver.set_sense(sense == DENSELP_MINIMIZE ? denselp::Sense::minimize
                                                        : denselp::Sense::maximize);
  });
}

int denselp_set_hessian(denselp_problem* problem, const double* entries) {
  return guarded([&] {
    denselp::Solver& solver = given(problem, "problem").solver;
    const Index n = solver.columns();
    solver.set_hessian(entries != nullptr ? matrix_of(n, n, entries, DENSELP_COLUMN_MAJOR)
                                          : denselp::Matrix());
  });
}

int denselp_set_hessian_sparse(denselp_problem* problem, const int64_t* starts,
                               const int64_t* row_of_entry, const double* entries) {
  return guarded([&] {
    denselp::Solver& solver = given(problem, "problem").solver;
    const Index n = solver.columns();
    solver.set_hessian(sparse_matrix_of(n, n, starts, row_of_entry, entries));
  });
}

int denselp_set_costs(denselp_problem* problem, int64_t first, int64_t count, const double* cost) {
  return set_range(problem, false, first, count, [&](denselp::Solver& solver, Index j, Index k) {
    solver.set_cost(j, array_of(cost, count, "cost")[k]);
  });
}

int denselp_set_column_bounds(denselp_problem* problem, int64_t first, int64_t count,
                              const double* lower, const double* upper) {
  return set_range(problem, false, first, count, [&](denselp::Solver& solver, Index j, Index k) {
    solver.set_column_bounds(j, lower != nullptr ? lower[k] : -kInfinity,
                             upper != nullptr ? upper[k] : kInfinity);
  });
}

int denselp_set_row_bounds(denselp_problem* problem, int64_t first, int64_t count,
                           const double* lower, const double* upper) {
  return set_range(problem, true, first, count, [&](denselp::Solver& solver, Index i, Index k) {
    solver.set_row_bounds(i, lower != nullptr ? lower[k] : -kInfinity,
                          upper != nullptr ? upper[k] : kInfinity);
  });
}

int denselp_add_rows(denselp_problem* problem, int64_t count, const double* entries, int layout,
                     const double* lower, const double* upper) {
  return guarded([&] {
    denselp::Solver& solver = given(problem, "problem").solver;
    const denselp::Matrix rows = matrix_of(count, solver.model().columns(), entries, layout);
    solver.add_rows(rows, bounds_or(-kInfinity, lower, count), bounds_or(kInfinity, upper, count));
  });
}

int denselp_add_columns(denselp_problem* problem, int64_t count, const double* entries, int layout,
                        const double* cost, const double* lower, const double* upper) {
  return guarded([&] {
    denselp::Solver& solver = given(problem, "problem").solver;
    const denselp::Matrix columns = matrix_of(solver.model().rows(), count, entries, layout);
    solver.add_columns(columns, array_of(cost, count, "cost"), bounds_or(-kInfinity, lower, count),
                       bounds_or(kInfinity, upper, count));
  });
}

int denselp_set_option(denselp_problem* problem, const char* name, const char* value) {
  return guarded([&] {
    denselp::set_option(given(problem, "problem").options, &given(name, "name"),
                        &given(value, "value"));
  });
}

int denselp_solve(denselp_problem* problem, denselp_result** result) {
  return guarded([&] {
    given(result, "result") = nullptr;
    denselp::Solver& solver = given(problem, "problem").solver;
    *result = new denselp_result{solver.solve(problem->options)};
  });
}

void denselp_free_result(denselp_result* result) { delete result; }

int denselp_status(const denselp_result* result) {
  return result != nullptr ? static_cast<int>(result->result.status) : -1;
}
double denselp_objective(const denselp_result* result) {
  return result != nullptr ? result->result.objective.value_or(NAN) : NAN;
}
int64_t denselp_iterations(const denselp_result* result) {
  return result != nullptr ? result->result.iterations : -1;
}

double denselp_residual(const denselp_result* result) {
  if (result == nullptr) return NAN;
  const denselp::Verification& found = result->result.verification;
  return std::max({found.primal, found.dual, found.gap, found.complementarity, found.ray});
}

int denselp_grade(const denselp_result* result) {
  return result != nullptr ? static_cast<int>(result->result.verification.grade) : -1;
}

double denselp_optimum_lower(const denselp_result* result) {
  return result != nullptr ? result->result.verification.optimum_lower : NAN;
}

double denselp_optimum_upper(const denselp_result* result) {
  return result != nullptr ? result->result.verification.optimum_upper : NAN;
}

double denselp_change(const denselp_result* result) {
  return result != nullptr ? result->result.verification.change : NAN;
}

int denselp_get_vector(const denselp_result* result, int which, double* out, int64_t length) {
  return guarded([&] {
    const denselp::Result& own = given(result, "result").result;
    const std::array vectors{&own.values,     &own.reduced_costs, &own.column_ray,
                             &own.activities, &own.duals,         &own.row_ray};
    if (which < 0 || which >= std::ssize(vectors))
      throw std::invalid_argument(fmt::format("there is no vector {}", which));
    if (std::ssize(*vectors[which]) != length)
      throw std::invalid_argument(
          fmt::format("in this {} result that vector has {} entries, not {}", to_string(own.status),
                      vectors[which]->size(), length));
    if (length > 0) std::ranges::copy(*vectors[which], &given(out, "out"));
  });
}

int denselp_get_basis(const denselp_result* result, int* column_statuses, int64_t columns,
                      int* row_statuses, int64_t rows) {
  return guarded([&] {
    const std::optional<denselp::Basis>& basis = given(result, "result").result.basis;
    if (!basis) throw std::invalid_argument("this result has no basis");
    if (std::ssize(basis->columns) != columns || std::ssize(basis->rows) != rows) {
      throw std::invalid_argument(fmt::format("the basis has {} columns and {} rows, not {} and {}",
                                              basis->columns.size(), basis->rows.size(), columns,
                                              rows));
    }
    const auto as_int = [](denselp::BasisStatus status) { return static_cast<int>(status); };
    if (columns > 0)
      std::ranges::transform(basis->columns, &given(column_statuses, "column_statuses"), as_int);
    if (rows > 0) std::ranges::transform(basis->rows, &given(row_statuses, "row_statuses"), as_int);
  });
}

int denselp_set_basis(denselp_problem* problem, const int* column_statuses, int64_t columns,
                      const int* row_statuses, int64_t rows) {
  return guarded([&] {
    denselp::Solver& solver = given(problem, "problem").solver;
    if (solver.model().columns() != columns || solver.model().rows() != rows) {
      throw std::invalid_argument(
          fmt::format("the problem has {} columns and {} rows, not {} and {}",
                      solver.model().columns(), solver.model().rows(), columns, rows));
    }
    const auto statuses_of = [](const int* numbers, Index count, const char* name) {
      std::vector<denselp::BasisStatus> statuses;
      for (Index k = 0; k < count; ++k) {
        const int number = (&given(numbers, name))[k];
        if (number < DENSELP_BASIC || number > DENSELP_SUPERBASIC)
          throw std::invalid_argument(
              fmt::format("{}[{}] is {}, which is no status", name, k, number));
        statuses.push_back(static_cast<denselp::BasisStatus>(number));
      }
      return statuses;
    };
    solver.set_basis({statuses_of(column_statuses, columns, "column_statuses"),
                      statuses_of(row_statuses, rows, "row_statuses")});
  });
}
