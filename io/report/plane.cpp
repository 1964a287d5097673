#include "io/report/plane.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "io/report/canvas.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io {
namespace {

using Polygon = std::vector<PlanePoint>;

constexpr double kFrameHeight = 380;
constexpr std::size_t kMaxLines = 16;
constexpr std::size_t kMaxEllipses = 40;

// normal'x <= bound, with a normal of length one.
struct HalfPlane {
  PlanePoint normal;
  double bound;
  Index variable;

  double excess(const PlanePoint& x) const { return normal[0] * x[0] + normal[1] * x[1] - bound; }
  double tolerance(const PlanePoint& x) const {
    return 1e-9 * std::abs(bound) + 1e-12 * (std::abs(x[0]) + std::abs(x[1]));
  }
};

std::vector<HalfPlane> half_planes_of(const Model& model) {
  std::vector<HalfPlane> planes;
  for (Index k = 0; k < 2 + model.rows(); ++k) {
    const double a = k < 2 ? static_cast<double>(k == 0) : model.matrix(k - 2, 0);
    const double b = k < 2 ? static_cast<double>(k == 1) : model.matrix(k - 2, 1);
    const double length = std::hypot(a, b);
    const auto [lower, upper] = bounds_of(model, k);
    if (std::isfinite(upper / length))
      planes.push_back({{a / length, b / length}, upper / length, k});
    if (std::isfinite(lower / length))
      planes.push_back({{-a / length, -b / length}, -lower / length, k});
  }
  return planes;
}

PlanePoint crossing(const PlanePoint& from, const PlanePoint& to, const HalfPlane& plane) {
  const double share =
      std::clamp(plane.excess(from) / (plane.excess(from) - plane.excess(to)), 0.0, 1.0);
  const PlanePoint near{std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)};
  // Between far ends, rounding leaves it well off the line.
  return {near[0] - plane.excess(near) * plane.normal[0],
          near[1] - plane.excess(near) * plane.normal[1]};
}

// Sutherland and Hodgman's clipping. A polygon on the line stays, so an equality leaves a segment.
Polygon clipped(const Polygon& polygon, const HalfPlane& plane) {
  Polygon inside;
  for (std::size_t v = 0; v < polygon.size(); ++v) {
    const PlanePoint& from = polygon[v];
    const PlanePoint& to = polygon[(v + 1) % polygon.size()];
    const bool keeps = plane.excess(from) <= plane.tolerance(from);
    if (keeps) inside.push_back(from);
    if (keeps == (plane.excess(to) <= plane.tolerance(to))) continue;
    inside.push_back(crossing(from, to, plane));
  }
  return inside;
}

Polygon box_of(const Axis& x, const Axis& y) {
  return {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
}

// Whether it takes off more than the eye would notice of the polygon's width across it.
bool cuts_visibly(const Polygon& polygon, const HalfPlane& plane) {
  constexpr double kVisibleShare = 3e-4;
  double least = kInfinity;
  double most = -kInfinity;
  for (const PlanePoint& corner : polygon) {
    least = std::min(least, plane.excess(corner));
    most = std::max(most, plane.excess(corner));
  }
  return most > kVisibleShare * (most - least);
}

// Once there are many corners, only visible cuts are made. That keeps them to a few hundred, and
// the time linear. A cut that was passed over may show when the region has shrunk, so it is tried
// again.
Polygon region_in(Polygon region, std::vector<HalfPlane> planes) {
  constexpr std::size_t kManyCorners = 64;
  constexpr int kMostPasses = 8;
  // In the order of their angles, each would cut visibly into the side that is still open.
  if (planes.size() > kManyCorners) std::ranges::shuffle(planes, std::mt19937(planes.size()));
  std::size_t before = 0;
  for (int pass = 0; pass < kMostPasses && planes.size() != before; ++pass) {
    before = planes.size();
    std::vector<HalfPlane> passed_over;
    for (const HalfPlane& plane : planes) {
      parallel::count_work(std::ssize(region));
      if (region.size() > kManyCorners && !cuts_visibly(region, plane)) {
        passed_over.push_back(plane);
      } else {
        region = clipped(region, plane);
      }
    }
    planes = std::move(passed_over);
  }
  return region;
}

// The ends of the boundary inside the box, if it meets it.
Polygon line_in(const Polygon& box, const HalfPlane& plane) {
  Polygon ends;
  for (std::size_t v = 0; v < box.size(); ++v) {
    const PlanePoint& to = box[(v + 1) % box.size()];
    if ((plane.excess(box[v]) < 0) != (plane.excess(to) < 0))
      ends.push_back(crossing(box[v], to, plane));
  }
  return ends;
}

Polygon outline_of(const History::Ellipse& ellipse) {
  constexpr int kCorners = 96;
  const double a = std::sqrt(ellipse.shape[0]);
  const double b = a > 0 ? ellipse.shape[1] / a : 0;
  const double c = std::sqrt(std::max(0.0, ellipse.shape[3] - b * b));
  Polygon outline;
  for (int k = 0; k < kCorners; ++k) {
    const double angle = 2 * std::numbers::pi * k / kCorners;
    outline.push_back({ellipse.centre[0] + a * std::cos(angle),
                       ellipse.centre[1] + b * std::cos(angle) + c * std::sin(angle)});
  }
  return outline;
}

// The region's corners; or where there is no region, the point of each line nearest the origin.
Polygon landmarks_of(const std::vector<HalfPlane>& planes) {
  double far = 1;
  for (const HalfPlane& plane : planes) far = std::max(far, 1e3 * std::abs(plane.bound));
  const Axis wide{.low = -far, .high = far};
  Polygon corners = region_in(box_of(wide, wide), planes);
  std::erase_if(corners, [&](const PlanePoint& x) {
    return std::max(std::abs(x[0]), std::abs(x[1])) > 0.999 * far;
  });
  if (corners.size() > 2) return corners;
  for (const HalfPlane& plane : planes)
    corners.push_back({plane.normal[0] * plane.bound, plane.normal[1] * plane.bound});
  return corners;
}

// Both axes get one scale unless their lengths differ widely.
std::pair<Axis, Axis> window_on(const Model& model, const Polygon& landmarks,
                                const History& history) {
  Axis x{model.column_name(0)};
  Axis y{model.column_name(1)};
  const auto include = [&](const Polygon& points) {
    for (const PlanePoint& point : points) {
      x.include(point[0]);
      y.include(point[1]);
    }
  };
  include(landmarks);
  if (history.ellipses.empty()) include(history.path);
  x.pad(0.12);
  y.pad(0.12);
  const double size = std::max(x.high - x.low, y.high - y.low);
  // A short run is shown whole, and a long one from near the region.
  const double largest = (history.ellipses.size() < 15 ? 4 : 0.8) * size;
  const auto first_near =
      std::ranges::find_if(history.ellipses, [&](const History::Ellipse& ellipse) {
        return std::sqrt(std::max(ellipse.shape[0], ellipse.shape[3])) < largest;
      });
  if (first_near != history.ellipses.end()) {
    include(outline_of(*first_near));
    x.pad(0.03);
    y.pad(0.03);
  }
  const double ratio = (x.high - x.low) / (y.high - y.low) * kFrameHeight / Canvas::kFrameWidth;
  if (ratio > 1 && ratio < 3) y.pad((ratio - 1) / 2);
  if (ratio < 1 && ratio > 1.0 / 3) x.pad((1 / ratio - 1) / 2);
  return {x, y};
}

void draw_rows(Canvas& canvas, const Model& model, const std::vector<HalfPlane>& planes,
               const Polygon& box) {
  for (const HalfPlane& plane : planes) {
    const Polygon line = line_in(box, plane);
    if (line.empty()) continue;
    canvas.line(line, "thin s7");
    const Interval bounds = bounds_of(model, plane.variable);
    if (bounds.lower != bounds.upper)
      canvas.arrows_across(line.front(), line.back(), {-plane.normal[0], -plane.normal[1]}, "s7");
    const auto [from, to] = std::ranges::minmax(line);
    if (plane.variable >= 2)
      canvas.label({std::lerp(from[0], to[0], 0.92), std::lerp(from[1], to[1], 0.92)},
                   name_of(model, plane.variable), "s7", true);
  }
}

// The window's own edges are not drawn, so a region that goes on beyond them looks open.
bool draw_region(Canvas& canvas, const Polygon& region, const Axis& x, const Axis& y) {
  const auto lies_on = [](double a, double b, const Axis& axis) {
    const auto near = [&](double end) {
      return std::max(std::abs(a - end), std::abs(b - end)) <= 1e-9 * (axis.high - axis.low);
    };
    return near(axis.low) || near(axis.high);
  };
  Polygon edges;
  bool is_open = false;
  for (std::size_t v = 0; v < region.size(); ++v) {
    const PlanePoint& from = region[v];
    const PlanePoint& to = region[(v + 1) % region.size()];
    if (lies_on(from[0], to[0], x) || lies_on(from[1], to[1], y)) {
      is_open = true;
    } else {
      edges.insert(edges.end(), {from, to});
    }
  }
  canvas.polygon(region, "shade s0");
  canvas.strokes(edges, "line s0");
  return is_open;
}

void draw_way(Canvas& canvas, const History& history) {
  for (std::size_t e = 0; e < std::min(kMaxEllipses, history.ellipses.size()); ++e)
    canvas.polygon(outline_of(history.ellipses[e]), "thin faint s3");
  canvas.line(history.path, history.ellipses.empty() ? "line s1" : "thin s1");
  for (std::size_t p = 0; p < history.path.size(); ++p) {
    canvas.dot(history.path[p], history.ellipses.empty() ? 4 : 2.5, "s1");
    if (p < kMaxEllipses) canvas.label(history.path[p], std::to_string(p), "s1");
  }
}

}  // namespace

Figure plane_figure(const Model& model, const Solution& solution, const History& history) {
  const std::vector<HalfPlane> planes = half_planes_of(model);
  Polygon landmarks = landmarks_of(planes);
  const bool has_point = !solution.values.empty();
  const PlanePoint answer =
      has_point ? PlanePoint{solution.values[0], solution.values[1]} : PlanePoint();
  if (has_point) landmarks.push_back(answer);
  const auto [x, y] = window_on(model, landmarks, history);
  const Polygon box = box_of(x, y);
  const Polygon region = region_in(box, planes);

  Canvas canvas(x, y, kFrameHeight);
  const bool is_open = draw_region(canvas, region, x, y);
  const bool has_lines = planes.size() <= kMaxLines || region.empty();
  if (has_lines)
    draw_rows(canvas, model,
              {planes.begin(), planes.begin() + std::min(planes.size(), 4 * kMaxLines)}, box);
  draw_way(canvas, history);
  std::string mark;
  if (solution.status == Status::optimal) {
    // With the level line of a linear objective.
    const double length = std::hypot(model.cost[0], model.cost[1]);
    HalfPlane level{{model.cost[0] / length, model.cost[1] / length}, 0};
    level.bound = level.excess(answer);
    if (length > 0 && !is_quadratic(model)) canvas.line(line_in(box, level), "line dashed s2");
    mark = fmt::format("optimum ({:.6g}, {:.6g})", answer[0] + 0.0, answer[1] + 0.0);
  } else if (solution.status == Status::unbounded) {
    const std::vector<double>& ray = solution.column_ray;
    const double length = 2 * std::max(x.high - x.low, y.high - y.low) / std::hypot(ray[0], ray[1]);
    canvas.line({answer, {answer[0] + length * ray[0], answer[1] + length * ray[1]}},
                "line dashed s2");
    mark = "improving ray";
  }
  if (!mark.empty()) canvas.dot(answer, 5, "s2");
  const bool ellipses = !history.ellipses.empty();
  std::string caption = region.empty() ? "No point lies on the allowed side of every line."
                        : ellipses
                            ? "Each ellipse holds the part of the one before that its cut kept."
                            : "The feasible region and the answer.";
  if (is_open) caption += " The region goes on beyond the frame.";
  if (has_lines && !planes.empty()) caption += " Arrows point to each line's allowed side.";
  return {"The plane", caption,
          canvas.svg() + legend({region.empty() ? "" : "region",
                                 history.path.empty() ? ""
                                 : ellipses           ? "centres"
                                                      : "path",
                                 mark, ellipses ? "ellipses" : ""})};
}

}  // namespace denselp::io
