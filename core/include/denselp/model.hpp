// A linear or convex quadratic program: minimise or maximise cost'x + x'Qx / 2 + offset subject to
//     row_lower <= matrix x <= row_upper   and   column_lower <= x <= column_upper.
#pragma once

#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum class Sense { minimize, maximize };

template <class Number>
struct MatrixOf {
  using Type = Matrix;
};

// Programs use `Model`; the other numbers are denselp's own.
template <class Number>
struct BasicModel {
  using Matrix = typename MatrixOf<Number>::Type;

  BasicModel() = default;
  // With zero costs, free rows and non-negative columns.
  explicit BasicModel(Matrix constraints);

  Index rows() const { return matrix.rows(); }
  Index columns() const { return matrix.columns(); }

  // The given names, or r0, r1, ... and x0, x1, ... where there are none.
  std::string row_name(Index row) const;
  std::string column_name(Index column) const;

  Matrix matrix;
  Sense sense = Sense::minimize;
  Number offset = 0;
  std::vector<Number> cost;
  std::vector<Number> column_lower;
  std::vector<Number> column_upper;
  std::vector<Number> row_lower;
  std::vector<Number> row_upper;

  std::string name;
  std::vector<std::string> row_names;     // may be empty
  std::vector<std::string> column_names;  // may be empty

  // Q is `hessian`, plus F'F for the `hessian_factor` F, or less F'F in a maximisation. Each has
  // all the columns, or else no rows and no columns. The first must be symmetric.
  Matrix hessian;
  Matrix hessian_factor;
};

using Model = BasicModel<double>;

// Throws std::invalid_argument naming the first fault: a wrong length, a NaN, an infinite
// coefficient, a lower bound of +infinity, an upper bound of -infinity or an asymmetric Q. Crossed
// bounds are no fault; they make the model infeasible.
void validate(const Model& model);

// What a solve throws where a minimised objective is not convex, or a maximised one not concave.
class NotConvex : public std::invalid_argument {
 public:
  NotConvex(const std::string& message, std::vector<double> by_column)
      : std::invalid_argument(message), direction(std::move(by_column)) {}

  std::vector<double> direction;  // d'Qd has the wrong sign
};

}  // namespace denselp
