// The parts of a model that share no row and no column, as the hours of a dispatch with no storage
// do. They are the connected components of its matrix, with the small ones gathered.
#pragma once

#include <vector>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

class IndependentParts {
 public:
  struct Part {
    std::vector<Index> rows;  // ascending
    std::vector<Index> columns;
  };

  // It finds none where the model is small, or one part would be most of it. The matrix must be
  // plain, and the model must outlive it.
  explicit IndependentParts(const Model& model);

  Index size() const { return std::ssize(parts_); }
  // With no offset.
  Model model_of(Index part) const;
  Basis basis_of(Index part, const Basis& whole) const;
  // Writes whatever values, duals and basis it has into the whole's, which must have their lengths.
  void place(Index part, const Solution& own, Solution& whole) const;

 private:
  const Model& model_;
  std::vector<Part> parts_;
  std::vector<Index> place_of_row_;  // in its part
};

}  // namespace denselp
