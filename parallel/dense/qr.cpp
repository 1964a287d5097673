#include "parallel/dense/qr.hpp"

#include <lapacke.h>

#include <new>
#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/blas_turn.hpp"

namespace denselp::parallel {

void triangularise(MatrixView a) {
  const BlasTurn turn;
  std::vector<double> reflectors(a.columns);
  if (LAPACKE_dgeqrf(LAPACK_COL_MAJOR, blas_size(a.rows), blas_size(a.columns), a.data,
                     blas_size(a.stride), reflectors.data()) == LAPACK_WORK_MEMORY_ERROR)
    throw std::bad_alloc();
}

}  // namespace denselp::parallel
