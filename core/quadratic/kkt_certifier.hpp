// Turns an active set into a proved optimum, as core/proof/certifier.hpp does a basis: it examines
// the KKT system in floating point, corrects what is wrong, and solves exactly where that is stuck.
//
// Where Q is singular but for rounding, its small eigenvalues are noise, and no pivot should chase
// them. So an active set that fails there is tried again with *room* for its reduced costs.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/methods/refinement/correction.hpp"
#include "core/proof/examiner.hpp"
#include "core/quadratic/convexity.hpp"
#include "core/quadratic/kkt_system.hpp"

namespace denselp {

// Moves both ends of its interval outward.
void widen(Verification& verdict, double amount);

class KktCertifier {
 public:
  // All four must outlive it.
  KktCertifier(const KktSystem<double>& system, const KktProgram& program,
               const Convexity& convexity, Monitor& monitor)
      : system_(system), program_(program), convexity_(convexity), monitor_(monitor) {}

  // These throw Stopped.
  std::optional<Certified> certify(Basis active);
  // None where that takes more than the budget of work, or its answer rests on computed numbers.
  std::optional<Certified> decide_exactly(const Basis& active, double budget);

  double seconds_examining() const { return seconds_examining_; }

 private:
  Model program_with_room(const Basis& active) const;
  Certified answer_of(const Model& program, const Basis& active, const EnclosedBasis& basis,
                      const Certified& of_program) const;
  std::vector<Shifted> shifted(const Basis& active, const EnclosedBasis& basis,
                               const Finding& finding) const;

  const KktSystem<double>& system_;
  const KktProgram& program_;
  const Convexity& convexity_;
  Monitor& monitor_;
  std::vector<double> room_;
  double seconds_examining_ = 0;
};

}  // namespace denselp
