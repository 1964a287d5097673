#include "core/methods/exact/integer/q_pivot.hpp"

#include <algorithm>

#include "core/methods/exact/integer/integers.hpp"
#include "parallel/runtime/tasks.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

Index limbs_of(const Integer& x) { return static_cast<Index>(mpz_size(x.get_mpz_t())); }

// GMP grows a number a limb at a time, and threads queue to move what another has allocated.
void make_room(Integer& x, Index limbs) {
  if (x.get_mpz_t()->_mp_alloc >= limbs) return;
  const Index room = GMP_NUMB_BITS * (limbs + limbs / 2 + 4);
  parallel::require_growth(room / 8);
  mpz_realloc2(x.get_mpz_t(), room);
}

}  // namespace

void q_pivot(IntegerMatrix& q, parallel::Range rows, parallel::Range columns, Index r,
             std::span<const Integer> column, const Integer& determinant,
             const parallel::Checkpoint& checkpoint) {
  const Integer& pivot = column[r];
  const bool unchanged_scale = pivot == determinant;
  const auto update_row = [&](Index i, Integer& cross) {
    if (i == r || (unchanged_scale && column[i] == 0)) return;
    for (Index j = columns.begin; j < columns.end; ++j) {
      if (q(i, j) == 0 && (q(r, j) == 0 || column[i] == 0)) continue;
      mpz_mul(cross.get_mpz_t(), q(i, j).get_mpz_t(), pivot.get_mpz_t());
      mpz_submul(cross.get_mpz_t(), column[i].get_mpz_t(), q(r, j).get_mpz_t());
      make_room(q(i, j), limbs_of(cross) - limbs_of(determinant) + 1);
      mpz_divexact(q(i, j).get_mpz_t(), cross.get_mpz_t(), determinant.get_mpz_t());
    }
  };
  const Index limbs = bits(pivot) / 64 + 1;
  const Index row_nanoseconds = columns.size() * (50 + 3 * limbs * limbs) + 1;
  const Index task = 50'000 / row_nanoseconds + 1;
  const Index batch = parallel::threads() * (100'000'000 / row_nanoseconds + 1);
  for (Index first = rows.begin; first < rows.end; first += batch) {
    parallel::for_task_ranges(std::min(batch, rows.end - first), task, [&](parallel::Range range) {
      Integer cross;
      for (Index i = first + range.begin; i < first + range.end; ++i) update_row(i, cross);
    });
    checkpoint();
  }
}

}  // namespace denselp
