// The condensed tableau T of a vertex, with the dependent coordinates beside it:
//
//     basic values = T nonbasic values,        nonbasic prices = -T' basic prices.
//
// The basic variables fill the *slots* of kPrimal, which are T's rows. The nonbasic ones fill those
// of kDual, its columns. A slot's *line* is its row or column, and runs *along* the other space. So
// a line along kPrimal is a column of T (an FTRAN), and one along kDual a row (a BTRAN).
//
// A flush drops the slots of inert variables, so T shrinks as equalities leave the basis and free
// columns enter it. Independent coordinates stay in the vertex, and dependent ones are here until
// `store`.
//
// The pivoting loop asks only for a row, a column and an update. DenseTableau holds T's entries,
// and RevisedTableau computes each line from the basis's factor.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "core/methods/simplex/basis/basis_factor.hpp"
#include "core/methods/simplex/basis/vertex.hpp"
#include "parallel/pricing/interval_scans.hpp"
#include "parallel/storage/deferred_matrix.hpp"

namespace denselp {

// The sign of T in that space's equation.
constexpr double sign_of(Space space) { return space == kPrimal ? 1 : -1; }

struct Slots {
  Index size() const { return std::ssize(variable); }
  parallel::Intervals intervals() const { return {coordinate.data(), lower.data(), upper.data()}; }

  std::vector<VariableIndex> variable;
  std::vector<double> coordinate;  // the dependent one: a basic value or a nonbasic price
  std::vector<double> lower;       // and its feasible interval
  std::vector<double> upper;
};

// The row r of the leaving variable, the column q of the entering one, and p = T[r, q]. With u and
// v the pivot column and row as `Tableau::update` leaves them, the exchange is
//
//     T+ = (T with row r and column q zeroed) + u v',
//     u = column q with u[r] = 1,        v = -(row r) / p with v[q] = 1 / p.
struct Pivot {
  std::array<SlotIndex, 2> slot;  // r and q
  double entry;                   // p

  // Where the entering value moves by t, the basic values move by t u. Where the leaving price
  // moves by t, the nonbasic prices move by t p v. This is the factor: 1 or p.
  double step_factor(Space space) const { return space == kPrimal ? 1 : entry; }
  // Another column w becomes (w with w[r] = 0) - w[r] u / p, and another row w becomes
  // (w with w[q] = 0) + w[q] v. This is the factor: -1 / p or 1.
  double elimination_factor(Space space) const { return space == kPrimal ? -1 / entry : 1; }
};

class Tableau {
 public:
  using Lines = std::span<const parallel::WeightedLine>;  // by slot

  Tableau(const Tableau&) = delete;
  Tableau& operator=(const Tableau&) = delete;
  virtual ~Tableau() = default;

  Vertex& vertex() const { return vertex_; }
  Slots& slots(Space space) { return slots_[space]; }
  const Slots& slots(Space space) const { return slots_[space]; }
  Index age() const { return age_; }  // exchanges since it was built
  Index entries() const { return slots_[kPrimal].size() * slots_[kDual].size(); }

  // Copies the dependent coordinates and their intervals from the vertex. False if a dropped
  // member needs a slot again, so that the tableau must be rebuilt.
  bool load(std::span<const VariableIndex> members);
  void load_interval(Space space, SlotIndex slot);
  void store() const;
  // An invariant: each slot holds a variable that is dependent in its space.
  bool agrees_with_vertex() const;

  // How many parts pay for a pass over the slots of that space, or of both.
  int parts(Space space) const;
  int parts() const { return std::max(parts(kPrimal), parts(kDual)); }

  // The line along that space of a slot of the other one: prepare it, then load each range.
  virtual void prepare_line(Space /*along*/, SlotIndex /*slot*/) {}
  virtual void load_line(Space along, SlotIndex slot, Range range) = 0;
  virtual const double* pivot_line(Space along) const = 0;
  // A weighted sum of lines, in the same two steps.
  virtual void prepare_sum(Space /*along*/, Lines /*lines*/) {}
  virtual void combine(Space along, Lines lines, Range range, double* out) const = 0;

  // An exchange, with both lines loaded and both roles already changed in the vertex: swap the
  // slots, update every range of both spaces, commit.
  void swap_slots(const Pivot& pivot);
  virtual void update(const Pivot& pivot, Space along, Range range) = 0;
  void commit(const Pivot& pivot);

  virtual bool needs_flush() const = 0;
  // Applies the pending exchanges: by one dgemm, or in the revised form by a new factorisation. It
  // then drops inert slots. `dropping` sees each of them first; the last slot then moves into its
  // place.
  void flush(const std::function<void(Space, SlotIndex)>& dropping = {});
  void keep_inert_slots() { drops_inert_slots_ = false; }
  // Whether it should be built afresh, perhaps in its other form.
  virtual bool needs_rebuild() const { return false; }
  // In the units of core/control/work.hpp.
  virtual double work_since_last_call() = 0;

  // These need a flushed tableau. Each row of `dependent` gains the dependent coordinates of that
  // space which follow from the same row of `independent`. Both have a column for each slot.
  virtual void multiply_add(Space space, parallel::ConstMatrixView independent,
                            parallel::MatrixView dependent) const = 0;
  // None where the entries are not held.
  virtual std::optional<parallel::ConstMatrixView> dense_entries() const { return std::nullopt; }

 protected:
  // With a slot for each member that is not inert.
  Tableau(Vertex& vertex, std::span<const VariableIndex> members);

 private:
  virtual Index reads_per_slot() const = 0;  // in numbers read at each pivot
  virtual void record_exchange(const Pivot& pivot) = 0;
  virtual void apply_exchanges() = 0;
  virtual void remove_line(Space /*space*/, SlotIndex /*slot*/) {}
  void drop(Space space, SlotIndex slot);

  Vertex& vertex_;
  std::array<Slots, 2> slots_;
  std::array<std::vector<SlotIndex>, 2> inert_;  // slots that the next flush drops
  bool drops_inert_slots_ = true;
  Index age_ = 0;
};

}  // namespace denselp
