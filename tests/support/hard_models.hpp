// Small seeded programs of the kinds that break floating-point solvers, and their comparison with
// the exact solver, which takes each double as the fraction that it is.
#pragma once

#include <array>
#include <cmath>

#include "core/driver/solve.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/matrix/products.hpp"
#include "core/model/properties.hpp"
#include "core/number/random_source.hpp"
#include "tests/support/threads_as_processes.hpp"

namespace denselp::testing {

inline constexpr std::array<std::string_view, 7> kHardKinds{
    "degenerate",  "dependent",       "badly scaled", "Hilbert",
    "Vandermonde", "barely feasible", "big-M"};

class HardModel {
 public:
  // The seed's remainder picks the kind. Those of whole numbers get `more` rows and columns.
  explicit HardModel(std::uint64_t seed, Index more = 0) : random_(seed) {
    const Index most = random_.chance(0.05) ? 28 : 9;
    const Index m = more + 1 + random_.below(most);
    const Index n = more + 2 + random_.below(most);
    switch (seed % kHardKinds.size()) {
      case 0: integers(m, n, 2, 0.7); break;
      case 1: integers(m, n, 5, 0.3), add_combinations(); break;
      case 2: integers(m, n, 9, 0.2), rescale(); break;
      case 3: hilbert(2 + random_.below(13)); break;
      case 4: vandermonde(2 + random_.below(12)); break;
      case 5: integers(m, n, 9, 0), pinch(); break;
      default: integers(m, n, 9, 0.2), add_big_m();
    }
  }

  Model model() const {
    std::vector<double> entries;
    for (const Row& row : rows_) entries.insert(entries.end(), row.a.begin(), row.a.end());
    Model whole(Matrix::from_row_major(std::ssize(rows_), std::ssize(columns_), entries));
    for (Index k = 0; k < whole.rows(); ++k)
      set_bounds(whole, whole.columns() + k, rows_[k].bounds);
    for (Index j = 0; j < whole.columns(); ++j) {
      whole.cost[j] = columns_[j].cost;
      set_bounds(whole, j, columns_[j].bounds);
    }
    return whole;
  }

 private:
  struct Row {
    std::vector<double> a;
    Interval bounds;
  };
  struct Column {
    double cost;
    Interval bounds;
    double planted = 0;
  };

  Interval bounds_around(double at, double ties) {
    const auto room = [&] { return random_.chance(ties) ? 0 : random_.whole(1, 5); };
    const double kind = random_.uniform();
    if (kind < 0.15 && ties > 0) return {at, at};
    return {kind < 0.65 ? at - room() : -kInfinity,
            kind < 0.35 || (kind >= 0.65 && kind < 0.95) ? at + room() : kInfinity};
  }

  double activity(const std::vector<double>& a) const {
    double sum = 0;
    for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * columns_[j].planted;
    return sum;
  }

  // Mostly feasible and bounded, by a planted point and planted prices.
  void integers(Index m, Index n, double largest, double ties) {
    const auto price_for = [&](Interval bounds) {
      return random_.chance(ties) ? 0
                                  : random_.whole(bounds.upper < kInfinity ? -3 : 0,
                                                  bounds.lower > -kInfinity ? 3 : 0);
    };
    for (Index j = 0; j < n; ++j) {
      const double at = random_.whole(-3, 3);
      const Interval bounds = bounds_around(at, ties);
      columns_.push_back({price_for(bounds) + (random_.chance(0.05) ? 1 : 0), bounds, at});
    }
    const double density = random_.uniform(0.4, 1.2);
    for (Index i = 0; i < m; ++i) {
      std::vector<double> a(n);
      for (double& entry : a)
        entry = random_.chance(density) ? random_.whole(-largest, largest) : 0;
      rows_.push_back({a, bounds_around(activity(a) + (random_.chance(0.05) ? 7 : 0), ties)});
      const double price = price_for(rows_.back().bounds);
      for (Index j = 0; j < n; ++j) columns_[j].cost += price * a[j];
    }
  }

  void add_combinations() {
    for (Index added = 1 + random_.below(4); added > 0; --added) {
      std::vector<double> a(columns_.size());
      for (Row& row : rows_) {
        const double factor = random_.chance(0.5) ? random_.whole(-3, 3) : 0;
        if (factor != 0) row.bounds = {activity(row.a), activity(row.a)};
        for (std::size_t j = 0; j < a.size(); ++j) a[j] += factor * row.a[j];
      }
      const double side = activity(a) + (random_.chance(0.1) ? 1 : 0);
      rows_.push_back({a, {side, side}});
    }
  }

  // By powers of two, so that the answer stays as it was.
  void rescale() {
    const double range = random_.whole(5, 30);
    const auto factor = [&] { return std::exp2(random_.whole(-range, range)); };
    for (Row& row : rows_) {
      const double scale = factor();
      for (double& entry : row.a) entry *= scale;
      row.bounds = {row.bounds.lower * scale, row.bounds.upper * scale};
    }
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const double scale = factor();
      for (Row& row : rows_) row.a[j] *= scale;
      columns_[j] = {columns_[j].cost * scale,
                     {columns_[j].bounds.lower / scale, columns_[j].bounds.upper / scale}};
    }
  }

  void hilbert(Index n) {
    const Index shape = random_.below(3);
    for (Index j = 0; j < n; ++j)
      columns_.push_back({0, {0, random_.chance(0.3) ? 10 : kInfinity}, random_.whole(1, 3)});
    for (Index i = 0; i < n; ++i) {
      std::vector<double> a(n);
      for (Index j = 0; j < n; ++j) a[j] = 1 / static_cast<double>(i + j + 1);
      const double price = random_.whole(shape == 2 ? -2 : 0, 3);
      for (Index j = 0; j < n; ++j) columns_[j].cost += price * a[j];
      const double room = shape == 2 ? std::pow(10, -random_.whole(2, 9)) : 0;
      rows_.push_back({a, {activity(a) - room, shape == 0 ? kInfinity : activity(a) + room}});
    }
    if (shape == 2)
      for (Column& column : columns_) column.cost += random_.whole(0, 2);
  }

  // A minimax polynomial in the powers of t.
  void vandermonde(Index terms) {
    const Index points = terms + 1 + random_.below(2 * terms);
    const double reach = std::array{1.0, 2.0, 10.0}.at(random_.below(3));
    const double wave = random_.uniform(1, 9);
    columns_.assign(terms, {0, {-kInfinity, kInfinity}});
    columns_.push_back({1, {0, kInfinity}});
    for (Index i = 0; i < points; ++i) {
      const double share =
          (static_cast<double>(i) + random_.uniform()) / static_cast<double>(points);
      std::vector<double> a{1};
      while (std::ssize(a) < terms) a.push_back(a.back() * reach * share);
      const double target = std::abs(std::sin(wave * share));
      a.push_back(1);
      rows_.push_back({a, {target, kInfinity}});
      a.back() = -1;
      rows_.push_back({a, {-kInfinity, target}});
    }
  }

  // A last row leaves a sliver, or just misses it.
  void pinch() {
    std::vector<double> sum(columns_.size());
    for (Row& row : rows_) {
      if (&row != rows_.data() && random_.chance(0.5)) continue;
      row.bounds = {-kInfinity, activity(row.a)};
      const double factor = random_.whole(1, 3);
      for (std::size_t j = 0; j < sum.size(); ++j) sum[j] += factor * row.a[j];
    }
    const double margin = (random_.chance(0.5) ? 1 : -1) * std::exp2(-random_.whole(8, 32));
    rows_.push_back({sum, {activity(sum) + margin, kInfinity}});
  }

  // Rows that a switch can turn off, and artificial variables at a huge cost.
  void add_big_m() {
    const double big = std::pow(10, random_.whole(4, 12));
    for (Row& own : rows_) {
      if (random_.chance(0.5)) continue;
      const bool is_switch = random_.chance(0.6);
      columns_.push_back(is_switch ? Column{random_.whole(1, 20), {0, 1}}
                                   : Column{big, {0, kInfinity}});
      for (Row& row : rows_) row.a.push_back(0);
      own.a.back() = (is_switch ? big : 1) * (own.bounds.upper < kInfinity ? -1 : 1);
    }
    for (Column& column : columns_) {
      if (column.bounds.upper == kInfinity && random_.chance(0.2)) column.bounds.upper = big;
    }
  }

  RandomSource random_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
};

// A large model gets no help from exact arithmetic, and a small one can be treated alike.
enum class Taken { as_it_is, as_if_large };

struct NamedWay {
  Result solve(const Model& model, Taken taken = Taken::as_it_is) const {
    const auto solve_it = [&](const Model& own) {
      return solve_with(own, options, {.may_use_exact = taken == Taken::as_it_is});
    };
    return spreads ? solve_on_processes(2, model, solve_it) : solve_it(model);
  }

  std::string_view name;
  Options options;
  bool spreads = false;
};

// The iteration limit only keeps the ellipsoid's worst cases short.
inline std::vector<NamedWay> floating_point_ways() {
  return {{"auto", {}},
          {"dual", {.method = Method::dual}},
          {"primal", {.method = Method::primal}},
          {"barrier", {.method = Method::barrier}},
          {"pdhg", {.method = Method::pdhg}},
          {"no crossover", {.method = Method::barrier, .crossover = false}},
          {"as on ranks", {}, true},
          {"tableau", {.method = Method::tableau}},
          {"revised", {.method = Method::revised}},
          {"exterior", {.method = Method::exterior}},
          {"ellipsoid", {.method = Method::ellipsoid, .iteration_limit = 3000}}};
}

enum class Agreement { agrees, within_rounding, concludes_nothing, wrong_status, wrong_objective };

// Whether the model is feasible once each row has that much room, relative to its terms at x.
inline bool is_nearly_feasible(Model model, const std::vector<double>& x, double room) {
  const std::vector<double> sizes = times_with_magnitude(model.matrix, x).magnitude;
  for (Index i = 0; i < model.rows(); ++i) {
    model.row_lower[i] -= room * sizes[i];
    model.row_upper[i] += room * sizes[i];
  }
  return solve_exactly(exactly(model)).status != Status::infeasible;
}

// A model whose infeasibility is in the last digits of its data has no certificate in doubles.
// Without exact arithmetic the tolerance is allowed too, but not at a point that has run away.
inline Agreement compare(const Model& model, const Result& claim, const ExactResult& truth,
                         Taken taken = Taken::as_it_is) {
  if (claim.status > Status::unbounded) return Agreement::concludes_nothing;
  if (truth.status == Status::infeasible && claim.status != Status::infeasible) {
    const std::vector<double> moderate(model.columns(), 10);
    if (is_nearly_feasible(model, claim.values, 1e-11) ||
        (taken == Taken::as_if_large && is_nearly_feasible(model, moderate, kDefaultTolerance)))
      return Agreement::within_rounding;
  }
  if (claim.status != truth.status) return Agreement::wrong_status;
  if (claim.status != Status::optimal) return Agreement::agrees;
  const double optimum = to_double(*truth.objective);
  return std::abs(*claim.objective - optimum) <= 1e-6 * (1 + std::abs(optimum))
             ? Agreement::agrees
             : Agreement::wrong_objective;
}

}  // namespace denselp::testing
