// What all reductions share. Variables keep their original numbers until presolve ends. A reduction
// gives the variables that it keeps new curves and records the old ones, for postsolve.
#pragma once

#include <memory>

#include "core/program/curve_algebra.hpp"
#include "core/program/program.hpp"
#include "core/transform/presolve/counts.hpp"

namespace denselp {

// A program in the course of being reduced.
struct Workbench {
  explicit Workbench(Program& program);

  Curve curve(Index k) const { return curves[curve_of[k]]; }
  // Views of `curves` are invalid afterwards.
  void replace_curve(Index k, const Curve& curve) {
    curve_of[k] = curves.size();
    curves.append(curve);
  }
  // The space in which a variable gives its coordinate to its neighbours: a column's value goes to
  // the rows, and a row's price to the columns.
  Space given_space(Index k) const { return k < counts.columns() ? kPrimal : kDual; }

  const Matrix& matrix;
  Curves& curves;  // every curve that any variable has had
  double& offset;
  std::vector<Index> curve_of;
  NonzeroCounts counts;
};

inline Workbench::Workbench(Program& program)
    : matrix(program.matrix.unscaled),
      curves(program.curves),
      offset(program.offset),
      curve_of(program.variables()),
      counts(matrix) {
  for (Index k = 0; k < counts.size(); ++k) curve_of[k] = k;
}

// A batch of reductions of one kind. When it is postsolved, variables that are not yet restored
// have coordinates of zero.
class Reduction {
 public:
  virtual ~Reduction() = default;
  virtual void postsolve(const Program& original, Point& point) const = 0;
  virtual void postsolve(const Program& original, Space space,
                         std::vector<double>& direction) const = 0;
  // Carries a basis forward; only independent coordinates have meaning.
  virtual void map_basis(const Program& original, Point& basis) const = 0;
};

// Each returns null where it finds nothing to do.

// Fixed columns and free rows move their neighbours' curves; empty lines choose their own
// breakpoint.
std::unique_ptr<Reduction> remove_constants(Workbench& bench, Space space);
// A singleton joins its one neighbour.
std::unique_ptr<Reduction> merge_singletons(Workbench& bench);
// A line joins an equal or opposite one.
std::unique_ptr<Reduction> merge_duplicates(Workbench& bench);
// A long column joins one of which it is a multiple.
std::unique_ptr<Reduction> merge_parallel_columns(Workbench& bench);
// Rows that bound a column t by multiples of one form become one row, at the cost of their maximum.
std::unique_ptr<Reduction> fold_maxima(Workbench& bench);

}  // namespace denselp
