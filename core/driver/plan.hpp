// Chooses the method and the form for a presolved program, from its shape and its curves alone.
// docs/methods.md gives the cost model, and perf/calibrate.py the measurements behind it.
#pragma once

#include <string>

#include "core/model/program.hpp"
#include "denselp/options.hpp"

namespace denselp {

struct Plan {
  Method method;  // `automatic` is a simplex whose start decides which
  bool dualise;   // so that the program has no more rows than columns
  bool sift;

  std::string describe() const;
};

Plan choose_plan(const Program& program, Method wanted, bool warm);

}  // namespace denselp
