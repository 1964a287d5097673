// Work is counted in nominal seconds: what each kernel took on one machine. Only ratios of it
// decide anything, and unlike the clock it makes every run of a solve take the same path.
#pragma once

#include <algorithm>
#include <cmath>

#include "parallel/runtime/threads.hpp"

namespace denselp::work {

// The speed-up of work of which that share, beside what two threads leave, stays serial (Amdahl).
// The nominal figures were taken on two threads.
inline double speed_up(double serial_share) {
  const double threads = parallel::threads();
  return threads / (1 + serial_share * std::max(threads - 2, 0.0));
}

// Of BLAS-3 kernels.
inline double blas_speed_up() { return speed_up(0.02); }
inline double flops(double count) { return count / 22e9 / blas_speed_up(); }

// Entries of a matrix that is too large for the caches. About a dozen cores fill the memory's bus.
inline double reads(double count) { return count * 1.6e-9 / speed_up(0.08); }

// Variables that a pivot scans. Threads share them poorly.
inline double scans(double count) { return count * 20e-9 / std::sqrt(parallel::threads()); }

// Variables in one iteration, and updates that are scattered over a sparse factor.
inline double barrier_variables(double count) { return count * 150e-9; }
inline double pdhg_variables(double count) { return count * 35e-9 / speed_up(0.04); }
inline double scattered_entries(double count) { return count * 1.6e-9; }

// Entries of PDHG's copy of the matrix, which is in sixteen bits.
inline double coarse_entries(double count) { return count * 0.35e-9 / speed_up(0.04); }

// Of a long step: each is sorted, and adds a line of that length.
inline double flips(double count, double length) { return count * (2e-7 + reads(length / 2)); }

inline double tableau_pivot(double rows, double columns) {
  return flops(2 * rows * columns) + scans(rows + columns);
}

}  // namespace denselp::work
