// The bounded dual and primal simplex methods.
//
// Work goes in rounds. Each starts from the true curves and from coordinates computed afresh, so
// whatever perturbation, shifts and rounding did in the round before is gone. It makes the kept
// space feasible, by flips, phase one or small shifts, and then pivots until the leading space is
// feasible too. The first round is the chosen method's; later ones mend what is left with
// whichever method suits, and are rare and short.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/control/monitor.hpp"
#include "core/model/program.hpp"

namespace denselp {

struct SimplexSettings {
  // Values for the dual simplex and prices for the primal. With none, the start decides.
  std::optional<Space> lead;
  double feasibility = 1e-9;
  double perturbation = 1e-6;
  // Whether a direction of that space proves its claim about the user's own model.
  std::function<bool(Space, std::span<const double>)> convinces;
};

// The start may be any guess at a basis. The answer is a claim, which the caller must verify.
Answer solve_by_simplex(const Program& program, Point start, const SimplexSettings& settings,
                        Monitor& monitor);

}  // namespace denselp
