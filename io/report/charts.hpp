// Line and bar charts, as the markup of a Figure. With nothing to show, the markup is empty.
#pragma once

#include "io/report/canvas.hpp"

namespace denselp::io {

struct Series {
  std::string name;
  std::vector<PlanePoint> points;
};

// An axis with no range takes that of the data.
std::string line_chart(Axis x, Axis y, const std::vector<Series>& curves);

struct Bar {
  std::string name;
  double share;  // of the full length
  std::string text;
};

// The mark is a line across all the bars.
std::string bar_chart(const std::vector<Bar>& bars, const std::optional<Bar>& mark = std::nullopt);

}  // namespace denselp::io
