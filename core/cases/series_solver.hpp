// One solve after another on one matrix. Each tries the compact simplex and the screened proof,
// which have nothing to set up. Whatever they do not settle goes on, from their basis, to the
// general solve.
#pragma once

#include <memory>
#include <variant>

#include "core/cases/packed_result.hpp"
#include "core/methods/compact/compact_simplex.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"

namespace denselp {

// Whether those options leave the choice of the method to denselp.
bool allows_compact_simplex(const Options& options);
// Null where the matrix is too large or too sparse for it.
std::shared_ptr<const DenseCopy> copy_for_compact_simplex(const Matrix& matrix);

// As `solve`, but a small model with few zeros takes the compact simplex from the slack basis.
Result solve_with_least_setup(const Model& model, const Options& options);

Result unpacked(std::variant<PackedResult, Result> found, const Model& model);

class SeriesSolver {
 public:
  // The copy may be null, and must else be of the matrix of every model that follows.
  void use(std::shared_ptr<const DenseCopy> matrix);

  // The model and the options must be valid. `start`, which may be null, replaces the options'
  // basis, and is used up.
  std::variant<PackedResult, Result> solve(const Model& model, Basis* start,
                                           const Options& options);

 private:
  std::optional<PackedResult> prove(const Model& model, const Basis& basis) const;

  std::shared_ptr<const DenseCopy> matrix_;
  std::unique_ptr<CompactSimplex> simplex_;
  BasisMemory memory_;
};

}  // namespace denselp
