#include "io/report/contours.hpp"

#include <cmath>

namespace denselp::io {

Relief::Relief(const Axis& x, const Axis& y, const std::function<double(PlanePoint)>& height) {
  for (int j = 0; j <= kCells; ++j) {
    for (int i = 0; i <= kCells; ++i) {
      const PlanePoint place{std::lerp(x.low, x.high, 1.0 * i / kCells),
                             std::lerp(y.low, y.high, 1.0 * j / kCells)};
      posts_.push_back({place, height(place)});
    }
  }
}

std::vector<double> Relief::levels(int count) const {
  std::vector<double> heights;
  for (const Post& one : posts_) {
    if (std::isfinite(one.height)) heights.push_back(one.height);
  }
  std::ranges::sort(heights);
  std::vector<double> levels;
  for (int k = 1; k <= count && !heights.empty(); ++k) {
    const double share = std::pow(k / (count + 0.4), 1.8);
    levels.push_back(
        heights[static_cast<std::size_t>(share * static_cast<double>(heights.size()))]);
  }
  return levels;
}

PlanePoint Relief::crossing(const Post& from, const Post& to, double level) {
  const double rise = to.height - from.height;
  const double share = std::isfinite(rise) ? (level - from.height) / rise : 0.5;
  return {std::lerp(from.place[0], to.place[0], share),
          std::lerp(from.place[1], to.place[1], share)};
}

std::vector<PlanePoint> Relief::contour(double level) const {
  std::vector<PlanePoint> ends;
  for (int j = 0; j < kCells; ++j) {
    for (int i = 0; i < kCells; ++i) {
      const std::array corners{post(i, j), post(i + 1, j), post(i + 1, j + 1), post(i, j + 1)};
      if (!std::ranges::all_of(corners,
                               [](const Post& corner) { return std::isfinite(corner.height); }))
        continue;
      for (std::size_t k = 0; k < corners.size(); ++k) {
        const Post& next = corners[(k + 1) % corners.size()];
        if ((corners[k].height > level) != (next.height > level))
          ends.push_back(crossing(corners[k], next, level));
      }
    }
  }
  return ends;
}

std::vector<std::vector<PlanePoint>> Relief::positive_parts() const {
  std::vector<std::vector<PlanePoint>> parts;
  const auto is_positive = [](const Post& one) { return !(one.height <= 0); };
  for (int j = 0; j < kCells; ++j) {
    bool extends = false;  // the last part is a run of whole cells that ends here
    for (int i = 0; i < kCells; ++i) {
      const std::array corners{post(i, j), post(i + 1, j), post(i + 1, j + 1), post(i, j + 1)};
      std::vector<PlanePoint> outline;
      for (std::size_t k = 0; k < corners.size(); ++k) {
        const Post& next = corners[(k + 1) % corners.size()];
        if (is_positive(corners[k])) outline.push_back(corners[k].place);
        if (is_positive(corners[k]) != is_positive(next))
          outline.push_back(crossing(corners[k], next, 0));
      }
      const bool is_whole = std::ranges::all_of(corners, is_positive);
      if (is_whole && extends) {
        std::copy_n(&outline[1], 2, &parts.back()[1]);
      } else if (!outline.empty()) {
        parts.push_back(std::move(outline));
      }
      extends = is_whole;
    }
  }
  return parts;
}

}  // namespace denselp::io
