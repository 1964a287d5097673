// Proves a claim in floating point, with every rounding error bounded. docs/proofs.md has the
// argument.
//
// A claim's own numbers are never trusted. For an optimum only its basis is read. For a ray they
// say which one is meant: it is tried as it stands, without its traces of rounding, and then as the
// basis determines it.
#pragma once

#include "core/verify/basis_system.hpp"
#include "core/verify/nearby.hpp"
#include "denselp/verify.hpp"

namespace denselp {

struct Enclosure {
  Grade grade = Grade::none;  // or `enclosed` or `nearby`
  Interval optimum{-kInfinity, kInfinity};
  // That would make the claim true. It is infinite where nothing could be enclosed.
  double change = kInfinity;
  // The basis is surely not the claim's in the model as read, though it may be in one nearby.
  bool is_violated = false;
  // The optimum as read may differ from the solution's before its twelfth digit.
  bool objective_is_inexact = false;
  // Its values or multipliers fade far below any rounding, so a zero among them may be none.
  bool may_hide_tiny_nonzeros = false;
  // The basis's improving ray surely meets a bound, but by no more than a rounding of the matrix.
  bool ray_is_off_by_rounding = false;

  Solution solution;  // the true one, rounded, where there is a grade
  // Of the basis of an optimum, where it is proved regular.
  Balls values;
  Balls multipliers;
  double condition = 1;  // roughly, of its scaled core
};

// The claim's vectors must have the model's lengths, and its matrix must not be distributed.
Enclosure enclose(const Model& model, const Solution& claim, const Factoriser& factoriser,
                  const Units& units = {});

// What any point and any duals prove of the optimum, which is infinite for an infeasible or an
// unbounded model. Either may be missing.
Interval bound_optimum(const Model& model, const Solution& solution);

}  // namespace denselp
