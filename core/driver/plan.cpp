#include "core/driver/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "parallel/threads.hpp"

namespace denselp {
namespace {

// Below this the estimates mean little, and the simplex has less to set up.
constexpr double kNegligibleSeconds = 2e-3;

constexpr double kSecondsWorthNarrowing = 2e-2;  // of a cold simplex
// What a guess that fails may add to the time of the method behind it.
constexpr double kShareForGuessing = 0.5;
constexpr double kMostGuessPasses = 2000;

Plan after_a_guess(Plan plan, const Program& program) {
  const Estimates& cost = plan.estimates;
  const double otherwise = std::min({cost.simplex, cost.barrier, cost.sifting});
  if (cost.guess >= otherwise || cost.form != NewtonForm::dense) return plan;
  plan.guess_passes = std::min(kMostGuessPasses, kShareForGuessing * otherwise / cost.guess_pass);
  // Whitening takes the square of the rows.
  plan.dualise = plan.dualise || 4 * program.rows() > 5 * program.columns();
  return plan;
}

}  // namespace

std::string Plan::describe() const {
  std::string text = method == Method::automatic ? "simplex" : std::string(to_string(method));
  if (method == Method::dual || method == Method::primal) text += " simplex";
  if (dualise) text += ", dualised";
  if (method == Method::barrier && estimates.form != NewtonForm::dense)
    text +=
        estimates.form == NewtonForm::sparse ? ", with a sparse factor" : ", with a sparse border";
  if (sift) text += method == Method::barrier ? ", crossover by sifting" : ", sifting";
  if (guess_passes > 0) text = "simplex from a gradient guess, or else " + text;
  if (estimates.simplex < kNegligibleSeconds) return text;
  text += fmt::format(" (estimated costs: simplex {:.3g}, barrier {:.3g}", estimates.simplex,
                      estimates.barrier);
  if (estimates.sifting < kInfinity) text += fmt::format(", sifting {:.3g}", estimates.sifting);
  if (guess_passes > 0) text += fmt::format(", guess {:.3g}", estimates.guess);
  return text + ")";
}

Plan choose_plan(const Program& program, Method wanted, bool warm) {
  const bool tall = program.rows() > program.columns();
  const bool thin = is_thin(program);
  const Estimates cost =
      estimate(program, parallel::threads(),
               wanted == Method::barrier || (wanted == Method::automatic && !warm));
  const bool dualised = cost.barrier_on_dual;
  // Sparse models are degenerate, and each round would find new variables to doubt.
  const bool narrow = !thin && is_dense(program) && cost.simplex > kSecondsWorthNarrowing;
  const Plan barrier{.method = Method::barrier,
                     .dualise = dualised,
                     .sift = thin && dualised == tall,
                     .estimates = cost,
                     .narrow = narrow};
  const Plan tableau{.method = wanted, .estimates = cost, .narrow = narrow && warm};
  Plan sifting{wanted, tall, true, cost};

  if (wanted == Method::barrier) return barrier;
  if (warm) return thin ? sifting : tableau;
  // Taking in columns is a step of the primal simplex, and taking in rows one of the dual.
  sifting.method = tall ? Method::dual : Method::primal;
  if (wanted != Method::automatic)
    return wanted == sifting.method && cost.sifting < cost.simplex ? sifting : tableau;
  if (cost.simplex < kNegligibleSeconds) return tableau;
  if (cost.simplex <= std::min(cost.barrier, cost.sifting)) return after_a_guess(tableau, program);
  sifting.pivot_budget = 2 * cost.sifting_pivots;
  return after_a_guess(cost.barrier <= cost.sifting ? barrier : sifting, program);
}

}  // namespace denselp
