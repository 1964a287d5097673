#include <algorithm>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/transform/conversion.hpp"

namespace denselp {
namespace {

// A column of the dual: the multiplier of one bound of a variable, or of both where they are equal.
struct Multiplier {
  Index variable;
  double bound;
  Interval sign;  // for a minimisation
  const char* suffix;
};

constexpr Interval kPositive{0, kInfinity};
constexpr Interval kNegative{-kInfinity, 0};
constexpr Interval kAnySign{-kInfinity, kInfinity};

std::vector<Multiplier> multipliers_of(const Model& model) {
  const Index n = model.columns();
  std::vector<Multiplier> first;
  std::vector<Multiplier> later;
  for (Index k = n; k < n + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    if (lower > -kInfinity) {
      first.push_back({k, lower, lower == upper ? kAnySign : kPositive, ""});
      if (upper < kInfinity && lower != upper) later.push_back({k, upper, kNegative, "_upper"});
    } else {
      first.push_back(upper < kInfinity ? Multiplier{k, upper, kNegative, ""}
                                        : Multiplier{k, 0, {0, 0}, ""});
    }
  }
  // The multiplier of a bound of zero costs nothing, so it is the slack of the column's row.
  for (Index j = 0; j < n; ++j) {
    const auto [lower, upper] = bounds_of(model, j);
    if (lower != 0 && lower > -kInfinity) later.push_back({j, lower, kPositive, "_lower"});
    if (upper != 0 && upper < kInfinity) later.push_back({j, upper, kNegative, "_upper"});
  }
  first.insert(first.end(), later.begin(), later.end());
  return first;
}

Model dual_model(const Model& model, const std::vector<Multiplier>& multipliers) {
  const Index n = model.columns();
  const Matrix rows = transposed(model.matrix);
  Model dual(matrix_of_columns<double>(n, std::ssize(multipliers), [&](Index c, const auto& add) {
    const Index k = multipliers[c].variable;
    k < n ? add(k, 1) : rows.storage().column(k - n).for_nonzeros(add);
  }));
  const bool minimise = model.sense == Sense::minimize;
  dual.sense = minimise ? Sense::maximize : Sense::minimize;
  dual.offset = model.offset;
  dual.name = model.name.empty() ? "dual" : model.name + "_dual";
  for (Index c = 0; c < dual.columns(); ++c) {
    const auto& [variable, bound, sign, suffix] = multipliers[c];
    dual.cost[c] = bound;
    set_bounds(dual, c, minimise ? sign : Interval{0 - sign.upper, 0 - sign.lower});
    dual.column_names.push_back(name_of(model, variable) + suffix);
  }
  for (Index j = 0; j < n; ++j) {
    const bool slack_below = (minimise ? model.column_lower : model.column_upper)[j] == 0;
    const bool slack_above = (minimise ? model.column_upper : model.column_lower)[j] == 0;
    dual.row_lower[j] = slack_below ? -kInfinity : model.cost[j];
    dual.row_upper[j] = slack_above ? kInfinity : model.cost[j];
    dual.row_names.push_back(model.column_name(j));
  }
  return dual;
}

}  // namespace

Conversion dual_conversion(const Model& model) {
  require_linear(model, "the conversion to the dual");
  const std::vector<Multiplier> multipliers = multipliers_of(model);
  const auto recover = [&model, multipliers](const Solution& of_dual) {
    const double sign = minimising_sign(model);
    const auto by_row = [&](const std::vector<double>& entries, double factor) {
      std::vector<double> sums(model.rows());
      for (std::size_t c = 0; c < multipliers.size(); ++c) {
        if (const Index i = multipliers[c].variable - model.columns(); i >= 0)
          sums[i] += factor * entries[c];
      }
      return sums;
    };
    if (of_dual.status == Status::optimal)
      return Solution{
          .status = Status::optimal, .values = of_dual.duals, .duals = by_row(of_dual.values, 1)};
    if (of_dual.status == Status::unbounded)
      return Solution{.status = Status::infeasible, .row_ray = by_row(of_dual.column_ray, sign)};
    Solution improving{.status = Status::unbounded, .column_ray = of_dual.row_ray};
    for (double& entry : improving.column_ray) entry = 0 - sign * entry;
    return improving;
  };
  return {dual_model(model, multipliers), recover};
}

}  // namespace denselp
