// One attempt at a quadratic program. For `automatic`, the barrier is the scheduler's floor and the
// active set method its bet. Either simplex's name stands for the active set method alone.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/active_set/kkt_program.hpp"

namespace denselp {

// Unproved, and with an active set for its basis (kkt_system.hpp). The status is kFoundRay, with a
// point and no ray, where the methods see no optimum. A stop before any has a point throws Stopped.
// `restore` makes a solution one of the user's model, for a snapshot.
Solution claim_by(Method method, const Model& model, const KktProgram& program,
                  const std::optional<Basis>& start, Monitor& monitor,
                  const std::function<void(Solution&)>& restore);

// An active set with as many basic variables as there are rows, and the other ones superbasic.
Basis with_superbasics(Basis active);
Basis without_superbasics(Basis basis);

}  // namespace denselp
