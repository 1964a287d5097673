// Estimates each method's time on a presolved program from its shape and a few entries. With s its
// shorter side and l its longer:
//
//     simplex:  about 3 s pivots, more as s and l / s grow, of 2 s l flops and a scan of l each;
//     barrier:  a dozen iterations of s^2 l + s^3 / 3 flops and seven passes over the matrix;
//               with a sparse border, s is the number of long lines, and a sparse factor counts its
//               own;
//     sifting:  more pivots, on s by 3 s, and some dozens of passes; far fewer on a fine grid;
//     a guess:  some hundred passes over a quarter of the bytes, perhaps a whitening, and two LUs.
//
// Where the long side's curves have kinks, a simplex passes them one by one, and the barrier does
// not notice. Only the ratios of the estimates matter; perf/calibrate.py measures their errors.
#pragma once

#include "core/barrier/newton_system.hpp"

namespace denselp {

struct Estimates {  // in seconds on the machine of docs/performance.md
  double simplex;
  double barrier;
  double sifting;  // from a cold start; infinite unless the program is thin
  double sifting_pivots;
  // What the barrier's estimate is for.
  bool barrier_on_dual;
  NewtonForm form = NewtonForm::dense;
  double guess = kInfinity;  // with the pivots that follow it
  double guess_pass = 0;
};

// Whether a working set of the long side would be under half of it.
bool is_thin(const Program& program);

// Whether a quarter of its entries are stored.
bool is_dense(const Program& program);

// The barrier's sparse forms take some work to find, and are sought only if it may run.
Estimates estimate(const Program& program, int threads, bool may_take_barrier);

}  // namespace denselp
