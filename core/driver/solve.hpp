// `solve` with what only denselp's own callers have to say.
#pragma once

#include "denselp/solve.hpp"

namespace denselp {

struct BasisMemory;

struct Extras {
  BasisMemory* memory = nullptr;  // for one of a series
  bool may_go_exact = true;       // where doubles prove nothing, or only of a nearby model
  bool takes_any_claim = false;   // unchecked, for a caller that proves it
  bool may_widen = true;          // bounds that only their rounding makes inconsistent
};

Result solve_with(const Model& model, const Options& options, const Extras& extras);

}  // namespace denselp
