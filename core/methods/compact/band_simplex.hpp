// The dual simplex for a wide model whose columns are all boxed, as the dual of a quantile
// regression is. Most columns rest at the bound that their reduced cost points at, and stay there.
// Only a *band* of those nearest to changing sides is given to the compact simplex; the others are
// one sum on the right side. Any that turn out to be on the wrong side join the band. Where they
// are many, or the band has no solution, it is doubled (Portnoy and Koenker, "The Gaussian hare and
// the Laplacian tortoise", 1997). A cold start takes its duals from a sample of the columns.
//
// A column's distance from changing sides is |z_j| over its leverage, the root of a_j'(A A')^-1
// a_j.
#pragma once

#include "core/methods/compact/compact_simplex.hpp"
#include "core/verify/screening/boxed_optimum.hpp"

namespace denselp {

// What all cases on the matrix share.
struct WideMatrix {
  explicit WideMatrix(const Matrix& matrix);

  MatrixByRows by_rows;
  std::vector<double> row_scale;
  std::vector<double> nearness;  // by column: one over its leverage, and near one for most
};

class BandSimplex {
 public:
  explicit BandSimplex(const WideMatrix& matrix);

  // The model must be boxed, and `start` may be null. True at a vertex that seems optimal. It may
  // throw Stopped.
  bool solve(const Model& model, const BasisKernel* start, Monitor& monitor);
  const BoxedVertex& vertex() const { return vertex_; }
  // After that, as prove_boxed_optimum asks for it.
  const BoxedVertex* step_inside(const Model& model, std::span<const Tie> ties, Monitor& monitor);

 private:
  void start_from_sample(const Model& model, Monitor& monitor);
  bool price(const Model& model, const BasisKernel& kernel);
  void choose_band(const Model& model, const BasisKernel& start);
  bool settles(const Model& model, Monitor& monitor);
  std::vector<Index> on_wrong_side(const Model& model);
  void gather_band(const Model& model);
  bool solve_band(const Model& band, BoxedVertex& vertex, Monitor& monitor) const;

  const WideMatrix& matrix_;
  double width_;  // learnt from case to case
  BoxedVertex vertex_;
  BoxedVertex inner_;
  std::vector<double> reduced_costs_;
  double noise_ = 0;  // of those
  std::vector<double> distances_;
  std::vector<Index> band_;  // ascending
  bool is_whole_ = false;
  Model band_model_;  // its vectors alone
  DenseCopy band_matrix_;
};

}  // namespace denselp
