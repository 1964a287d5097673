#include "core/driver/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "parallel/threads.hpp"

namespace denselp {
namespace {

// Below this the estimates mean little, and the simplex has less to set up.
constexpr double kNegligibleSeconds = 2e-3;

}  // namespace

std::string Plan::describe() const {
  std::string text = method == Method::automatic ? "simplex" : std::string(to_string(method));
  if (method == Method::dual || method == Method::primal) text += " simplex";
  if (dualise) text += ", dualised";
  if (method == Method::barrier && estimates.form != NewtonForm::dense)
    text +=
        estimates.form == NewtonForm::sparse ? ", with a sparse factor" : ", with a sparse border";
  if (sift) text += method == Method::barrier ? ", crossover by sifting" : ", sifting";
  if (estimates.simplex < kNegligibleSeconds) return text;
  text += fmt::format(" (estimated costs: simplex {:.3g}, barrier {:.3g}", estimates.simplex,
                      estimates.barrier);
  return text + (estimates.sifting < kInfinity ? fmt::format(", sifting {:.3g})", estimates.sifting)
                                               : ")");
}

Plan choose_plan(const Program& program, Method wanted, bool warm) {
  const bool tall = program.rows() > program.columns();
  const bool thin = is_thin(program);
  const Estimates cost =
      estimate(program, parallel::threads(),
               wanted == Method::barrier || (wanted == Method::automatic && !warm));
  const bool dualised = cost.barrier_on_dual;
  const Plan barrier{Method::barrier, dualised, thin && dualised == tall, cost};
  const Plan tableau{wanted, false, false, cost};
  Plan sifting{wanted, tall, true, cost};

  if (wanted == Method::barrier) return barrier;
  if (warm) return thin ? sifting : tableau;
  // Taking in columns is a step of the primal simplex, and taking in rows one of the dual.
  sifting.method = tall ? Method::dual : Method::primal;
  if (wanted != Method::automatic)
    return wanted == sifting.method && cost.sifting < cost.simplex ? sifting : tableau;
  if (cost.simplex < kNegligibleSeconds || cost.simplex <= std::min(cost.barrier, cost.sifting))
    return tableau;
  if (cost.barrier <= cost.sifting) return barrier;
  sifting.pivot_budget = 2 * cost.sifting_pivots;
  return sifting;
}

}  // namespace denselp
