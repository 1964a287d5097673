// The condensed tableau T of a vertex, with the floating coordinates beside it:
//
//     basic values = T nonbasic values,        nonbasic prices = -T' basic prices.
//
// The variables that float in a space fill the *slots* of that space: T's rows for values and its
// columns for prices. A slot's *line* is its row or column, and has an entry for each slot of the
// other space. Inert variables have no slot, so T shrinks as equalities leave the basis and free
// columns enter it. Pinned coordinates stay in the vertex; floating ones are here until `store`.
#pragma once

#include <array>
#include <functional>

#include "core/simplex/basis_factor.hpp"
#include "core/simplex/vertex.hpp"
#include "parallel/deferred_matrix.hpp"
#include "parallel/interval_scans.hpp"

namespace denselp {

// The sign of T in that space's equation.
constexpr double sign_of(Space space) { return space == kPrimal ? 1 : -1; }

struct Slots {
  Index size() const { return std::ssize(variable); }
  parallel::Intervals intervals() const { return {value.data(), lower.data(), upper.data()}; }

  std::vector<Index> variable;
  std::vector<double> value;  // the floating coordinate
  std::vector<double> lower;  // and its room
  std::vector<double> upper;
};

// A slot of each space, whose variables change places.
struct Pivot {
  std::array<Index, 2> slot;
  double entry;

  // After the exchange, a space's coordinates move by this times the staged line for each unit
  // that its new variable moves.
  double gain(Space space) const { return space == kPrimal ? 1 : entry; }
  // A further line along that space is exchanged by taking out its entry at the pivot, and adding
  // that entry times this factor times the staged line.
  double elimination_factor(Space space) const { return space == kPrimal ? -1 / entry : 1; }
};

class Tableau {
 public:
  Tableau(const BasisFactor& factor, Index matrix_columns, Vertex& vertex);

  Vertex& vertex() const { return *vertex_; }
  // To another vertex of the same matrix and the same basis.
  void rebind(Vertex& vertex) { vertex_ = &vertex; }
  Slots& slots(Space space) { return slots_[space]; }
  const Slots& slots(Space space) const { return slots_[space]; }
  Index age() const { return age_; }  // exchanges since it was built

  // False where the vertex has a variable without a slot that is no longer inert.
  bool load();
  void load_room(Space space, Index slot);
  void store() const;

  // How many parts pay for a pass over the slots of that space, or of both.
  int parts(Space space) const;
  int parts() const { return std::max(parts(kPrimal), parts(kDual)); }
  Index work_of_a_fold() const { return slots_[kPrimal].size() * slots_[kDual].size(); }

  // Computes a part of the line that runs along the slots of `along`.
  void stage(Space along, Index slot, Range range) { matrix_.stage(axis(along), slot, range); }
  const double* staged(Space along) const { return matrix_.staged(axis(along)); }
  void combine(Space along, std::span<const parallel::WeightedLine> lines, Range range,
               double* out) const {
    matrix_.combine(axis(along), lines, range, out);
  }

  // An exchange, with both lines staged and both variables pinned anew in the vertex: swap the
  // slots, update every range of both spaces, commit.
  void swap_slots(const Pivot& pivot);
  void update(const Pivot& pivot, Space along, Range range);
  void commit(const Pivot& pivot);

  bool needs_fold() const { return matrix_.full(); }
  // Applies the pending exchanges and drops inert slots. `dropping` sees each of them first; the
  // last slot then moves into its place.
  void fold(const std::function<void(Space, Index)>& dropping = {});
  // Only while no exchange is pending.
  parallel::ConstMatrixView folded() const { return matrix_.folded(); }

 private:
  static parallel::Axis axis(Space space) {
    return space == kPrimal ? parallel::kRows : parallel::kColumns;
  }
  void drop(Space space, Index slot);

  Vertex* vertex_;
  std::array<Slots, 2> slots_;
  std::array<std::vector<Index>, 2> inert_;  // slots that the next fold drops
  parallel::DeferredMatrix matrix_;
  Index depth_ = 0;
  Index age_ = 0;
};

}  // namespace denselp
