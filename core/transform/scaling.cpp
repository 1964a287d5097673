#include "core/transform/scaling.hpp"

#include <algorithm>
#include <cmath>

namespace denselp {
namespace {

// A breakpoint that keeps a coordinate from zero must be met, so it may be at most this many units.
constexpr double kLargestForcedBreakpoint = 1e5;

// A line that equilibration lifts so much more than others, and whose breakpoints then lie so many
// units off, was not in small units: its entries are negligible.
constexpr double kSuspectLift = 1e9;

double power_of_two_near(double value) {
  return std::ldexp(1, std::clamp(std::ilogb(value), -500, 500));
}

double median(std::vector<double>& numbers) {
  if (numbers.empty()) return kInfinity;
  const auto middle = numbers.begin() + std::ssize(numbers) / 2;
  std::nth_element(numbers.begin(), middle, numbers.end());
  return *middle;
}

// The least size of a nonzero breakpoint of that space, or zero.
double least_breakpoint(const Curve& curve, Space space) {
  double least = 0;
  for (int p = 1; p <= curve.size(); ++p) {
    const double size = std::abs(curve[p]);
    if (curve.space_at(p) == space && size > 0 && (least == 0 || size < least)) least = size;
  }
  return least;
}

// The scale of a line with large entries, or zero if all are empty.
double low_scale(std::vector<double> scales) {
  std::erase(scales, 0);
  if (scales.empty()) return 0;
  const auto low = scales.begin() + std::ssize(scales) / 10;
  std::nth_element(scales.begin(), low, scales.end());
  return *low;
}

// How far that coordinate can move from zero before it meets a breakpoint.
double reach_from_zero(const Curve& curve, Space space) {
  if (curve.domain(space).distance_to(0) > 0) return 0;
  const int nearest = curve.nearest_breakpoint(space, 0);
  return curve.space_at(nearest) == space ? std::abs(curve[nearest]) : kInfinity;
}

}  // namespace

double Scaling::lift(const Program& program, Index k) const {
  return k < program.columns() ? 1 / (scale_[k] * low_scale_[kDual])
                               : scale_[k] / low_scale_[kPrimal];
}

// Rows and columns are asked apart and the smaller answer taken, because people write huge bounds
// on one or the other to mean "none".
double Scaling::typical_breakpoint(const Program& program, Space space) const {
  std::array<std::vector<double>, 2> sizes;
  double forced = 0;
  for (Index k = 0; k < program.variables(); ++k) {
    const double size = least_breakpoint(program.curves[k], space);
    if (size == 0 || scale_[k] == 0) continue;
    if (lift(program, k) < kSuspectLift)
      sizes[k < program.columns() ? 0 : 1].push_back(size * factor(space, k));
    forced = std::max(forced, program.curves[k].domain(space).distance_to(0) * factor(space, k));
  }
  const double typical = std::min(median(sizes[0]), median(sizes[1]));
  if (std::isinf(typical)) return forced;
  return std::max(forced > 0 ? std::min(typical, forced) : typical,
                  forced / kLargestForcedBreakpoint);
}

// A curvature ties the prices to the values. Few values reach their bounds under it, so it has only
// half a say against the costs.
void Scaling::choose_units(const Program& program, std::span<const double> diagonal) {
  std::array typical{typical_breakpoint(program, kPrimal), typical_breakpoint(program, kDual)};
  std::vector<double> curvatures;
  for (Index k = 0; k < std::ssize(diagonal); ++k) {
    if (diagonal[k] > 0 && scale_[k] > 0) curvatures.push_back(diagonal[k] / scale_[k] / scale_[k]);
  }
  if (!curvatures.empty()) {
    auto& [value, price] = typical;
    const double curvature = median(curvatures);
    if (value == 0) value = price > 0 ? price / curvature : 1;
    price = price > 0 ? std::max(price, std::sqrt(price * curvature * value)) : curvature * value;
  }
  for (const Space space : {kPrimal, kDual})
    unit_[space] = typical[space] > 0 ? 1 / power_of_two_near(typical[space]) : 1;
}

Scaling::Scaling(Program& program, Equilibration how, const ScaledMatrix* known,
                 std::span<const double> curvatures) {
  const Index n = program.columns();
  ScaledMatrix& matrix = program.matrix;
  matrix = known != nullptr ? *known : equilibrate(matrix.unscaled, how);
  for (const double scale : matrix.column_scale) scale_.push_back(scale > 0 ? 1 / scale : 0);
  scale_.insert(scale_.end(), matrix.row_scale.begin(), matrix.row_scale.end());
  if (how == Equilibration::none) return;

  low_scale_ = {low_scale(matrix.row_scale), low_scale(matrix.column_scale)};
  choose_units(program, curvatures);
  for (Index k = 0; k < program.variables(); ++k) {
    const Space space = k < n ? kDual : kPrimal;  // in which the line gives its coordinate
    double& line_scale = k < n ? matrix.column_scale[k] : matrix.row_scale[k - n];
    if (line_scale == 0) {
      const double breakpoint = least_breakpoint(program.curves[k], space);
      line_scale = breakpoint > 0 ? 1 / power_of_two_near(breakpoint * unit_[space]) : 1;
    } else if (lift(program, k) >= kSuspectLift) {
      const double reach = reach_from_zero(program.curves[k], space) * factor(space, k);
      if (reach >= kSuspectLift) line_scale /= power_of_two_near(std::min(reach, lift(program, k)));
    }
    scale_[k] = k < n ? 1 / line_scale : line_scale;
    program.curves.scale(k, factor(kPrimal, k), factor(kDual, k));
  }
  program.offset *= objective_factor();
}

void Scaling::apply(Point& point) const {
  for (const Space space : {kPrimal, kDual}) {
    for (Index k = 0; k < std::ssize(point.at[space]); ++k) point.at[space][k] *= factor(space, k);
  }
}

void Scaling::unscale(Space space, std::vector<double>& coordinates) const {
  for (Index k = 0; k < std::ssize(coordinates); ++k) coordinates[k] /= factor(space, k);
}

}  // namespace denselp
