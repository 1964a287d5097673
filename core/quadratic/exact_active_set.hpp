// The optimum of a convex quadratic program in rationals. Each active set is solved by p-adic
// lifting. The first few are corrected in doubles. Where that is stuck, single pivots follow the
// least-index rule of Klafszky and Terlaky, "Some generalizations of the criss-cross method for
// quadratic programming" (1992).
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/model/exact_model.hpp"
#include "core/quadratic/kkt_system.hpp"

namespace denselp {

struct ExactOptimum {
  Basis active;
  ExactSolution of_program;  // the KKT system's own
};

// `program` is the same model in doubles. None where no optimum is found. Throws Stopped and
// OverBudget.
std::optional<ExactOptimum> find_exact_optimum(const KktSystem<Rational>& system, Basis active,
                                               const KktProgram& program, Monitor& monitor);

}  // namespace denselp
