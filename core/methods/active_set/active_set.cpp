#include "core/methods/active_set/active_set.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"

namespace denselp {
namespace {

// Of those on all variables, which should each be the last.
constexpr int kMostFruitlessRounds = 8;

// A variable that has changed its role in so many rounds stays in every set.
constexpr int kMovesOfAMember = 2;

using Ranked = std::vector<std::pair<double, VariableIndex>>;

std::span<const Ranked::value_type> least_of(Ranked& ranked, Index count) {
  count = std::min(count, std::ssize(ranked));
  std::ranges::nth_element(ranked, ranked.begin() + count);
  return std::span(ranked).first(count);
}

}  // namespace

Point cold_start(const KktProgram& program) {
  Point point{{std::vector(program.variables(), 0.0), std::vector(program.variables(), 0.0)}};
  for (Index k = 0; k < program.variables(); ++k) {
    const Curve curve = program.curves[k];
    const auto [lower, upper] = curve.domain(kPrimal);
    const bool is_basic = k >= program.columns
                              ? lower < upper
                              : curve.is_fixed_in(kDual) ||
                                    (lower < 0 && upper > 0 && program.matrix.unscaled(k, k) != 0);
    point.roles.push_back(is_basic ? kBasic : kNonbasic);
  }
  return point;
}

Point with_active_set(const KktProgram& program, Point interior) {
  interior.roles.clear();
  for (Index k = 0; k < program.variables(); ++k) {
    const Curve curve = program.curves[k];
    const auto distance = [&](Space space) {
      const int nearest = curve.nearest_breakpoint(space, interior.at[space][k]);
      return curve.space_at(nearest) == space ? std::abs(curve[nearest] - interior.at[space][k])
                                              : kInfinity;
    };
    interior.roles.push_back(distance(kPrimal) > distance(kDual) ? kBasic : kNonbasic);
  }
  return interior;
}

ActiveSet::ActiveSet(const KktProgram& program, Point start, bool is_interior, Monitor& monitor,
                     std::function<void(const Point&)> keep)
    : program_(program),
      monitor_(monitor),
      keep_(std::move(keep)),
      vertex_{std::move(start), program.curves, std::vector<int>(program.variables())},
      is_interior_(is_interior),
      moves_(program.variables()),
      quota_(threshold::kFirstActiveQuota) {
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    vertex_.position[k] = vertex_.curves[k].nearest_breakpoint(vertex_.independent_in(k),
                                                               vertex_.independent_coordinate(k));
  }
}

Ending ActiveSet::advance(double work) {
  const double before = monitor_.work();
  Ending ending = Ending::paused;
  try {
    do {
      if (!round_) ending = begin_round();
      if (round_ && !round_->step()) end_round();
    } while (ending == Ending::paused && monitor_.work() < before + work);
  } catch (const Stopped& stopped) {
    status_ = stopped.status;
    ending = Ending::stopped;
  }
  spent_ += monitor_.work() - before;
  return ending;
}

Answer ActiveSet::take_answer() {
  if (round_) round_->finish();
  return {status_, vertex_};
}

// The number of that coordinate among the KKT matrix's columns and rows.
Index ActiveSet::in_matrix(Index k, Space space) const {
  return space == program_.own_space(k) ? k : program_.variables() + k;
}

// Independent columns that span a symmetric matrix meet their own rows in a regular one. So a
// singular active set keeps the variables whose columns the factor has kept.
BasisFactor ActiveSet::factor() {
  const std::vector<Role> given = vertex_.roles;
  const Index size = vertex_.size();
  const double curvature = program_.tolerances.curvature;
  const bool is_crash = rounds_ == 0 && is_interior_ && curvature > threshold::kCarefulCurvature;
  const double least_pivot = is_crash ? threshold::kMinCrashPivot : curvature / 10;
  for (;;) {
    std::vector<Role> roles(2 * size, kNonbasic);
    for (Index k = 0; k < size; ++k) roles[in_matrix(k, vertex_.dependent_in(k))] = kBasic;
    BasisFactor found(program_.matrix, roles, least_pivot, monitor_.checkpoint());
    monitor_.spend(found.work_of_factoring());
    bool is_principal = true;
    for (Index k = 0; k < size; ++k) {
      is_principal = is_principal && roles[k] != roles[size + k];
      if (roles[k] != kBasic) vertex_.roles[k] = role_independent_in(program_.own_space(k));
    }
    if (!is_principal) continue;
    for (VariableIndex k{0}; k < size; ++k) {
      if (vertex_.roles[k] != given[k] && (is_interior_ || rounds_ > 0)) {
        vertex_.snap_or_leave_superbasic(k);
      } else if (rounds_ == 0 || !vertex_.is_superbasic(k)) {
        vertex_.move_to_breakpoint(k);
      }
    }
    return found;
  }
}

void ActiveSet::solve(const BasisFactor& factor, Coordinates& at, Precision precision) const {
  std::vector<double> coordinates(2 * vertex_.size());
  for (Index k = 0; k < vertex_.size(); ++k) {
    const Space space = vertex_.independent_in(k);
    coordinates[in_matrix(k, space)] = at[space][k];
  }
  monitor_.spend(factor.solve_dependent(kPrimal, coordinates, precision));
  for (Index k = 0; k < vertex_.size(); ++k) {
    const Space space = vertex_.dependent_in(k);
    at[space][k] = coordinates[in_matrix(k, space)];
  }
}

// Negative for a violator, and least for one that needs a push.
double ActiveSet::margin(VariableIndex k) const {
  if (vertex_.needs_push(k)) return -kInfinity;
  const auto [lower, upper] = vertex_.feasible_interval(k);
  const double dependent = vertex_.dependent_coordinate(k);
  return std::min(dependent - lower, upper - dependent) +
         2 * program_.tolerances.violation[vertex_.dependent_in(k)] +
         100 * threshold::kRelativeRounding * std::abs(dependent);
}

Ending ActiveSet::begin_round() {
  const BasisFactor basis = factor();
  solve(basis, vertex_.at, Precision::doubled);
  if (keep_ && monitor_.snapshot_due()) keep_(vertex_);
  double least = 0;
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    if (!std::isfinite(vertex_.dependent_coordinate(k))) return Ending::broke_down;
    least = std::min(least, margin(k));
  }
  if (monitor_.report_due()) monitor_.report("active set", std::nan(""), std::min(-least, 1e300));
  const auto is_blocked = [&](VariableIndex k) { return add_blockers(basis, k); };
  if (least == 0 || !std::ranges::all_of(rays_, is_blocked)) {
    status_ = least == 0 ? Status::optimal : kFoundRay;
    return Ending::claims;
  }
  if (++rounds_ > threshold::kMaxActiveRounds || fruitless_rounds_ == kMostFruitlessRounds)
    return Ending::broke_down;
  std::vector<VariableIndex> members = choose_members();
  std::vector<VariableIndex> dependent;
  std::vector<VariableIndex> independent;
  for (const Index k : members) {
    dependent.emplace_back(in_matrix(k, vertex_.dependent_in(k)));
    independent.emplace_back(in_matrix(k, vertex_.independent_in(k)));
  }
  monitor_.spend(basis.work_of_block(std::ssize(members), std::ssize(members)));
  roles_before_ = vertex_.roles;
  round_.emplace(vertex_, program_,
                 PrincipalTableau(basis.tableau(dependent, independent), std::move(members)),
                 monitor_);
  return Ending::paused;
}

void ActiveSet::end_round() {
  round_->finish();
  rays_ = round_->rays();
  round_.reset();
  for (Index k = 0; k < vertex_.size(); ++k) {
    moves_[k] += vertex_.roles[k] != roles_before_[k] ? 1 : 0;
  }
  fruitless_rounds_ += was_whole_ ? 1 : 0;
}

// Marks the first variables that the ray meets in the whole program. False if it meets none.
bool ActiveSet::add_blockers(const BasisFactor& factor, VariableIndex driven) {
  const Space space = vertex_.independent_in(driven);
  moves_[driven] += kMovesOfAMember;
  // Later pivots may have mended it, or have given it a corner to go to.
  if (margin(driven) >= 0 || vertex_.needs_push(driven)) return true;
  const int way =
      vertex_.dependent_coordinate(driven) > vertex_.feasible_interval(driven).upper ? 1 : -1;
  if (std::isfinite(vertex_.curves[driven][vertex_.breakpoint_ahead(driven, way) + way]))
    return true;
  Coordinates rates{std::vector(vertex_.size(), 0.0), std::vector(vertex_.size(), 0.0)};
  rates[space][driven] = way;
  solve(factor, rates, Precision::doubled);
  Ranked blockers;
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    const double rate = rates[vertex_.dependent_in(k)][k];
    const auto [lower, upper] = vertex_.feasible_interval(k);
    const double limit = rate > 0 ? upper : lower;
    const bool blocks = k == driven || (vertex_.dependent_in(k) == space && std::isfinite(limit));
    if (blocks && std::abs(rate) > threshold::kZeroTolerance)
      blockers.emplace_back(
          std::isfinite(limit) ? (limit - vertex_.dependent_coordinate(k)) / rate : 0, k);
  }
  for (const auto& [step, k] : least_of(blockers, quota_ / 4)) moves_[k] += kMovesOfAMember;
  return !blockers.empty();
}

std::vector<VariableIndex> ActiveSet::choose_members() {
  // Where few variables have one role, a set without some of them would often have no optimum.
  const Index basic = std::ranges::count(vertex_.roles, kBasic);
  const Index fewer = std::min(basic, vertex_.size() - basic);
  const bool is_lopsided = 3 * fewer <= std::min(vertex_.size(), threshold::kMaxActiveMembers);
  Ranked moved;
  Ranked violators;
  Ranked others;
  Index pushes = 0;
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    if (vertex_.is_inert(k)) continue;
    const double own = margin(k);
    pushes += vertex_.needs_push(k) ? 1 : 0;
    if (moves_[k] >= kMovesOfAMember || (is_lopsided && vertex_.is_basic(k) == (fewer == basic))) {
      moved.emplace_back(own < 0 ? -kInfinity : -moves_[k], k);
    } else {
      (own < 0 ? violators : others).emplace_back(own, k);
    }
  }
  quota_ = std::max(quota_, 2 * pushes);
  const Index all = std::ssize(moved) + std::ssize(violators) + std::ssize(others);
  // Few violators make few exchanges, and need few others beside them.
  const Index needed = threshold::kFirstActiveQuota + 2 * (std::ssize(violators) + pushes);
  const Index quota = std::min({quota_, needed, threshold::kMaxActiveMembers / 4});
  quota_ += quota_ < threshold::kMaxActiveMembers ? quota_ / 4 : 0;
  was_whole_ =
      all <= std::min(threshold::kMaxActiveMembers, 5 * (std::ssize(moved) + 2 * quota) / 4);
  std::vector<VariableIndex> members;
  const auto take = [&](Ranked& from, Index count) {
    for (const auto& [rank, k] : least_of(from, was_whole_ ? all : count)) members.push_back(k);
  };
  take(moved, threshold::kMaxActiveMembers / 2);
  const Index wanted = std::ssize(members) + 3 * quota / 2;
  take(violators, quota);
  take(others, wanted - std::ssize(members));
  std::ranges::sort(members);
  return members;
}

}  // namespace denselp
