/* denselp for C, and for Fortran, Julia, R and whatever else can call C.
 *
 * A problem minimises or maximises cost'x + x'Qx / 2 + offset subject to
 *     row_lower <= A x <= row_upper   and   column_lower <= x <= column_upper.
 * A missing bound is INFINITY or -INFINITY. Indices count from zero, and every array is copied.
 * A call that fails changes nothing, and no exception leaves one. One thread at a time may use a
 * handle; different handles are independent. */
#ifndef DENSELP_DENSELP_H
#define DENSELP_DENSELP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using) */
typedef struct denselp_problem denselp_problem;
typedef struct denselp_result denselp_result;
/* NOLINTEND(modernize-use-using) */

/* What a function that returns `int` returns, unless it says otherwise. */
enum {
  DENSELP_OK = 0,
  DENSELP_BAD_ARGUMENT = 1,
  DENSELP_BAD_FILE = 2,
  DENSELP_OUT_OF_MEMORY = 3,
  DENSELP_INTERNAL_ERROR = 4
};
/* The cause of this thread's last failure, until its next. */
const char* denselp_last_error(void);
const char* denselp_version(void);

enum { DENSELP_ROW_MAJOR = 0, DENSELP_COLUMN_MAJOR = 1 };
enum { DENSELP_MINIMIZE = 0, DENSELP_MAXIMIZE = 1 };

/* A new problem has zero costs, free rows and non-negative columns. On failure *problem is null. */
int denselp_create(int64_t rows, int64_t columns, const double* entries, int layout,
                   denselp_problem** problem);
/* Column j has the entries from starts[j] up to starts[j + 1]. */
int denselp_create_sparse(int64_t rows, int64_t columns, const int64_t* starts,
                          const int64_t* row_of_entry, const double* entries,
                          denselp_problem** problem);
/* MPS, CPLEX LP, a table or .npz, plain or gzip. */
int denselp_read(const char* path, denselp_problem** problem);
void denselp_free(denselp_problem* problem);

/* -1 for a null handle. */
int64_t denselp_rows(const denselp_problem* problem);
int64_t denselp_columns(const denselp_problem* problem);

int denselp_set_objective(denselp_problem* problem, int sense, double offset);
/* Q is symmetric, with both triangles given, and has a row and a column for each column. A null
 * `entries` removes it. Columns added later are not in it. A solve fails with DENSELP_BAD_ARGUMENT
 * where a minimised objective is not convex, or a maximised one not concave. */
int denselp_set_hessian(denselp_problem* problem, const double* entries);
/* By compressed columns, as in denselp_create_sparse. */
int denselp_set_hessian_sparse(denselp_problem* problem, const int64_t* starts,
                               const int64_t* row_of_entry, const double* entries);
/* These set `count` entries from `first` on. A null `lower` or `upper` means no bounds there. */
int denselp_set_costs(denselp_problem* problem, int64_t first, int64_t count, const double* cost);
int denselp_set_column_bounds(denselp_problem* problem, int64_t first, int64_t count,
                              const double* lower, const double* upper);
int denselp_set_row_bounds(denselp_problem* problem, int64_t first, int64_t count,
                           const double* lower, const double* upper);
int denselp_add_rows(denselp_problem* problem, int64_t count, const double* entries, int layout,
                     const double* lower, const double* upper);
int denselp_add_columns(denselp_problem* problem, int64_t count, const double* entries, int layout,
                        const double* cost, const double* lower, const double* upper);

/* As the command line spells them: "method" and "barrier", "time-limit" and "60", "presolve" and
 * "false". */
int denselp_set_option(denselp_problem* problem, const char* name, const char* value);

/* Starts from the basis of the problem's last solve. DENSELP_OK says only that there is a result.
 */
int denselp_solve(denselp_problem* problem, denselp_result** result);
void denselp_free_result(denselp_result* result);

/* The first three are given only where the certificate has been checked. */
enum {
  DENSELP_OPTIMAL = 0,
  DENSELP_INFEASIBLE = 1,
  DENSELP_UNBOUNDED = 2,
  DENSELP_TIME_LIMIT = 3,
  DENSELP_ITERATION_LIMIT = 4,
  DENSELP_INTERRUPTED = 5,
  DENSELP_NUMERICAL_FAILURE = 6
};
/* -1, or NaN, for a null handle or where there is no objective. */
int denselp_status(const denselp_result* result);
double denselp_objective(const denselp_result* result);
int64_t denselp_iterations(const denselp_result* result);
/* The largest of the certificate's relative residuals. */
double denselp_residual(const denselp_result* result);

/* What is certain of the answer; see docs/proofs.md. -1 for a null handle. */
enum {
  DENSELP_GRADE_NONE = 0,
  DENSELP_GRADE_RESIDUAL = 1,
  DENSELP_GRADE_NEARBY = 2,
  DENSELP_GRADE_ENCLOSED = 3,
  DENSELP_GRADE_EXACT = 4
};
int denselp_grade(const denselp_result* result);
/* Rigorous bounds on the optimum, which may be infinite, and how far off a nearby model is. */
double denselp_optimum_lower(const denselp_result* result);
double denselp_optimum_upper(const denselp_result* result);
double denselp_change(const denselp_result* result);

enum {
  DENSELP_VALUES = 0,        /* by column */
  DENSELP_REDUCED_COSTS = 1, /* by column: cost + Q x - A'duals */
  DENSELP_COLUMN_RAY = 2,    /* by column, where the problem is unbounded */
  DENSELP_ACTIVITIES = 3,    /* by row */
  DENSELP_DUALS = 4,         /* by row: the objective's rate of change with its bound */
  DENSELP_ROW_RAY = 5        /* by row, where it is infeasible: positive on a lower bound */
};
/* Fails where the result has no such vector, or `length` is not its length. */
int denselp_get_vector(const denselp_result* result, int which, double* out, int64_t length);

/* A row's status speaks of its activity. DENSELP_FREE is nonbasic at zero, and DENSELP_SUPERBASIC
 * is nonbasic between its bounds, where a quadratic objective holds it. */
enum {
  DENSELP_BASIC = 0,
  DENSELP_AT_LOWER = 1,
  DENSELP_AT_UPPER = 2,
  DENSELP_FREE = 3,
  DENSELP_SUPERBASIC = 4
};
/* Fails where the result has no basis, or the lengths are not its own. */
int denselp_get_basis(const denselp_result* result, int* column_statuses, int64_t columns,
                      int* row_statuses, int64_t rows);
/* The next solve starts there. It may be singular, or have too many or too few basic entries. */
int denselp_set_basis(denselp_problem* problem, const int* column_statuses, int64_t columns,
                      const int* row_statuses, int64_t rows);

#ifdef __cplusplus
}
#endif

#endif
