// The inverse of a basis as its last factor and an eta file, after Dantzig and Orchard-Hays,
// "The product form for the inverse in the simplex method" (1954).
//
// The updates act on the kernel alone, so their length follows the kernel's order and not the
// number of rows. A row is *tracked* if it was tight at the factorisation or has become so since. B
// is the basis of the tracked rows' equations, and each of its *places* holds one basic variable. A
// row that becomes tight first borders B, with its own variable basic in a new place:
//
//     B+ = [ B    0 ]     with g the row's entries in the basic columns.
//          [ g'  -1 ]
//
// The exchange is then the usual elementary matrix. Other basic rows follow from A x.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/matrix/matrix_rows.hpp"
#include "core/methods/simplex/basis/basis_factor.hpp"

namespace denselp {

class ProductForm {
 public:
  struct Term {
    VariableIndex variable;
    double weight;
  };

  ProductForm(const ScaledMatrix& matrix, std::shared_ptr<const BasisFactor> factor);
  // Starts an empty eta file on the factor of the present basis.
  void restart(std::shared_ptr<const BasisFactor> factor);
  const BasisFactor& factor() const { return *factor_; }

  // A weighted sum of the tableau's columns, which nonbasic variables name (FTRAN), or of its rows
  // (BTRAN), which basic ones do. The result is by variable, and means nothing at those of the
  // terms' own kind.
  void ftran(std::span<const Term> nonbasic, std::vector<double>& sum);
  void btran(std::span<const Term> basic, std::vector<double>& sum);

  // `column` is the entering variable's, from `ftran`.
  void exchange(VariableIndex entering, VariableIndex leaving, std::span<const double> column);

  Index updates() const { return updates_; }
  // In reads of a dense entry: all work so far, and the part since the restart that the eta file
  // caused.
  double reads() const { return reads_; }
  double reads_of_etas() const { return reads_of_etas_; }

 private:
  // Either a border, whose vector is g, or an exchange, whose vector is the column off its pivot.
  struct Update {
    Entries entries() const;
    bool is_border() const { return pivot == 0; }

    Index place;
    double pivot = 0;  // zero for a border
    std::vector<double> values;
    std::vector<std::int32_t> at;  // empty where the values are dense
  };

  Index places() const { return std::ssize(variable_at_); }
  void add_row_of_basic_columns(RowIndex row, double weight, std::vector<double>& by_place) const;
  void append(Index place, double pivot, const std::vector<double>& by_place);
  void count_solve();

  const ScaledMatrix& matrix_;
  MatrixRows rows_;
  std::shared_ptr<const BasisFactor> factor_;
  std::vector<Update> eta_file_;
  Index updates_ = 0;
  std::vector<VariableIndex> variable_at_;  // each place
  std::vector<Index> place_of_;   // each variable; -1 if it is nonbasic or an untracked row
  std::vector<RowIndex> row_at_;  // the tracked row whose equation has that number
  std::vector<double> by_place_;
  std::vector<double> by_row_;
  double eta_entries_ = 0;
  double reads_ = 0;
  double reads_of_etas_ = 0;
};

}  // namespace denselp
