// What is left of a matrix while rows and columns are taken out: each line's count of nonzeros and
// its fingerprint. Lines are numbered like variables, columns first. Making it takes one pass over
// the matrix, and all removals together take at most one more over the dense columns.
#pragma once

#include <cstdint>
#include <vector>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/vector/line_tallies.hpp"

namespace denselp {

class NonzeroCounts {
 public:
  explicit NonzeroCounts(const Matrix& matrix);

  Index columns() const { return matrix_.columns(); }
  Index size() const { return std::ssize(active_); }
  bool is_active(Index k) const { return active_[k]; }

  // These count the lines that were active at the last `update`.
  Index count(Index k) const { return static_cast<std::uint32_t>(marks_[k]); }
  Index only_neighbour(Index k) const { return static_cast<Index>(marks_[k] >> 32U); }
  std::uint64_t fingerprint(Index k) const { return fingerprint_[k]; }

  void remove(Index k);
  void update();

 private:
  template <class Wanted>
  void tally_columns(const Wanted& wanted, bool adds);
  void take_out_rows(const std::vector<Index>& rows);
  void share_columns_tallies();

  const Matrix& matrix_;
  std::vector<bool> active_;
  std::vector<Index> removed_;
  std::vector<std::uint64_t> key_;
  std::vector<std::uint64_t> mark_;  // the line's number in the high half, and one in the low
  std::vector<std::uint64_t> fingerprint_;
  std::vector<std::uint64_t> marks_;
};

}  // namespace denselp
