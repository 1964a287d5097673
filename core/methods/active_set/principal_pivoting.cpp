#include "core/methods/active_set/principal_pivoting.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kStepsPerSlot = 20;
constexpr std::size_t kMostRays = 16;

}  // namespace

PrincipalPivoting::PrincipalPivoting(Vertex& vertex, const KktProgram& program,
                                     PrincipalTableau tableau, Monitor& monitor)
    : vertex_(vertex),
      curves_(program.curves),
      tableau_(std::move(tableau)),
      tolerances_(program.tolerances),
      monitor_(monitor),
      dependent_(tableau_.size()),
      space_(tableau_.size()),
      limits_(tableau_.size()),
      has_ray_(vertex.size()),
      steps_left_(kStepsPerSlot * (tableau_.size() + 10)) {
  for (Index slot = 0; slot < tableau_.size(); ++slot) {
    load(slot);
    if (vertex_.needs_push(tableau_.variable(slot))) pushes_.push_back(slot);
  }
}

bool PrincipalPivoting::step() {
  // A slot changes hands only where both of its variables have been pushed.
  for (; !pushes_.empty(); pushes_.pop_back()) {
    if (!vertex_.needs_push(tableau_.variable(pushes_.back()))) continue;
    push(pushes_.back());
    pushes_.pop_back();
    return true;
  }
  if (steps_left_ <= 0 || rays_.size() == kMostRays) return false;
  const Index slot = repaired_ ? choose_violator() : -1;
  if (slot < 0) return rays_.empty() && begin_run();
  drive(slot);
  return true;
}

void PrincipalPivoting::finish() {
  for (Index slot = 0; slot < tableau_.size(); ++slot) {
    const VariableIndex k = tableau_.variable(slot);
    vertex_.at[space_[slot]][k] = dependent_[slot];
    vertex_.curves.replace(k, curves_[k]);
  }
}

void PrincipalPivoting::load(Index slot) {
  const VariableIndex k = tableau_.variable(slot);
  space_[slot] = vertex_.dependent_in(k);
  dependent_[slot] = vertex_.dependent_coordinate(k);
  limits_[slot] = vertex_.feasible_interval(k);
}

double PrincipalPivoting::violation(Index slot) const {
  const double distance = limits_[slot].distance_to(dependent_[slot]);
  return distance > tolerances_.violation[space_[slot]] +
                        threshold::kRelativeRounding * std::abs(dependent_[slot])
             ? distance
             : 0;
}

bool PrincipalPivoting::begin_run() {
  remove_shifts();
  std::array<double, 2> worst{};
  for (Index slot = 0; slot < tableau_.size(); ++slot)
    worst[space_[slot]] = std::max(worst[space_[slot]], violation(slot));
  if (std::ranges::max(worst) == 0 || ++runs_ > threshold::kMaxSimplexRuns) return false;
  Space space = repaired_ ? other(*repaired_) : kPrimal;
  if (worst[space] == 0) space = other(space);
  repaired_ = space;
  // Against stalling. It follows the violations down, so that the runs converge.
  shift_to_feasibility(other(space), threshold::kPerturbation * std::min(1.0, 1e3 * worst[space]));
  return true;
}

void PrincipalPivoting::remove_shifts() {
  finish();
  std::vector<parallel::WeightedLine> moves;
  for (Index slot = 0; slot < tableau_.size(); ++slot) {
    const VariableIndex k = tableau_.variable(slot);
    const Curve curve = curves_[k];
    const double wanted =
        vertex_.is_superbasic(k) ? curve.default_coordinate() : curve[vertex_.position[k]];
    const double move = wanted - std::exchange(vertex_.independent_coordinate(k), wanted);
    if (move != 0) moves.push_back({slot, move});
    load(slot);
  }
  tableau_.combine(moves, column_);
  parallel::add_scaled(tableau_.size(), 1, column_.data(), dependent_.data());
  monitor_.spend(work::reads(static_cast<double>(std::ssize(moves) * tableau_.size())));
}

void PrincipalPivoting::shift_to_feasibility(Space space, double margin) {
  for (Index slot = 0; slot < tableau_.size(); ++slot) {
    const VariableIndex k = tableau_.variable(slot);
    const auto [lower, upper] = limits_[slot];
    const double dependent = dependent_[slot];
    if (space_[slot] != space || std::min(dependent - lower, upper - dependent) >= margin) continue;
    vertex_.at[space][k] = dependent;
    vertex_.shift_to_feasibility(k, margin * (1 + parallel::unit_noise(k)));
    load(slot);
  }
}

// Without a block, the objective would gain the square of the violation over the curvature.
Index PrincipalPivoting::choose_violator() const {
  Index chosen = -1;
  double best = 0;
  for (Index slot = 0; slot < tableau_.size(); ++slot) {
    const double size = space_[slot] == repaired_ ? violation(slot) : 0;
    const double weight =
        std::abs(tableau_.rough_diagonal(slot)) + threshold::kWeightWithoutCurvature;
    if (!(size * size > best * weight) || has_ray_[tableau_.variable(slot)]) continue;
    chosen = slot;
    best = size * size / weight;
  }
  return chosen;
}

// Begins an iteration. Returns the slot's curvature.
double PrincipalPivoting::read_column(Index slot, Method method) {
  monitor_.count(method);
  --steps_left_;
  const parallel::WeightedLine line{slot, 1};
  tableau_.combine({&line, 1}, column_);
  const double largest = parallel::largest_magnitude(tableau_.size(), column_.data());
  least_pivot_ = threshold::kZeroTolerance * std::max(1.0, largest);
  return -column_[slot] > tolerances_.curvature * std::max(1.0, largest) ? -column_[slot] : 0;
}

void PrincipalPivoting::drive(Index slot) {
  const VariableIndex k = tableau_.variable(slot);
  const Curve curve = vertex_.curves[k];
  const Space repaired = repaired_.value();
  const Space kept = other(repaired);
  // The curve rises, so the kept coordinate goes this way and the repaired one the other.
  const int way = dependent_[slot] > limits_[slot].upper ? 1 : -1;
  const int target = vertex_.breakpoint_ahead(k, way);
  do {
    const double curvature = read_column(slot, repaired == kPrimal ? Method::dual : Method::primal);
    const Space moved = vertex_.independent_in(k);
    const double sign = moved == kept ? way : -way;
    vertex_.at[other(moved)][k] = dependent_[slot];
    const auto step_to = [&](Space space, double distance) {
      if (space == moved) return std::max(distance, 0.0);
      return curvature > 0 ? std::max(distance, 0.0) / curvature : kInfinity;
    };
    const double to_target = step_to(repaired, way * (vertex_.at[repaired][k] - curve[target]));
    const double to_corner = step_to(kept, way * (curve[target + way] - vertex_.at[kept][k]));
    const Block block =
        ratio_test(slot, kept, sign, std::min(to_target, to_corner), threshold::kFeasibility);
    if (!std::isfinite(block.step)) {
      rays_.push_back(k);
      break;
    }
    move(slot, sign * block.step);
    if (block.slot >= 0) {
      slot = pivot_out(slot, block.slot, sign);
      continue;
    }
    const Space reached = to_target <= to_corner ? repaired : kept;
    vertex_.position[k] = reached == repaired ? target : target + way;
    vertex_.at[other(moved)][k] = dependent_[slot];
    return reached == moved ? load(slot) : pivot(slot);
  } while (steps_left_ > 0);
  has_ray_[k] = true;
  vertex_.position[k] =
      curve.nearest_breakpoint(vertex_.independent_in(k), vertex_.independent_coordinate(k));
  limits_[slot] = {-kInfinity, kInfinity};
}

void PrincipalPivoting::push(Index slot) {
  const VariableIndex k = tableau_.variable(slot);
  const Curve curve = vertex_.curves[k];
  const Space space = vertex_.independent_in(k);
  const int nearest = curve.nearest_breakpoint(space, vertex_.independent_coordinate(k));
  const double target = curve.is_fixed_or_free() ? curve.default_coordinate() : curve[nearest];
  while (vertex_.independent_in(k) == space) {
    if (read_column(slot, Method::crossover) >= threshold::kMinCrashPivot) return pivot(slot);
    const double distance = target - vertex_.independent_coordinate(k);
    const double way = distance > 0 ? 1 : -1;
    const Block block = ratio_test(slot, space, way, std::abs(distance), threshold::kPushTolerance);
    move(slot, way * block.step);
    if (block.slot < 0 || steps_left_ <= 0) {
      vertex_.move_to_breakpoint(k);
      limits_[slot] = vertex_.feasible_interval(k);
      return;
    }
    slot = pivot_out(slot, block.slot, way);
  }
}

// Harris's two passes over the dependent coordinates of that space.
PrincipalPivoting::Block PrincipalPivoting::ratio_test(Index slot, Space space, double way,
                                                       double longest, double tolerance) const {
  std::vector<Block> near;
  double reach = longest;
  for (Index j = 0; j < tableau_.size(); ++j) {
    const double rate = way * column_[j];
    const double size = std::abs(rate);
    const double gap = std::max(
        0.0, rate > 0 ? limits_[j].upper - dependent_[j] : dependent_[j] - limits_[j].lower);
    if (!(gap < reach * size) || space_[j] != space || size < least_pivot_ || j == slot) continue;
    near.push_back({j, gap / size});
    reach = std::min(reach, (gap + tolerance) / size);
  }
  Block chosen{.step = longest};
  for (double largest = 0; const Block& block : near) {
    if (reach == longest || block.step > reach || std::abs(column_[block.slot]) <= largest)
      continue;
    chosen = block;
    largest = std::abs(column_[block.slot]);
  }
  return chosen;
}

void PrincipalPivoting::move(Index slot, double step) {
  vertex_.independent_coordinate(tableau_.variable(slot)) += step;
  parallel::add_scaled(tableau_.size(), step, column_.data(), dependent_.data());
}

// Returns the slot that the driven variable then has.
Index PrincipalPivoting::pivot_out(Index slot, Index blocker, double way) {
  const VariableIndex j = tableau_.variable(blocker);
  const double across = column_[blocker];
  vertex_.position[j] = vertex_.breakpoint_ahead(j, way * across > 0 ? 1 : -1);
  const double alone = std::max(0.0, -tableau_.diagonal(blocker));
  const double own = std::max(0.0, -column_[slot]);
  const double together =
      own * alone + (space_[slot] == space_[blocker] ? -1 : 1) * across * across;
  if (alone > tolerances_.curvature &&
      alone >= threshold::kShareOfASinglePivot * std::abs(together)) {
    pivot(blocker);
    return slot;
  }
  if (own > std::abs(across) && alone > tolerances_.curvature) {
    pivot(slot);
    pivot(blocker);
    return slot;
  }
  for (const Index each : {slot, blocker}) change_role(each);
  tableau_.pivot_crosswise(slot, blocker);
  for (const Index each : {slot, blocker}) load(each);
  return blocker;
}

void PrincipalPivoting::pivot(Index slot) {
  change_role(slot);
  tableau_.pivot(slot);
  load(slot);
}

void PrincipalPivoting::change_role(Index slot) {
  const VariableIndex k = tableau_.variable(slot);
  vertex_.at[space_[slot]][k] = dependent_[slot];
  vertex_.roles[k] = other(vertex_.roles[k]);
  const auto size = static_cast<double>(tableau_.size());
  monitor_.spend(work::tableau_pivot(size, size));
}

}  // namespace denselp
