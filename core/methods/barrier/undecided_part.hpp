// The program on the lines that the barrier has not yet decided.
//
// A column is *settled* where its price is further from the next slope than the last step moved it,
// or most others. Its value then stays at its breakpoint. Likewise a row whose value is that far
// from its bounds keeps its slope as its price. Both only add constants to the other lines'
// coordinates, and an iterate holds those. So the part keeps the whole's curves, and has no rays of
// its own.
#pragma once

#include <optional>

#include "core/methods/barrier/path_follower.hpp"

namespace denselp {

class UndecidedPart {
 public:
  // None unless its iterations would take a small share of the whole's.
  static std::optional<UndecidedPart> of(const Program& whole, const EliminationPlan& plan,
                                         const PathFollower& follower);

  const Program& program() const { return program_; }
  // The whole's iterate, with the settled lines on their breakpoints.
  Iterate start(const PathFollower& follower, const Segments& own) const;

  struct Lifted {
    Point point;
    Index violators;  // settled lines that have passed a breakpoint after all
  };
  Lifted lift(const Point& end) const;

 private:
  explicit UndecidedPart(const Program& whole) : whole_(whole), positions_(whole.variables()) {}

  Space settled_in(Index k) const { return k < whole_.columns() ? kPrimal : kDual; }
  // Returns the side's other lines, by their numbers within it.
  std::vector<Index> settle(Range side, const PathFollower& follower);
  void follow_columns(std::span<const double> change, std::span<double> rows) const;
  void follow_rows(std::span<const double> change, std::span<double> columns) const;

  const Program& whole_;
  std::vector<int> positions_;  // by the whole's variable: its breakpoint if it is settled, or 0
  Program program_;
  std::vector<Index> variables_;  // of the whole
  Coordinates settled_;           // the whole's point, with those lines on their breakpoints
};

}  // namespace denselp
