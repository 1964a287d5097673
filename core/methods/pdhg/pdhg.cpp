#include "core/methods/pdhg/pdhg.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

// Whitening costs the square of the rows, so a tall program is dualised.
Pdhg::Pdhg(Orientations& orientations, bool is_named, Monitor& monitor)
    : orientations_(orientations),
      primal_(orientations.program(false)),
      monitor_(monitor),
      on_dual_(4 * primal_.rows() > 5 * primal_.columns()),
      is_named_(is_named) {}

// A sample may show that the matrix needs whitening. Only the plain copy shows that it does not.
bool Pdhg::sharpen_estimate() {
  if (!needs_whitening_) {
    needs_whitening_ = CoarseProgram::needs_whitening(primal_.matrix);
    return true;
  }
  if (*needs_whitening_ || coarse_) return false;
  const auto interruptible = monitor_.ambient_checkpoint();
  coarse_ = CoarseProgram::plain(orientations_.program(on_dual_), monitor_.checkpoint());
  needs_whitening_ = !coarse_;
  return !coarse_;
}

double Pdhg::work_of_set_up() const {
  const auto rows = static_cast<double>(on_dual_ ? primal_.columns() : primal_.rows());
  const auto entries = static_cast<double>(primal_.rows() * primal_.columns());
  return (work::reads(8 * entries) +
          (needs_whitening_.value_or(false) ? work::flops(rows * (entries + rows * rows)) : 0)) /
         monitor_.processes();
}

double Pdhg::work_of_a_pass() const {
  return (work::coarse_entries(static_cast<double>(primal_.rows() * primal_.columns())) +
          work::pdhg_variables(static_cast<double>(primal_.variables()))) /
         monitor_.processes();
}

double Pdhg::work_left() const {
  const auto variables = static_cast<double>(primal_.variables());
  const double pass = work_of_a_pass();
  const double done = steps_ ? steps_->passes() : 0;
  const double set = 4 * std::sqrt(variables);
  return (steps_ ? 0 : work_of_set_up()) + std::max(threshold::kPdhgPasses - done, done) * pass +
         2 * set * work::tableau_pivot(set, set);
}

void Pdhg::begin() {
  while (sharpen_estimate()) continue;
  const auto interruptible = monitor_.ambient_checkpoint();
  if (!coarse_)
    coarse_ = CoarseProgram::whitened(orientations_.program(on_dual_), monitor_.checkpoint());
  monitor_.spend(work_of_set_up());
  // Its passes get as much work as their set-up took, before they count as hopeless.
  const double patience = std::max((is_named_ ? 10 : 1) * threshold::kPdhgPasses / 2,
                                   work_of_set_up() / work_of_a_pass());
  steps_.emplace(*coarse_, patience, monitor_);
}

Ending Pdhg::advance(double work) {
  const double until = monitor_.work() + work;
  if (!steps_) begin();
  try {
    const Ending ending = steps_->advance(until);
    if (ending == Ending::paused || ending == Ending::broke_down) return ending;
    return take_point() ? ending : Ending::broke_down;
  } catch (const Stopped& stopped) {
    if (!take_point()) throw;
    answer_.status = stopped.status;
    return Ending::stopped;
  }
}

// False where it has overflowed.
bool Pdhg::take_point() {
  answer_.point = coarse_->point_of(orientations_.program(on_dual_), steps_->image());
  if (on_dual_) mirror(answer_, primal_.rows());
  identify_basis(primal_, answer_.point);
  return std::ranges::all_of(answer_.point.at, [](const std::vector<double>& coordinates) {
    return parallel::all_finite(std::ssize(coordinates), coordinates.data());
  });
}

}  // namespace denselp
