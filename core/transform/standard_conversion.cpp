#include <cmath>

#include "core/matrix/products.hpp"
#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/transform/conversion.hpp"
#include "core/verify/residuals.hpp"

namespace denselp {
namespace {

// A column of the standard form. Each variable, a row's activity too, is its origin plus its parts
// times their signs. A part with no sign is the room left below an upper bound.
struct Part {
  Index variable;
  double sign;
  Index width_row;  // or -1
  const char* suffix;
};

struct Layout {
  explicit Layout(const Model& model) : rows(model.rows()) {
    std::vector<Part> later;
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const auto [lower, upper] = bounds_of(model, k);
      const bool is_row = k >= model.columns();
      origin.push_back(lower > -kInfinity ? lower : upper < kInfinity ? upper : 0);
      if (is_row && lower == upper) continue;
      const bool boxed = lower > -kInfinity && upper < kInfinity;
      parts.push_back({k, lower == -kInfinity && upper < kInfinity ? -1.0 : 1.0, boxed ? rows : -1,
                       is_row ? "_slack" : ""});
      if (boxed) later.push_back({k, 0, rows++, "_room"});
      if (lower == -kInfinity && upper == kInfinity) later.push_back({k, -1, -1, "_minus"});
    }
    parts.insert(parts.end(), later.begin(), later.end());
  }

  Index rows;
  std::vector<double> origin;
  std::vector<Part> parts;
};

Model standard_model(const Model& model, const Layout& layout) {
  const Index n = model.columns();
  Model standard(matrix_of_columns<double>(
      layout.rows, std::ssize(layout.parts), [&](Index c, const auto& add) {
        const Part& part = layout.parts[c];
        if (part.variable >= n) {
          add(part.variable - n, -part.sign);
        } else if (part.sign != 0) {
          model.matrix.storage().column(part.variable).for_nonzeros([&](Index i, double value) {
            add(i, part.sign * value);
          });
        }
        if (part.width_row >= 0) add(part.width_row, 1);
      }));
  standard.sense = model.sense;
  standard.name = model.name;
  standard.offset = model.offset + objective_at(model, layout.origin);

  std::vector<double> excess(model.rows());
  for (Index i = 0; i < model.rows(); ++i) excess[i] = -layout.origin[n + i];
  add_product(model.matrix, std::span(layout.origin).first(n), excess, Precision::doubled);
  for (Index i = 0; i < model.rows(); ++i) {
    standard.row_lower[i] = 0 - excess[i];
    standard.row_names.push_back(model.row_name(i));
  }
  for (Index c = 0; c < standard.columns(); ++c) {
    const auto& [variable, sign, width_row, suffix] = layout.parts[c];
    standard.cost[c] = variable < n ? sign * model.cost[variable] + 0.0 : 0;
    standard.column_names.push_back(name_of(model, variable) + suffix);
    if (sign != 0) continue;
    standard.row_lower[width_row] = bounds_of(model, variable).upper - layout.origin[variable];
    standard.row_names.push_back(name_of(model, variable) + "_width");
  }
  standard.row_upper = standard.row_lower;
  return standard;
}

}  // namespace

Conversion standard_conversion(const Model& model) {
  require_linear(model, "the standard form");
  const Layout layout(model);
  const auto recover = [&model, layout](const Solution& standard) {
    const auto by_column = [&](const std::vector<double>& entries, double origin_factor) {
      std::vector<double> sums(model.columns());
      for (std::size_t j = 0; j < sums.size(); ++j) sums[j] = origin_factor * layout.origin[j];
      for (std::size_t c = 0; c < entries.size(); ++c) {
        if (const Part& part = layout.parts[c]; part.variable < model.columns())
          sums[part.variable] += part.sign * entries[c];
      }
      return sums;
    };
    const auto by_row = [&](const std::vector<double>& entries) {
      return std::vector(entries.begin(), entries.begin() + model.rows());
    };
    if (standard.status == Status::infeasible)
      return Solution{.status = standard.status, .row_ray = by_row(standard.row_ray)};
    Solution solution{.status = standard.status, .values = by_column(standard.values, 1)};
    if (standard.status == Status::optimal) solution.duals = by_row(standard.duals);
    if (standard.status == Status::unbounded)
      solution.column_ray = by_column(standard.column_ray, 0);
    return solution;
  };
  return {standard_model(model, layout), recover};
}

}  // namespace denselp
