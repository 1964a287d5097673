#include "parallel/pricing/box_scans.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr double kLowest = std::numeric_limits<double>::lowest();

}  // namespace

DENSELP_VECTORISED double mass_of(Boxes boxes) {
  double mass = 0;
#pragma omp simd reduction(+ : mass)
  for (Index j = 0; j < boxes.size; ++j) {
    const double lower = boxes.lower[j];
    const double upper = boxes.upper[j];
    mass += lower <= upper ? std::max(-lower, upper) : kEndless;
  }
  return mass;
}

DENSELP_VECTORISED void rest_by_sign(Boxes boxes, double sign, const double* cost,
                                     const double* nearness, double* value, double* distance) {
#pragma omp simd
  for (Index j = 0; j < boxes.size; ++j) {
    const double lower = boxes.lower[j];
    const double upper = boxes.upper[j];
    const double away = std::abs(cost[j]) * nearness[j];
    value[j] = sign * cost[j] >= 0 ? lower : upper;
    distance[j] = lower < upper ? away : kEndless;
  }
}

DENSELP_VECTORISED void to_margins(Boxes boxes, double sign, const double* value, double* cost) {
#pragma omp simd
  for (Index j = 0; j < boxes.size; ++j) {
    const bool is_lower = value[j] == boxes.lower[j];
    const bool is_upper = value[j] == boxes.upper[j];
    const double margin = (is_lower ? sign : -sign) * cost[j];
    const double known = (is_lower | is_upper) & (margin > kLowest) ? margin : kLowest;
    cost[j] = is_lower & is_upper ? kEndless : known;
  }
}

}  // namespace denselp::parallel
