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
// A free variable is weighted as if its bounds were this many times its own size away.
constexpr double kFreeRoom = 30;

}  // namespace

Segments::Segments(const Curves& curves) : base_(curves.size()), weights_(curves.size()) {
  for (Index k = 0; k < curves.size(); ++k) {
    const Curve curve = curves[k];
    if (curve.is_fixed_in(kDual)) {
      free_.push_back({k, curve[1]});
      continue;
    }
    const bool open_below = curve.space_at(1) == kDual;
    base_[k] = curve[open_below ? 2 : 1];
    const auto variable = static_cast<std::int32_t>(k);
    if (open_below) segments_.push_back({variable, -1, curve[1], curve[2], kInfinity});
    for (int p = open_below ? 3 : 2; p <= curve.size(); p += 2) {
      const double width = curve[p + 1] - curve[p - 1];
      if (width > kMinWidth * std::abs(curve[p - 1]) && width > 1e-30)
        segments_.push_back({variable, 1, curve[p], curve[p - 1], width});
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
  for (const Free& free : free_) {
    centre[kDual][free.variable] = free.price;
    weights[free.variable] = kFreeRoom;
  }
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

void Segments::set_values(const Pairs& pairs, std::vector<double>& values) const {
  std::vector<double> free_values;
  for (const Free& free : free_) free_values.push_back(values[free.variable]);
  values = base_;
  for (Index s = 0; s < count_; ++s)
    values[segments_[s].variable] += segments_[s].direction * pairs[kPrimal][s];
  for (std::size_t f = 0; f < free_.size(); ++f) values[free_[f].variable] = free_values[f];
}

double Segments::linearise(const Pairs& pairs, const Coordinates& point, double mean_product) {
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
    return std::abs(errors_[s]) / (1 + std::abs(segment.slope));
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
  const double heaviest =
      count_ > 0 ? kFreeRoom * kFreeRoom * parallel::largest_magnitude(count_, theta_.data())
                 : kInfinity;
  for (Free& free : free_) {
    const double room = kFreeRoom * (1 + std::abs(point[kPrimal][free.variable]));
    weights_[free.variable] = std::min(room * room / mean_product, heaviest);
    free.error = free.price - point[kDual][free.variable];
    worst = std::max(worst, std::abs(free.error) / (1 + std::abs(free.price)));
  }
  return worst;
}

// The g of a segment.
inline double Segments::pull(std::span<const double> change, bool full, Index s) const {
  const double from_above = s < finite_ ? change[count_ + s] * inverse_slacks_[count_ + s] : 0;
  return change[s] * inverse_slacks_[s] - from_above - (full ? errors_[s] : 0);
}

void Segments::right_side(std::span<const double> change, bool full, std::vector<double>& h) const {
  h.resize(base_.size());
  parallel::for_each_index(std::ssize(h), 2 * kWorkOfAPair, [&](Index k) {
    double sum = 0;
    for_segments_of(
        k, [&](Index s) { sum += segments_[s].direction * theta_[s] * pull(change, full, s); });
    h[k] = sum;
  });
  for (const Free& free : free_)
    h[free.variable] = full ? -weights_[free.variable] * free.error : 0;
}

void Segments::recover(const Pairs& pairs, std::span<const double> change, bool full,
                       std::span<const double> price_step, Pairs& step) const {
  for (std::vector<double>& half : step) half.resize(this->pairs());
  const auto set_pair = [&](Index p, double slack) {
    step[kPrimal][p] = slack;
    step[kDual][p] = (change[p] - pairs[kDual][p] * slack) * inverse_slacks_[p];
  };
  parallel::for_each_index(count_, 2 * kWorkOfAPair, [&](Index s) {
    const Segment& segment = segments_[s];
    const double length =
        theta_[s] * (segment.direction * price_step[segment.variable] + pull(change, full, s));
    set_pair(s, length);
    if (s < finite_) set_pair(count_ + s, -length);
  });
}

}  // namespace denselp
