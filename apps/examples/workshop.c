/* Solves a small model through the C interface, changes it, and solves it again warm. */
#include <denselp/denselp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int code) {
  if (code == DENSELP_OK) return;
  fprintf(stderr, "%s\n", denselp_last_error());
  exit(1);
}

static double solve_and_print(denselp_problem* problem) {
  denselp_result* result = NULL;
  double values[2];
  check(denselp_solve(problem, &result));
  check(denselp_get_vector(result, DENSELP_VALUES, values, 2));
  const double objective =
      denselp_status(result) == DENSELP_OPTIMAL ? denselp_objective(result) : NAN;
  printf("%g at (%g, %g), residual %.1e\n", objective, values[0], values[1],
         denselp_residual(result));
  denselp_free_result(result);
  return objective;
}

int main(void) {
  const double entries[] = {1, 0, 0, 2, 3, 2};
  const double costs[] = {3, 5};
  const double supplies[] = {4, 12, 18};
  denselp_problem* problem = NULL;
  check(denselp_create(3, 2, entries, DENSELP_ROW_MAJOR, &problem));
  check(denselp_set_objective(problem, DENSELP_MAXIMIZE, 0));
  check(denselp_set_costs(problem, 0, 2, costs));
  check(denselp_set_row_bounds(problem, 0, 3, NULL, supplies));
  const double before = solve_and_print(problem);

  const double both[] = {1, 1};
  const double at_most = 7;
  check(denselp_add_rows(problem, 1, both, DENSELP_ROW_MAJOR, NULL, &at_most));
  const double after = solve_and_print(problem);
  denselp_free(problem);
  return fabs(before - 36) + fabs(after - 33) < 1e-9 ? 0 : 1;
}
