// A model seen as n + m variables: the n columns, then the activities of the m rows.
#pragma once

#include <string>

#include "denselp/model.hpp"

namespace denselp {

struct Interval {
  double lower;
  double upper;

  double distance_to(double x) const { return x < lower ? lower - x : x > upper ? x - upper : 0; }
};

inline Interval bounds_of(const Model& model, Index variable) {
  const Index n = model.columns();
  if (variable < n) return {model.column_lower[variable], model.column_upper[variable]};
  return {model.row_lower[variable - n], model.row_upper[variable - n]};
}

inline std::string describe(const Model& model, Index variable) {
  const Index n = model.columns();
  return variable < n ? "column " + model.column_name(variable)
                      : "row " + model.row_name(variable - n);
}

// The factor that turns the objective into one to minimise.
inline double minimising_sign(const Model& model) {
  return model.sense == Sense::maximize ? -1 : 1;
}

inline bool has_crossed_bounds(const Model& model) {
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    if (const Interval bounds = bounds_of(model, k); bounds.lower > bounds.upper) return true;
  }
  return false;
}

}  // namespace denselp
