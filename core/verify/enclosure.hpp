// Proves in floating point, with every rounding error bounded, that a basis is optimal or that its
// point is feasible: in the model as read, or in one nearby. docs/proofs.md has the argument.
//
// Only the basis is read of a claim. Whether a nearby model's answer is the right one is not judged
// here, but in core/proof.
#pragma once

#include <memory>

#include "core/verify/basis_system.hpp"
#include "core/verify/nearby.hpp"
#include "denselp/verify.hpp"

namespace denselp {

// A witness, as the basis determines it.
struct Determined {
  std::vector<double> independent;  // as BasisSystem takes them
  Balls entries;
  std::vector<Violation> violations;
};

struct EnclosedBasis {
  std::shared_ptr<const BasisSystem> system;
  Determined point;
  Determined multipliers;
};

// None unless the basis is proved regular.
std::optional<EnclosedBasis> enclose_basis(const Model& model, const Basis& given,
                                           const Factoriser& factoriser);

// Hints for the choice of a nearby model. Any will do, since the result is checked.
struct NearbyHints {
  Units units;
  std::vector<double> bound_moves;  // by variable, of the nonbasic ones; or empty
  std::vector<double> cost_moves;   // by variable, of the basic columns, as a minimisation's
};

struct Enclosure {
  Grade grade = Grade::none;  // or `enclosed` or `nearby`
  Interval optimum{-kInfinity, kInfinity};
  double change = kInfinity;  // that would make the claim true
  Solution solution;          // the true one, rounded, where there is a grade
};

Enclosure enclose_optimum(const Model& model, const EnclosedBasis& enclosed,
                          const NearbyHints& hints = {});

// Of a point alone, which has those entries, as one of an unbounded model. Each entry of row i may
// also have moved by `row_changes[i]` of its size. The basis only says which bounds are typical.
Enclosure enclose_point(const Model& model, const Basis& basis, Balls values,
                        std::span<const double> row_changes, const NearbyHints& hints = {});

// The basis's point once its bounds have moved so.
Balls moved_point(const EnclosedBasis& basis, std::span<const double> bound_moves);

// What any point and any duals prove of the optimum, which is infinite for an infeasible or an
// unbounded model. Either may be missing.
Interval bound_optimum(const Model& model, const Solution& solution);

}  // namespace denselp
