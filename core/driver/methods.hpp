// Carries out a plan on a working form, and returns the claim in the model's own terms.
#pragma once

#include "core/control/monitor.hpp"
#include "core/driver/plan.hpp"
#include "core/driver/working_form.hpp"

namespace denselp {

struct BasisMemory;

struct Request {
  Plan plan;
  const Basis* start;  // may be null
  bool crossover;
  double feasibility;
  BasisMemory* memory;       // may be null
  bool start_is_determined;  // so that even the barrier ends from it
};

Solution run_method(const Model& model, const WorkingForm& form, const Request& request,
                    Monitor& monitor);

}  // namespace denselp
