// One solve after another on one matrix. Each tries the compact simplex and the screened proof,
// which have nothing to set up; a wide boxed model first tries a band. Whatever they do not settle
// goes on, from their basis, to the general solve, which keeps the scaling of a dense matrix.
#pragma once

#include <memory>
#include <mutex>
#include <variant>

#include "core/cases/boxed_solver.hpp"
#include "core/quadratic/convexity.hpp"

namespace denselp {

// Whether those options leave the choice of the method to denselp.
bool allows_compact_simplex(const Options& options);

// Whether the compact simplex and the band gain by holding all entries, zeros too.
bool is_worth_a_dense_copy(const Matrix& matrix);

// Cuts the cases into chains of about equal length, as many for each thread where they suffice.
std::vector<Range> chains_of(Index cases, Index shortest, Index longest);

// What a series keeps of its matrix.
struct SeriesMatrix {
  // Null where it is too sparse, so that presolve is worth more.
  static std::shared_ptr<const SeriesMatrix> of(const Matrix& matrix);

  explicit SeriesMatrix(ScaledMatrix scaled) : equilibrated(std::move(scaled)) {}
  // Made for the first boxed case. Several threads may ask at once.
  const WideMatrix& wide() const;

  ScaledMatrix equilibrated;
  std::optional<DenseCopy> copy;  // for the compact simplex, unless it is too large

 private:
  mutable std::once_flag has_wide_;
  mutable std::optional<WideMatrix> wide_;
};

// As `solve`, but a small model with few zeros takes the compact simplex from the slack basis.
Result solve_with_least_setup(const Model& model, const Options& options);

// Side by side, general solves of a large matrix would each hold a tableau, and gain little.
bool suits_chains(const Model& model, const SeriesMatrix* matrix);

Result unpacked(std::variant<PackedResult, Result> found, const Model& model);

class SeriesSolver {
 public:
  // The matrix may be null, and must else be that of every model that follows.
  void use(std::shared_ptr<const SeriesMatrix> matrix);

  // The model and the options must be valid. `start`, which may be null, replaces the options'
  // basis, and is used up.
  std::variant<PackedResult, Result> solve(const Model& model, Basis* start,
                                           const Options& options);

 private:
  std::optional<PackedResult> solve_by_band(const Model& model, Basis& basis, Monitor& monitor);
  std::optional<PackedResult> solve_compactly(const Model& model, Basis& basis, Monitor& monitor);
  bool finds_optimal_basis(const Model& model, Basis& basis, Monitor& monitor);
  std::optional<PackedResult> prove(const Model& model, const Basis& basis) const;

  std::shared_ptr<const SeriesMatrix> matrix_;
  std::unique_ptr<CompactSimplex> simplex_;
  std::unique_ptr<BoxedSolver> boxed_;
  std::optional<Convexity> convexity_;
  bool expects_long_solve_ = false;
};

}  // namespace denselp
