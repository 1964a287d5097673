// A function of two variables, sampled on a grid, as lines and areas to draw.
#pragma once

#include <functional>

#include "io/report/canvas.hpp"

namespace denselp::io {

class Relief {
 public:
  Relief(const Axis& x, const Axis& y, const std::function<double(PlanePoint)>& height);

  // Heights whose contours are spread over the picture, and closer together low down.
  std::vector<double> levels(int count) const;
  // By marching squares: the ends of each stroke, one pair after another.
  std::vector<PlanePoint> contour(double level) const;
  // Outlines that together cover where the height is positive, or not a number.
  std::vector<std::vector<PlanePoint>> positive_parts() const;

 private:
  struct Post {
    PlanePoint place;
    double height;
  };
  static constexpr int kCells = 110;

  const Post& post(int i, int j) const { return posts_[i + j * (kCells + 1)]; }
  static PlanePoint crossing(const Post& from, const Post& to, double level);

  std::vector<Post> posts_;
};

}  // namespace denselp::io
