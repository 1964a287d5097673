// `solve` with what only denselp's own callers have to say.
#pragma once

#include "denselp/solve.hpp"

namespace denselp {

struct BasisMemory;

struct Extras {
  BasisMemory* memory = nullptr;  // for one of a series
  bool may_go_exact = true;       // where doubles prove nothing of a small model
};

Result solve_with(const Model& model, const Options& options, const Extras& extras);

}  // namespace denselp
