#include "core/methods/barrier/segments.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kMinWidth = 1e-13;
// Scaling makes typical values and prices one. A start far inside that size can stall.
constexpr double kMinShift = 0.2;
// A free variable is weighted as if its bounds were this many times its own size away, and a fixed
// one as if its price were. More would drown the other weights in a sum.
constexpr double kRoom = 30;
// Where nothing is divided by a fixed variable's weight, it need not hold the prices back.
constexpr double kWideRoom = 1e6;
// Below this, the rounding in dependent rows would throw the first prices far out.
constexpr double kLeastFirstWeight = 1e-9;

}  // namespace

Segments::Segments(const Program& program, std::span<const Index> sparse_rows)
    : base_(program.variables()), weights_(program.variables()) {
  const Curves& curves = program.curves;
  for (Index k = 0; k < curves.size(); ++k) {
    const Curve curve = curves[k];
    if (curve.is_fixed_in(kDual)) {
      free_.push_back({k, curve[1], kRoom, program.curvature_of(k)});
      continue;
    }
    const bool open_below = curve.space_at(1) == kDual;
    base_[k] = curve[open_below ? 2 : 1];
    const auto variable = static_cast<std::int32_t>(k);
    const std::size_t before = segments_.size();
    if (open_below) segments_.push_back({variable, -1, curve[1], curve[2], kInfinity});
    for (int p = open_below ? 3 : 2; p <= curve.size(); p += 2) {
      const double width = curve[p + 1] - curve[p - 1];
      if (width > kMinWidth * std::abs(curve[p - 1]) && width > 1e-30)
        segments_.push_back({variable, 1, curve[p], curve[p - 1], width});
    }
    const bool is_sparse = std::ranges::binary_search(sparse_rows, k - program.columns());
    if (segments_.size() == before) {
      fixed_.push_back({k, base_[k], is_sparse ? kRoom : kWideRoom});
    } else if (is_sparse && !open_below && segments_.back().width < kInfinity) {
      boxed_.push_back({k});
    }
  }
  const auto endless = std::ranges::stable_partition(
      segments_, [](const Segment& s) { return s.width < kInfinity; });
  count_ = std::ssize(segments_);
  finite_ = count_ - std::ssize(endless);
  theta_.resize(count_);
  errors_.resize(count_);
  inverse_slacks_.resize(pairs());
  first_of_.assign(curves.size(), -1);
  next_.resize(count_);
  for (Index s = count_ - 1; s >= 0; --s)
    next_[s] = std::exchange(first_of_[segments_[s].variable], static_cast<std::int32_t>(s));
}

template <class Visit>
void Segments::for_segments_of(Index variable, const Visit& visit) const {
  for (Index s = first_of_[variable]; s >= 0; s = next_[s]) visit(s);
}

void Segments::describe_centre(Coordinates& centre, std::vector<double>& weights) const {
  centre = {base_, std::vector<double>(base_.size())};
  weights.assign(base_.size(), 0);
  for (const Segment& segment : segments_) {
    const double weight = std::min(1.0, segment.width * segment.width);
    // A wide segment may stand for no bound at all, so its middle means nothing.
    if (segment.width < kInfinity) {
      const double margin = std::min(segment.width / 2, 1.0);
      centre[kPrimal][segment.variable] +=
          std::clamp(-segment.start, margin, segment.width - margin);
    }
    centre[kDual][segment.variable] += weight * segment.slope;
    weights[segment.variable] += weight;
  }
  for (std::size_t k = 0; k < weights.size(); ++k)
    centre[kDual][k] /= weights[k] > 0 ? weights[k] : 1;
  for (const Pinned& free : free_) {
    centre[kDual][free.variable] = free.coordinate;
    weights[free.variable] = std::min(kRoom, 1 / free.curvature);
  }
  for (const Boxed& boxed : boxed_)
    weights[boxed.variable] = std::max(weights[boxed.variable], 1e-3 / (kRoom * kRoom));
  for (const Pinned& fixed : fixed_)
    weights[fixed.variable] = std::max(1e-3 / (fixed.room * fixed.room), kLeastFirstWeight);
}

Pairs Segments::start_from(const Coordinates& point) const {
  Pairs start{std::vector<double>(pairs()), std::vector<double>(pairs())};
  auto& [slack, multiplier] = start;
  std::array<double, 2> shift{};  // the mean size of the slacks, and of the multipliers
  for (Index s = 0; s < count_; ++s) {
    const Segment& segment = segments_[s];
    slack[s] = segment.direction * (point[kPrimal][segment.variable] - segment.start);
    multiplier[s] = segment.direction * (segment.slope - point[kDual][segment.variable]);
    const double nearest = std::min(slack[s], segment.width - slack[s]);
    shift[kPrimal] += nearest < 0 ? nearest * nearest : std::min(nearest * nearest, 1e2);
    shift[kDual] += std::min(multiplier[s] * multiplier[s], 1e6);
  }
  for (double& size : shift)
    size = std::max(kMinShift, std::sqrt(size / static_cast<double>(count_ + 1)));

  const double product = shift[kPrimal] * shift[kDual];
  const auto inside = [&](double length, double price) {
    return std::max(price, 0.0) + std::min(shift[kDual], 10 * product / length);
  };
  for (Index s = 0; s < count_; ++s) {
    const double width = segments_[s].width;
    const double margin = std::min(shift[kPrimal], 0.3 * width);
    slack[s] = s < finite_ ? std::clamp(slack[s], margin, width - margin)
                           : std::max(slack[s], 0.0) + margin;
    if (s < finite_) {
      slack[count_ + s] = std::max(margin, width - slack[s]);
      multiplier[count_ + s] = inside(slack[count_ + s], -multiplier[s]);
    }
    multiplier[s] = inside(slack[s], multiplier[s]);
  }
  // A far bound with a multiplier to match its price would swamp every other product.
  for (Index p = 0; p < pairs(); ++p)
    multiplier[p] = std::min(multiplier[p], 1e3 * product / slack[p]);
  return start;
}

Pairs Segments::centred_at_zero() const {
  Pairs start{std::vector<double>(pairs()), std::vector<double>(pairs())};
  auto& [slack, multiplier] = start;
  for (Index s = 0; s < count_; ++s) {
    const Segment& segment = segments_[s];
    slack[s] = -segment.direction * segment.start;
    multiplier[s] = segment.direction * segment.slope;
    if (s >= finite_) continue;
    slack[count_ + s] = segment.width - slack[s];
    multiplier[count_ + s] =
        std::max(-multiplier[s], 0.0) + 1 / std::max(slack[s], slack[count_ + s]);
    multiplier[s] += multiplier[count_ + s];
  }
  return start;
}

Pairs Segments::pairs_from(const Segments& whole, const Pairs& pairs,
                           std::span<const Index> variables) const {
  Pairs own{std::vector<double>(this->pairs()), std::vector<double>(this->pairs())};
  for (Index k = 0; k < std::ssize(variables); ++k) {
    Index from = whole.first_of_[variables[k]];
    for_segments_of(k, [&](Index s) {
      for (const Space space : {kPrimal, kDual}) {
        own[space][s] = pairs[space][from];
        if (s < finite_) own[space][count_ + s] = pairs[space][whole.count_ + from];
      }
      from = whole.next_[from];
    });
  }
  return own;
}

void Segments::set_values(const Pairs& pairs, std::vector<double>& values) const {
  std::vector<double> free_values;
  for (const Pinned& free : free_) free_values.push_back(values[free.variable]);
  values = base_;
  for (Index s = 0; s < count_; ++s)
    values[segments_[s].variable] += segments_[s].direction * pairs[kPrimal][s];
  for (std::size_t f = 0; f < free_.size(); ++f) values[free_[f].variable] = free_values[f];
}

std::array<double, 2> Segments::linearise(const Pairs& pairs, const Coordinates& point,
                                          double mean_product) {
  const std::vector<double>& slack = pairs[kPrimal];
  const std::vector<double>& multiplier = pairs[kDual];
  const auto linearise_segment = [&](Index s) {
    const Segment& segment = segments_[s];
    inverse_slacks_[s] = 1 / slack[s];
    double stiffness = multiplier[s] * inverse_slacks_[s];
    errors_[s] =
        segment.direction * (segment.slope - point[kDual][segment.variable]) - multiplier[s];
    if (s < finite_) {
      inverse_slacks_[count_ + s] = 1 / slack[count_ + s];
      stiffness += multiplier[count_ + s] * inverse_slacks_[count_ + s];
      errors_[s] += multiplier[count_ + s];
    }
    theta_[s] = 1 / stiffness;
    weights_[segment.variable] += theta_[s];
    // Between near bounds, both multipliers are large.
    const double both = s < finite_ ? std::min(multiplier[s], multiplier[count_ + s]) : 0;
    return std::abs(errors_[s]) / (1 + std::abs(segment.slope) + both);
  };
  const auto linearise_variables = [&](Range range) {
    double worst = 0;
    for (Index k = range.begin; k < range.end; ++k) {
      weights_[k] = 0;
      for_segments_of(k, [&](Index s) { worst = std::max(worst, linearise_segment(s)); });
    }
    return worst;
  };
  double worst = parallel::reduce_ranges(std::ssize(base_), 4 * kWorkOfAPair, linearise_variables,
                                         [](double a, double b) { return std::max(a, b); });
  // A weight far above all others would drown them in the normal equations.
  Interval range{kInfinity, 0};
  if (count_ > 0) range.upper = parallel::largest_magnitude(count_, theta_.data());
  if (count_ > 0 && !fixed_.empty()) range.lower = std::ranges::min(theta_);
  for (const Pinned& free : free_) {
    if (free.curvature > 0)
      range = {std::min(range.lower, 1 / free.curvature),
               std::max(range.upper, 1 / free.curvature)};
  }
  const double heaviest = count_ > 0 ? kRoom * kRoom * range.upper : kInfinity;
  // Where the point diverges, so do the products, and they then say nothing of its scale.
  mean_product = std::min(mean_product, 1.0);
  for (Pinned& free : free_) {
    const double room = free.room * (1 + std::abs(point[kPrimal][free.variable]));
    weights_[free.variable] =
        free.curvature > 0 ? 1 / free.curvature : std::min(room * room / mean_product, heaviest);
    const double slope = free.coordinate + free.curvature * point[kPrimal][free.variable];
    free.error = slope - point[kDual][free.variable];
    worst = std::max(worst, std::abs(free.error) / (1 + std::abs(slope)));
  }
  const double lightest = count_ > 0 ? range.lower : 0;
  double worst_value = 0;
  for (Pinned& fixed : fixed_) {
    const double size = 1 + std::abs(point[kDual][fixed.variable]);
    weights_[fixed.variable] =
        std::max(mean_product / (size * size), lightest) / (fixed.room * fixed.room);
    fixed.error = fixed.coordinate - point[kPrimal][fixed.variable];
    worst_value = std::max(worst_value, std::abs(fixed.error) / (1 + std::abs(fixed.coordinate)));
  }
  for (auto& [k, raise] : boxed_) {
    const double room = kRoom * (1 + std::abs(point[kDual][k]));
    raise = std::max(0.0, mean_product / (room * room) - weights_[k]);
    weights_[k] += raise;
  }
  return {worst_value, worst};
}

// The g of a segment.
inline double Segments::pull(std::span<const double> change, double share, Index s) const {
  const double from_above = s < finite_ ? change[count_ + s] * inverse_slacks_[count_ + s] : 0;
  return change[s] * inverse_slacks_[s] - from_above - share * errors_[s];
}

void Segments::right_side(std::span<const double> change, double share,
                          std::vector<double>& h) const {
  h.resize(base_.size());
  parallel::for_each_index(std::ssize(h), 2 * kWorkOfAPair, [&](Index k) {
    double sum = 0;
    for_segments_of(
        k, [&](Index s) { sum += segments_[s].direction * theta_[s] * pull(change, share, s); });
    h[k] = sum;
  });
  for (const Pinned& free : free_) h[free.variable] = -share * weights_[free.variable] * free.error;
  for (const Pinned& fixed : fixed_) h[fixed.variable] = share * fixed.error;
}

void Segments::recover(const Pairs& pairs, std::span<const double> change, double share,
                       Coordinates& moves, Pairs& step) const {
  const std::vector<double>& price_step = moves[kDual];
  for (const auto& [k, raise] : boxed_) moves[kPrimal][k] -= raise * price_step[k];
  for (std::vector<double>& half : step) half.resize(this->pairs());
  const auto set_pair = [&](Index p, double slack) {
    step[kPrimal][p] = slack;
    step[kDual][p] = (change[p] - pairs[kDual][p] * slack) * inverse_slacks_[p];
  };
  parallel::for_each_index(count_, 2 * kWorkOfAPair, [&](Index s) {
    const Segment& segment = segments_[s];
    const double length =
        theta_[s] * (segment.direction * price_step[segment.variable] + pull(change, share, s));
    set_pair(s, length);
    if (s < finite_) set_pair(count_ + s, -length);
  });
}

double Segments::duality_gap(const Pairs& pairs, const Coordinates& point) const {
  double gap = parallel::dot(std::ssize(base_), base_.data(), point[kDual].data());
  for (Index s = 0; s < count_; ++s)
    gap += segments_[s].direction * segments_[s].slope * pairs[kPrimal][s];
  for (Index s = 0; s < finite_; ++s) gap += segments_[s].width * pairs[kDual][count_ + s];
  for (const Pinned& free : free_) gap += free.coordinate * point[kPrimal][free.variable];
  return gap;
}

}  // namespace denselp
