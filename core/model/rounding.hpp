// How far the rounding of a model's numbers can have moved each of them, and each sum of them.
//
// An exact number has no rounding, and any other has 2^-53 of its *size*. That is its magnitude,
// except for a residue: what is left of numbers that were meant to cancel, as 2^-53 is of numbers
// near one. It has the size of those neighbours. A number is a residue if it lies between 2^-62 and
// 2^-47 of them and is neither whole nor a decimal. An entry's neighbours are taken in units that
// even out the rows and the columns, so a line in small units holds no residues. Nor is an entry
// one where both its lines *fade*, with entries of the sizes in between, as a Gaussian's tails do.
#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/model/properties.hpp"
#include "core/number/meaning.hpp"

namespace denselp {

inline constexpr double kLargestResidue = 0x1p-47;  // of its neighbours

// Of a number or a sum.
struct Inexactness {
  void add(const Inexactness& term) {
    size += term.size;
    kind = std::max(kind, term.kind);
    has_residue = has_residue || term.has_residue;
  }
  double size_if_computed() const { return kind == NumberKind::computed ? size : 0; }

  double size = 0;                      // of the terms that are not exact
  NumberKind kind = NumberKind::exact;  // the least sure among them
  bool has_residue = false;
};

// The model must outlive it. It reads nothing until it is asked.
class Rounding {
 public:
  explicit Rounding(const Model& model) : model_(model) {}

  Inexactness of_bound(Index variable, double bound) const;
  Inexactness of_cost(Index column) const;

  // Of each entry of A x, or of A'y. Every sum counts as no surer than `at_best`, and `computed`
  // saves the search for decimals.
  std::vector<Inexactness> of_rows(std::span<const double> x,
                                   NumberKind at_best = NumberKind::exact) const;
  std::vector<Inexactness> of_columns(std::span<const double> y,
                                      NumberKind at_best = NumberKind::exact) const;

  // With the costs as a last row.
  struct Neighbours {
    std::vector<double> row_largest;
    std::vector<double> column_largest;
    std::vector<double> row_share;  // the largest once each column's largest is one
    std::vector<double> column_share;
    std::vector<double> row_faint;  // one where the line fades
    std::vector<double> column_faint;
    double typical_value = 0;  // the median bound, a row's over its largest entry
  };

 private:
  const Neighbours& neighbours() const;
  double size_of_neighbours(Index row, Index column) const;
  // Calls visit(row, size). `largest` is that of the column's entries and its cost.
  template <class Visit>
  void for_residues(Index column, double largest, const Visit& visit) const;

  const Model& model_;
  mutable std::once_flag has_neighbours_;
  mutable Neighbours neighbours_;
};

// Whether any entry of the matrix is computed.
bool has_computed_entries(const Model& model);

// A model whose bounds cross only by their rounding, with each such pair made one.
struct Uncrossed {
  Model model;
  double change;  // relative to the bounds' size
};
// None where no bounds cross. Pairs that cross by more stay as they are.
std::optional<Uncrossed> uncrossed(const Model& model);

}  // namespace denselp
