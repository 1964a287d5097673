// A model that is changed and solved again. Each solve starts from the last one's basis, and after
// a change of costs or bounds with its scaling too, which this object keeps in memory.
#pragma once

#include <memory>
#include <span>

#include "denselp/solve.hpp"

namespace denselp {

// A change that would make the model malformed throws std::invalid_argument, and changes nothing.
// One thread at a time may use an object.
class Solver {
 public:
  explicit Solver(Model model);
  ~Solver();
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;

  const Model& model() const;
  Index rows() const;
  Index columns() const;

  void set_sense(Sense sense);
  void set_offset(double offset);
  // As the members of `Model`. An empty matrix removes the term. New columns are not in it.
  void set_hessian(Matrix hessian);
  void set_hessian_factor(Matrix factor);
  void set_cost(Index column, double cost);
  void set_column_bounds(Index column, double lower, double upper);
  void set_row_bounds(Index row, double lower, double upper);
  // Each takes the time of its own entries. The matrix is copied once, when it is next needed.
  void add_rows(const Matrix& rows, std::span<const double> lower, std::span<const double> upper);
  void add_columns(const Matrix& columns, std::span<const double> cost,
                   std::span<const double> lower, std::span<const double> upper);
  // The later rows or columns move up, and keep any names that they were given.
  void delete_rows(std::span<const Index> rows);
  void delete_columns(std::span<const Index> columns);
  // It copies the matrix.
  void set_entry(Index row, Index column, double entry);

  // By `Model::row_name` and `column_name`.
  Index row_named(std::string_view name) const;
  Index column_named(std::string_view name) const;

  // Where the next solve starts: the last one's basis, unless another is set.
  const std::optional<Basis>& basis() const;
  void set_basis(Basis basis);

  // Of that basis. Variables are the columns and then the rows' activities, and each line has an
  // entry for every variable. A basic variable's row says how it follows each nonbasic one, and a
  // nonbasic variable's column how each basic one follows it. The other entries are zero.
  std::vector<double> tableau_row(Index variable) const;
  std::vector<double> tableau_column(Index variable) const;

  // A basis among the options overrides the last one.
  Result solve(Options options = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace denselp
