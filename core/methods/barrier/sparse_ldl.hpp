// The sparse factor of a diagonal plus a weighted sum of l l' over some lines l. In the order of an
// EliminationOrder,
//
//     M = [ L  0 ] [ D  0 ] [ L' F' ]
//         [ F  I ] [ 0  C ] [ 0  I  ],
//
// where L and F are sparse and the core C, which may be empty, gets a dense Cholesky factor. It is
// left-looking: each column is assembled, and then updated by the earlier ones.
//
// Weights from 1e-10 to 1e10 cancel every digit of a pivot that only light lines support. So a
// factor without a core is made in doubled precision once that begins. Its entries are then right
// to their own size, and doubles serve for the solves. With a core, such a pivot's unknown is zero.
#pragma once

#include <span>

#include "core/methods/barrier/elimination_order.hpp"
#include "parallel/dense/dense_matrix.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {

class SparseLdl {
 public:
  // The order must outlive it.
  SparseLdl(parallel::CompressedLines lines, const EliminationOrder& order,
            parallel::Checkpoint checkpoint);

  const parallel::CompressedLines& lines() const { return lines_; }
  Index entries() const { return std::ssize(values_) + core_.rows() * core_.rows(); }
  double flops() const { return order_.flops(); }

  void factor(std::span<const double> diagonal, std::span<const double> weights);
  void solve(std::span<double> b) const;
  // A pivot in doubles that has nearly cancelled spoils every solve. This raises the diagonal by a
  // greater share of itself. False where that cannot help.
  bool raise_diagonal();

  // The entries of L and F, which stand as the order's do.
  std::span<const double> lower() const { return values_; }
  double inverse_pivot(Index node) const { return inverse_pivots_[order_.place_of[node]]; }

 private:
  struct Link {
    Index column;
    Index entry;
  };
  template <class Real>
  struct Columns {
    std::vector<Real> values;
    std::vector<Real> pivots;
  };

  template <class Real>
  double form_column(Index place, const Columns<Real>& earlier, std::vector<Real>& sums) const;
  template <class Real>
  bool factor_sparse_columns(double least_share, Columns<Real>& columns) const;
  void factor_core(const Columns<double>& sparse);

  parallel::CompressedLines lines_;
  const EliminationOrder& order_;
  parallel::Checkpoint checkpoint_;
  parallel::CompressedLines by_place_;  // the lines' entries, from one node after another
  parallel::CompressedLines placed_;    // the lines, with ascending places for their nodes
  // For each place, from link_start_[place] on, the entries in its row of L or F.
  std::vector<Index> link_start_;
  std::vector<Link> links_;
  std::span<const double> diagonal_;  // during a factorisation, like the weights
  std::span<const double> weights_;
  bool is_doubled_ = false;
  double raise_ = 0;
  std::vector<double> values_;
  std::vector<double> inverse_pivots_;  // zero for one that has cancelled
  parallel::DenseMatrix core_;
};

}  // namespace denselp
