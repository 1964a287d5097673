#include "core/methods/working_set/working_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"
#include "core/program/ray_quality.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kWorkOfAVariable = Vertex::kWorkOfAVariable;
constexpr double kScansInARound = 3;  // of each variable

float margin_in(Interval interval, double coordinate) {
  return static_cast<float>(
      std::min({coordinate - interval.lower, interval.upper - coordinate, 1e30}));
}

}  // namespace

bool is_thin(const Program& program) {
  const auto [shorter, longer] = std::minmax({program.rows(), program.columns()});
  return longer > threshold::kThinRatio * shorter + threshold::kThinMargin;
}

bool suits_working_set(const Program& program) {
  return is_thin(program) ||
         (program.matrix.is_mostly_dense() &&
          program.rows() * program.columns() > threshold::kEntriesWorthAWorkingSet);
}

Index WorkingSet::measure_margins(Monitor& monitor) {
  monitor.spend(work::scans(kScansInARound * static_cast<double>(vertex_.size())));
  return measure();
}

Index WorkingSet::measure() {
  const auto count_violators = [&](Range range) {
    Index violators = 0;
    for (VariableIndex k{range.begin}; k < range.end; ++k) {
      const double coordinate = vertex_.dependent_coordinate(k);
      const float margin = margin_in(vertex_.feasible_interval(k), coordinate);
      const bool violates =
          margin < -tolerance_ - threshold::kRelativeRounding * std::abs(coordinate);
      marks_[k].margin = violates ? margin : std::max(margin, 0.0F);
      marks_[k].is_forced = vertex_.is_superbasic(k);
      violators += violates ? 1 : 0;
    }
    return violators;
  };
  violators_ =
      parallel::reduce_ranges(vertex_.size(), kWorkOfAVariable, count_violators, std::plus());
  return violators_;
}

void WorkingSet::measure_margins_at_interior_point() {
  measure();
  violators_ = 0;
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    marks_[k].is_forced = marks_[k].is_forced || marks_[k].margin <= 0;
    violators_ += marks_[k].is_forced && !vertex_.is_inert(k) ? 1 : 0;
  }
  quota_ = threshold::kCrossoverQuotaOverRoot * std::sqrt(static_cast<double>(vertex_.size()));
}

// A variable whose role differs from its baseline is always a member. So with the slack basis as
// the baseline, every set holds the whole kernel. That is done where the kernel is small beside the
// matrix. Otherwise the baseline is the start, and only changes to it are held.
void WorkingSet::set_first_quota_and_baseline() {
  const Index kernel =
      std::ranges::count(std::span(vertex_.roles).first(program_.columns()), kBasic);
  Index superbasics = 0;
  for (VariableIndex k{0}; k < vertex_.size(); ++k)
    superbasics += vertex_.is_superbasic(k) && vertex_.curves[k].is_fixed_or_free() ? 1 : 0;
  // On top of what an interior point has set.
  quota_ += least_quota_ + static_cast<double>(superbasics + std::min(violators_, kernel));
  const bool holds_kernel = threshold::kMinShortSideOverHeldKernel * kernel <=
                            std::min(program_.columns(), program_.rows());
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    const Role in_slack_basis = k < program_.columns() ? kNonbasic : kBasic;
    marks_[k].baseline_role = holds_kernel ? in_slack_basis : vertex_.roles[k];
  }
  fewest_violators_ = vertex_.size();
}

void WorkingSet::choose() {
  if (round_ == 0) set_first_quota_and_baseline();
  if (10 * violators_ < 9 * fewest_violators_) {
    fewest_violators_ = violators_;
    stalled_rounds_ = 0;
  } else if (++stalled_rounds_ == threshold::kStalledRounds) {
    least_quota_ *= threshold::kQuotaGrowth;
    quota_ = std::max(quota_, least_quota_);
    stalled_rounds_ = 0;
  }
  const int parts = parallel::parts_for(kWorkOfAVariable * vertex_.size());
  std::vector<Pool> pools(parts);
  parallel::for_parts(parts, [&](int part) {
    pools[part] = keep_members_and_pool_others(parallel::share(vertex_.size(), part, parts));
  });
  for (const Role role : {kNonbasic, kBasic}) {
    Candidates& violators = pools[0].violators[role];
    Candidates& others = pools[0].others[role];
    for (const Pool& pool : std::span(pools).subspan(1)) {
      violators.insert(violators.end(), pool.violators[role].begin(), pool.violators[role].end());
      others.insert(others.end(), pool.others[role].begin(), pool.others[role].end());
    }
    take_stratified_sample(violators);
    take_least(others, static_cast<Index>(quota_));
  }
  ++round_;
}

// Of those that do not violate, it pools only as many as could make the quota. The noise breaks
// ties at random, and in favour of those that were members.
WorkingSet::Pool WorkingSet::keep_members_and_pool_others(Range variables) {
  const auto quota = static_cast<Index>(quota_);
  Pool pool;
  std::array<double, 2> widest{kInfinity, kInfinity};  // margin that could make it
  for (VariableIndex k{variables.begin}; k < variables.end; ++k) {
    Mark& mark = marks_[k];
    const Role role = vertex_.roles[k];
    const bool was_member = std::exchange(mark.is_member, false);
    if (vertex_.is_inert(k)) continue;
    mark.position = vertex_.position[k];
    if (role != mark.baseline_role) mark.last_active_round = round_;
    const bool was_ever_off_baseline = mark.last_active_round >= 0;
    if (was_ever_off_baseline && mark.margin < 0) mark.last_active_round = round_;
    const bool is_recent =
        was_ever_off_baseline && round_ - mark.last_active_round <= threshold::kRoundsRemembered;
    if (mark.is_forced || is_recent) {
      mark.is_member = true;
    } else if (mark.margin < 0) {
      pool.violators[role].emplace_back(mark.margin * (1 + 1e-6 * noise(k)), k);
    } else if (!(mark.margin > widest[role])) {
      Candidates& others = pool.others[role];
      others.emplace_back(mark.margin + (was_member ? 0 : tolerance_ * noise(k)), k);
      if (std::ssize(others) <= 3 * quota) continue;
      std::ranges::nth_element(others, others.begin() + quota);
      widest[role] = others[quota].first;
      others.resize(quota);
    }
  }
  return pool;
}

double WorkingSet::noise(VariableIndex k) const {
  return parallel::unit_noise(round_ * vertex_.size() + k);
}

void WorkingSet::take_least(Candidates& candidates, Index count) {
  const auto last = candidates.begin() + std::min(count, std::ssize(candidates));
  std::nth_element(candidates.begin(), last, candidates.end());
  for (auto candidate = candidates.begin(); candidate != last; ++candidate)
    marks_[candidate->second].is_member = true;
}

// The strata double in size from the worst, and each gives the same number.
void WorkingSet::take_stratified_sample(Candidates& candidates) {
  const auto each = static_cast<Index>(quota_ / 2);
  Index size = each;
  while (2 * size - each < std::ssize(candidates)) size *= 2;
  for (Index end = std::ssize(candidates); end > 0; size /= 2) {
    const Index begin = size - each;
    std::nth_element(candidates.begin(), candidates.begin() + begin, candidates.begin() + end);
    const double share = static_cast<double>(each) / static_cast<double>(size);
    for (Index place = begin; place < end; ++place) {
      const VariableIndex k = candidates[place].second;
      if (noise(k) <= share) marks_[k].is_member = true;
    }
    end = begin;
  }
}

// A long-step ratio test over the outsiders. Twice as many as it needs are taken.
bool WorkingSet::add_blockers(Space space, std::span<const double> ray) {
  double slope = 0;  // at which the objective improves along the ray, summed over the members
  Candidates blockers;
  Candidates outsiders;  // a sample of them may stop the next ray
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    if (!marks_[k].is_member && vertex_.independent_in(k) != space && !vertex_.is_inert(k))
      outsiders.emplace_back(marks_[k].margin, k);
    if (std::abs(ray[k]) <= RayQuality::kRounding) continue;
    if (marks_[k].is_member) {
      const Interval domain = vertex_.curves[k].domain(other(space));
      const double end = ray[k] > 0 ? domain.upper : domain.lower;
      if (std::isfinite(end)) slope += ray[k] * (vertex_.at[other(space)][k] - end);
    } else if (vertex_.independent_in(k) != space) {
      const Interval interval = vertex_.feasible_interval(k);
      const double step =
          ((ray[k] > 0 ? interval.upper : interval.lower) - vertex_.at[space][k]) / ray[k];
      if (step < kInfinity) blockers.emplace_back(step, k);
    }
  }
  // Each breakpoint that the ray passes takes some of its slope, and a bound takes all.
  const auto slope_taken = [&](Index count) {
    std::nth_element(blockers.begin(), blockers.begin() + count, blockers.end());
    double taken = 0;
    for (const auto& [step, k] : std::span(blockers).first(count)) {
      const Curve curve = vertex_.curves[k];
      const int here = vertex_.position[k];
      const int next = std::clamp(here + (ray[k] > 0 ? 2 : -2), 0, curve.size() + 1);
      taken += std::abs(ray[k] * (curve[next] - curve[here]));
    }
    return taken;
  };
  // With so many blockers the set was too small, and the next ones would be too.
  if (static_cast<double>(blockers.size()) > quota_) quota_ *= threshold::kQuotaGrowth;
  auto count = static_cast<Index>(quota_ / 2);
  while (count < std::ssize(blockers) && slope_taken(count) < slope) count *= 2;
  take_least(blockers, 2 * count);
  take_stratified_sample(outsiders);
  return !blockers.empty();
}

std::optional<std::vector<VariableIndex>> WorkingSet::members(Index kernel) const {
  std::vector<VariableIndex> members;
  std::array<Index, 2> own{};  // by role
  std::array<Index, 2> all{};
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    all[vertex_.roles[k]] += vertex_.is_inert(k) ? 0 : 1;
    if (!marks_[k].is_member) continue;
    members.push_back(k);
    ++own[vertex_.roles[k]];
  }
  const Index least_ratio = is_thin(program_) ? 2 : threshold::kLeastTableauOverSet;
  if (least_ratio * own[kBasic] * own[kNonbasic] >= all[kBasic] * all[kNonbasic] ||
      !can_afford_tableau(program_.matrix, (kernel + own[kBasic]) * own[kNonbasic]))
    return std::nullopt;
  return members;
}

bool WorkingSet::update_quota() {
  double exchanged = 0;
  double flipped = 0;
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    if (!marks_[k].is_member || vertex_.position[k] == marks_[k].position) continue;
    // Values and prices alternate along a curve, so an odd move is a change of role.
    ((vertex_.position[k] - marks_[k].position) % 2 == 0 ? flipped : exchanged) += 1;
  }
  quota_ = std::max({least_quota_, quota_ / threshold::kQuotaGrowth,
                     threshold::kQuotaGrowth * exchanged / 2, flipped / 2});
  return exchanged + flipped > 0;
}

}  // namespace denselp
