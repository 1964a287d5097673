// Rows that only bound one column, with an entry of 1 or -1, as the bounds of those columns. That
// is how modelling layers write `x >= 0`. No number changes but for its sign, so a proof of the
// reduced model is one of the model as given.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

class BoundRows {
 public:
  // A row stays where it would make its column's bounds cross, or where it may show that another of
  // its column's numbers is a residue.
  explicit BoundRows(const Model& model);

  const Model& reduced() const { return reduced_; }
  Basis reduce(Basis basis) const;
  // All but the activities, which it leaves empty where it has taken any row.
  void restore(Solution& solution) const;

 private:
  struct Source {
    Index row = -1;  // none where the bound is the column's own
    double entry = 0;
  };

  const Source& source_of(Index column, bool is_upper) const { return sources_[column][is_upper]; }
  template <class T>
  std::vector<T> for_all_rows(const std::vector<T>& of_kept, T of_others) const;
  void restore_multipliers(Solution& solution) const;
  void restore_ray(std::vector<double>& ray) const;

  Model reduced_;
  Index rows_;
  std::vector<Index> kept_;
  std::vector<std::array<Source, 2>> sources_;  // by column: of its lower and its upper bound
};

}  // namespace denselp
