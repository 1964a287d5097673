#include "core/nonlinear/one_variable.hpp"

#include <array>
#include <numbers>

namespace denselp::nonlinear {
namespace {

constexpr double kGolden = std::numbers::phi - 1;

bool lies_inside(double t, double lower, double upper) { return lower < t && t < upper; }
Sample lower_of(Sample a, Sample b) { return b.value < a.value ? b : a; }

bool shrinks_on(const GoesOn& goes_on, Sample best, double lower, double upper,
                std::string_view move = {}) {
  return goes_on({{&best.t, 1}, best.value, upper - lower, Segment{lower, upper}, move}) &&
         upper - lower > 4 * kEpsilon * std::abs(best.t);
}

// NaN unless the parabola through them opens upwards.
double vertex(Sample a, Sample b, Sample c) {
  const double first = (b.value - a.value) / (b.t - a.t);
  const double second = ((c.value - b.value) / (c.t - b.t) - first) / (c.t - a.t);
  return second > 0 && std::isfinite(second) ? (a.t + b.t - first / second) / 2 : kNotANumber;
}

void bracket_repeatedly(const Line& line, Bracket at, const GoesOn& goes_on) {
  while (shrinks_on(goes_on, at.middle, at.lower.t, at.upper.t))
    at = find_bracket(line, at.middle, (at.upper.t - at.lower.t) / 8);
}

void halve(const Line& line, Segment ends, const GoesOn& goes_on) {
  auto [a, b] = ends;
  for (Sample middle = line.at((a + b) / 2); shrinks_on(goes_on, middle, a, b);) {
    if (const Sample left = line.at((a + middle.t) / 2); left.value < middle.value) {
      b = std::exchange(middle, left).t;
    } else if (const Sample right = line.at((middle.t + b) / 2); right.value < middle.value) {
      a = std::exchange(middle, right).t;
    } else {
      a = left.t;
      b = right.t;
    }
  }
}

// Keeps the share that `next_ratio` gives, until that is zero. False once told to stop.
template <class NextRatio>
bool cut_sections(const Line& line, Segment& ends, NextRatio next_ratio, const GoesOn& goes_on) {
  auto& [a, b] = ends;
  double ratio = next_ratio();
  Sample best = line.at(b - ratio * (b - a));
  while (ratio > 0) {
    if (!shrinks_on(goes_on, best, a, b)) return false;
    Sample other = line.at(best.t < (a + b) / 2 ? a + ratio * (b - a) : b - ratio * (b - a));
    if (other.value < best.value) std::swap(best, other);
    (other.t < best.t ? a : b) = other.t;
    ratio = next_ratio();
  }
  return shrinks_on(goes_on, best, a, b);
}

void cut_by_fibonacci(const Line& line, Segment ends, double final_width, const GoesOn& goes_on) {
  // The last two points would coincide, and are set this share apart.
  constexpr double kSeparation = 0.01;
  for (bool more = true; more; final_width = (ends.upper - ends.lower) / 100) {
    const double reduction =
        std::min((1 + 2 * kSeparation) * (ends.upper - ends.lower) / final_width, 1e100);
    Vector numbers{1, 1, 2, 3};
    while (numbers.back() < reduction) numbers.push_back(numbers.back() + numbers.end()[-2]);
    const auto next_ratio = [&] {
      const double whole = numbers.back();
      numbers.pop_back();
      return whole > 2 ? numbers.back() / whole : whole == 2 ? 0.5 + kSeparation : 0;
    };
    more = cut_sections(line, ends, next_ratio, goes_on);
  }
}

void interpolate(const Line& line, Bracket bracket, const GoesOn& goes_on) {
  auto& [a, b, c] = bracket;
  std::array<double, 2> widths{kInfinity, kInfinity};
  for (std::string_view move; shrinks_on(goes_on, b, a.t, c.t, move);) {
    const double width = c.t - a.t;
    const double far_side = b.t - a.t > c.t - b.t ? a.t - b.t : c.t - b.t;
    double t = vertex(a, b, c);
    // An end that stays put would slow the parabolas down to a crawl.
    const bool trusted = lies_inside(t, a.t, c.t) && width < widths[0] / 2;
    move = trusted ? "parabola" : "section";
    if (!trusted) t = b.t + (1 - kGolden) * far_side;
    if (std::abs(t - b.t) < 1e-3 * width) t = b.t + 1e-3 * far_side;
    widths = {widths[1], width};
    Sample other = line.at(t);
    if (other.value < b.value) std::swap(b, other);
    (other.t < b.t ? a : c) = other;
  }
}

void estimate_successively(const Line& line, double start, double step, const GoesOn& goes_on) {
  const Sample first = line.at(start);
  const Sample second = line.at(start + step);
  std::vector<Sample> kept{first, second,
                           line.at(second.value < first.value ? start + 2 * step : start - step)};
  for (double moved = step;;) {
    // The best point and its two neighbours, or the next two where it is outermost.
    std::ranges::sort(kept, {}, &Sample::t);
    const auto lowest = std::ranges::min_element(kept, {}, &Sample::value);
    const Sample best = *lowest;
    const auto from = std::clamp(lowest - 1, kept.begin(), kept.end() - 3);
    kept = std::vector(from, from + 3);
    const double span = kept[2].t - kept[0].t;
    if (!goes_on({{&best.t, 1}, best.value, moved}) || span <= 8 * kEpsilon * std::abs(best.t))
      return;

    const double outward = best.t - kept[1].t;
    const double far_side = std::abs(kept[0].t - best.t) > std::abs(kept[2].t - best.t)
                                ? kept[0].t - best.t
                                : kept[2].t - best.t;
    double t = std::clamp(vertex(kept[0], kept[1], kept[2]), best.t - 4 * span, best.t + 4 * span);
    if (std::isnan(t)) t = best.t + (outward != 0 ? std::copysign(span, outward) : far_side / 2);
    if (std::ranges::any_of(kept, [&](Sample old) { return std::abs(t - old.t) < 1e-9 * span; }))
      t = best.t + far_side / 100;
    moved = std::abs(t - best.t);
    kept.push_back(line.at(t));
    if (kept[0].value == kept[2].value && kept[0].value == kept[3].value) return;
  }
}

// `propose` gives the next t from this one and its slope. `sound` lies in the function's domain.
template <class Propose>
void find_level_point(const Line& line, Segment ends, double t, double sound, Propose propose,
                      const GoesOn& goes_on) {
  auto& [a, b] = ends;
  const bool bracketed = std::isfinite(b - a);
  std::array<double, 2> steps{kInfinity, kInfinity};
  for (std::string_view move;;) {
    const double slope = line.slope(t);
    if (std::isfinite(slope)) sound = t;
    if (bracketed) ((std::isfinite(slope) ? slope < 0 : t < sound) ? a : b) = t;
    // Within a bracket, a point without a slope has only gone too far.
    const double error = bracketed && !std::isfinite(slope) ? b - a : std::abs(slope);
    if (!goes_on({{&t, 1}, {}, error, bracketed ? std::optional(ends) : std::nullopt, move}))
      return;
    double next = propose(t, slope);
    const bool trusted =
        !bracketed || (lies_inside(next, a, b) && std::abs(next - t) < steps[0] / 2);
    move = trusted ? "" : "midpoint";
    if (!trusted) next = (a + b) / 2;
    if (next == t || !std::isfinite(next)) return;
    while (!bracketed && !line.function.contains(line.point(next))) next = t + (next - t) / 2;
    steps = {steps[1], std::abs(next - t)};
    t = next;
  }
}

void follow_secants(const Line& line, Segment ends, double t, const GoesOn& goes_on) {
  Sample last{ends.lower, line.slope(ends.lower)};
  const auto secant = [&last](double at, double slope) {
    const Sample before = std::exchange(last, {at, slope});
    return at - slope * (at - before.t) / (slope - before.value);
  };
  find_level_point(line, ends, t, t, secant, goes_on);
}

}  // namespace

Bracket extend_bracket(const Line& line, Sample first, Sample second) {
  Sample third = line.at(second.t + 2 * (second.t - first.t));
  while (third.value < second.value && norm(line.point(second.t)) < 4 * kFarPoint) {
    first = std::exchange(second, third);
    third = line.at(second.t + 2 * (second.t - first.t));
  }
  return first.t < third.t ? Bracket{first, second, third} : Bracket{third, second, first};
}

Bracket find_bracket(const Line& line, Sample start, double step) {
  const Sample ahead = line.at(start.t + step);
  const Sample behind = line.at(start.t - step);
  const Sample next = lower_of(ahead, behind);
  return next.value < start.value ? extend_bracket(line, start, next)
                                  : Bracket{behind, start, ahead};
}

void minimize_on_line(LineSearch method, const Line& line, const LineStart& start,
                      const GoesOn& goes_on) {
  const auto newton = [&](double t, double slope) { return t - slope / line.curvature(t); };
  if (method == LineSearch::powell)
    return estimate_successively(line, start.t, start.step, goes_on);
  if (method == LineSearch::newton_raphson) {
    return find_level_point(line, start.interval.value_or(Segment{-kInfinity, kInfinity}), start.t,
                            start.t, newton, goes_on);
  }
  const std::optional<Bracket> known =
      start.interval ? start.bracket : find_bracket(line, line.at(start.t), start.step);
  Segment ends = known ? Segment{known->lower.t, known->upper.t} : *start.interval;
  const double inner = known ? known->middle.t : start.t;
  const auto bracket = [&] {
    return known ? *known : Bracket{line.at(ends.lower), line.at(inner), line.at(ends.upper)};
  };
  switch (method) {
    case LineSearch::bracketing: return bracket_repeatedly(line, bracket(), goes_on);
    case LineSearch::halving: return halve(line, ends, goes_on);
    case LineSearch::fibonacci: return cut_by_fibonacci(line, ends, start.final_width, goes_on);
    case LineSearch::quadratic: return interpolate(line, bracket(), goes_on);
    case LineSearch::secant: return follow_secants(line, ends, inner, goes_on);
    case LineSearch::midpoint:
      return find_level_point(
          line, ends, (ends.lower + ends.upper) / 2, inner,
          [](double, double) { return kNotANumber; }, goes_on);
    default: cut_sections(line, ends, [] { return kGolden; }, goes_on);
  }
}

}  // namespace denselp::nonlinear
