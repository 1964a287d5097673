// A diverging point or a long step is a ray plus something bounded. Least squares in the barrier's
// own weights, with its own factor, takes the bounded entries to zero. The others hardly change,
// and so keep their distance from the boundary of the cone of rays.
#pragma once

#include "core/methods/barrier/newton_system.hpp"

namespace denselp {

struct NearRay {
  // Rounding alone leaves that much. A ray with more may still be proved, but often is not.
  static constexpr double kClean = 1e-12;

  std::vector<double> direction;
  bool is_suspected = false;     // the given direction is near enough to one
  double violation = kInfinity;  // as RayQuality has it; infinite where there is no ray
};

// One that `accepts` takes. The system must have been factored with those weights.
NearRay ray_near(const Program& program, const NewtonSystem& system,
                 std::span<const double> weights, Space space, const std::vector<double>& direction,
                 const RayCheck& accepts);

}  // namespace denselp
