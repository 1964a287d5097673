// Seeded programs whose answer turns on rounding. Each is written once, for any type of number, and
// made twice from one seed: in doubles, as a user's program would, and in fractions, as it is
// meant.
#pragma once

#include <array>
#include <map>
#include <string_view>

#include "core/matrix/matrix_storage.hpp"
#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/number/random_source.hpp"

namespace denselp::testing {

template <class Number>
struct Draft {
  struct Line {
    Number lower;
    Number upper;
    Number cost = 0;
    std::map<Index, Number> entries;  // of a column, by row
  };
  Draft(Index m, Index n) : rows(m, {-kInfinity, kInfinity}), columns(n, {0, kInfinity}) {}
  Number& at(Index i, Index j) { return columns[j].entries[i]; }
  Number times(Index i, const std::vector<Number>& x) {
    Number sum = 0;
    for (std::size_t j = 0; j < x.size(); ++j) sum += at(i, static_cast<Index>(j)) * x[j];
    return sum;
  }

  ExactModel model() const {
    const auto is_entry = [](const auto& pair) { return pair.second != 0; };
    std::vector<Index> counts;
    for (const Line& column : columns)
      counts.push_back(std::ranges::count_if(column.entries, is_entry));
    const auto storage = std::make_shared<ExactStorage>(std::ssize(rows), counts);
    for (Index j = 0; j < std::ssize(columns); ++j) {
      const ExactStorage::ColumnWriter writer = storage->write(j);
      for (const auto& [i, entry] : columns[j].entries) {
        if (entry != 0) writer.add(i, entry);
      }
    }
    ExactModel made{ExactMatrix(storage)};
    for (Index j = 0; j < made.columns(); ++j) {
      made.cost[j] = columns[j].cost;
      made.column_lower[j] = columns[j].lower;
      made.column_upper[j] = columns[j].upper;
    }
    for (Index i = 0; i < made.rows(); ++i) {
      made.row_lower[i] = rows[i].lower;
      made.row_upper[i] = rows[i].upper;
    }
    return made;
  }

  std::vector<Line> rows;
  std::vector<Line> columns;
};

// Two rates, such that no weight of so long a chain leaves the doubles.
inline std::array<double, 2> rates_for(RandomSource& random, Index states) {
  const double slow = random.whole(1, 9) + std::floor(static_cast<double>(states) / 100);
  const double most = slow * std::pow(10, std::min(1.0, 200 / static_cast<double>(states)));
  return {random.whole(slow + 1, std::max(slow + 1, std::floor(most))), slow};
}

// The mean state of a birth-death chain that drifts towards two states.
template <class Number>
Draft<Number> two_wells(RandomSource& random, Index size) {
  const Index states = size + 6;
  const auto [fast, slow] = rates_for(random, states);
  const Index ridge = 2 + random.below(states - 4);
  const std::array wells{random.below(ridge), ridge + random.below(states - ridge)};
  const double divisor = random.chance(0.5) ? 1 : 100;
  const bool has_equations = random.chance(0.5);
  const auto rate = [&](Index s, Index step) {
    const Index ahead = (wells.at(s < ridge ? 0 : 1) - s) * step;
    return Number(s + step < 0 || s + step == states ? 0 : ahead > 0 ? fast : slow) / divisor;
  };
  Draft<Number> chain(states, states);
  for (Index s = 0; s < states; ++s) {
    chain.columns[s].cost = static_cast<double>(s);
    for (const Index step : {-1, 1}) {
      if (s + 1 < states) chain.at(s, s) -= rate(s, step);
      if (s + step >= 0 && s + step + 1 < states) chain.at(s + step, s) = rate(s, step);
    }
    chain.at(states - 1, s) = 1;
    chain.rows[s].lower = s + 1 == states ? 1 : 0;
    if (has_equations || s + 1 == states) chain.rows[s].upper = chain.rows[s].lower;
  }
  return chain;
}

// The chance that a walk which drifts to its middle ends at the top. The drift is in hundredths.
template <class Number>
Draft<Number> ruin(RandomSource& random, Index size) {
  const Index states = size + 4;
  const auto [fast, slow] = rates_for(random, states);
  const double percent = std::clamp(std::floor(100 * fast / (fast + slow)), 51.0, 90.0);
  const Index middle = states / 2 + random.below(2);
  Draft<Number> walk(states - 1, states + 1);
  for (Index s = 1; s < states; ++s) {
    const double up = s < middle ? percent : s > middle ? 100 - percent : 50;
    walk.at(s - 1, s) = 1;
    walk.at(s - 1, s + 1) = Number(-up) / 100;
    walk.at(s - 1, s - 1) = Number(up - 100) / 100;
    walk.rows[s - 1].lower = 0;
    walk.columns[s].upper = 1;
  }
  walk.columns.front().upper = 0;
  walk.columns.back().lower = walk.columns.back().upper = walk.columns[middle].cost = 1;
  return walk;
}

// The expected time to empty a queue, as a least upper or a greatest lower solution. The
// rates are whole, or in hundredths.
template <class Number>
Draft<Number> queue(RandomSource& random, Index size) {
  const Index places = size + 2;
  const auto [arrive, serve] = rates_for(random, places);
  const double sign = random.chance(0.5) ? 1 : -1;
  const Number unit = Number(sign) / (random.chance(0.5) ? 1 : 100);
  Draft<Number> wait(places, places);
  for (Index i = 0; i < places; ++i) {
    wait.at(i, i) = unit * (serve + (i + 1 < places ? arrive : 0));
    if (i + 1 < places) wait.at(i, i + 1) = -unit * arrive;
    if (i > 0) wait.at(i, i - 1) = -unit * serve;
    wait.rows[i].lower = sign;
  }
  wait.columns[0].cost = sign;
  return wait;
}

// A product of two thin matrices, with a planted point and planted prices. The sides or the costs
// may leave its range, and the model is then infeasible or unbounded.
template <class Number, class Draw>
Draft<Number> of_low_rank(RandomSource& random, Index size, const Draw& draw) {
  const Index rank = 1 + random.below(size);
  const Index m = rank + 1 + random.below(size);
  const Index n = rank + 1 + random.below(size);
  const auto drawn = [&](Index count) {
    std::vector<Number> numbers;
    while (std::ssize(numbers) < count) numbers.push_back(draw());
    return numbers;
  };
  Draft<Number> draft(m, n);
  for (Index r = 0; r < rank; ++r) {
    const std::vector<Number> left = drawn(m);
    const std::vector<Number> right = drawn(n);
    for (Index k = 0; k < m * n; ++k) draft.at(k % m, k / m) += left[k % m] * right[k / m];
  }
  const bool has_free_columns = random.chance(0.5);
  const bool has_equations = random.chance(0.5);
  std::vector<Number> point(n);
  for (Number& x : point) x = random.chance(0.3) ? 0 : random.whole(1, 9);
  for (Index i = 0; i < m; ++i) {
    const Number side = draft.times(i, point);
    const bool is_tight = has_equations || random.chance(0.5);
    draft.rows[i] = {is_tight ? side : side - 1, has_equations ? side : side + 1};
    const double price = is_tight ? random.whole(0, 3) : 0;
    for (Index j = 0; j < n; ++j) draft.columns[j].cost += draft.at(i, j) * price;
  }
  for (auto& column : draft.columns) {
    if (has_free_columns) column.lower = -kInfinity;
    if (!has_free_columns) column.cost += random.whole(0, 2);
  }
  const Number off = Number(1) / std::pow(10, random.whole(0, 6));
  if (random.chance(0.2)) draft.rows[0] = {draft.rows[0].upper + off, draft.rows[0].upper + off};
  if (random.chance(0.2)) draft.columns[0].cost -= off;
  return draft;
}

template <class Number>
Draft<Number> low_rank(RandomSource& random, Index size) {
  return of_low_rank<Number>(random, size, [&] { return Number(random.gaussian()); });
}

template <class Number>
Draft<Number> decimals(RandomSource& random, Index size) {
  return of_low_rank<Number>(random, size, [&] { return Number(random.whole(-99, 99)) / 10; });
}

// Whole rows that add up to zero, with sides that add up to one or to zero. The costs are computed,
// and so are further rows that take no part in the conflict.
template <class Number>
Draft<Number> mixed(RandomSource& random, Index size) {
  const Index whole_rows = size + 1;
  const Index n = size + 2 + random.below(size);
  Draft<Number> draft(whole_rows + random.below(size), n);
  const double scale = std::pow(10, random.whole(0, 11));
  std::vector<Number> point(n);
  for (Index j = 0; j < n; ++j) {
    point[j] = random.whole(scale, 4 * scale);
    draft.columns[j].cost = random.uniform(1, 2);
    for (Index i = 1; i < std::ssize(draft.rows); ++i) {
      draft.at(i, j) = i < whole_rows ? random.whole(-9, 9) : random.gaussian();
      if (i < whole_rows) draft.at(0, j) -= draft.at(i, j);
    }
  }
  for (Index i = 0; i < std::ssize(draft.rows); ++i)
    draft.rows[i].lower = draft.times(i, point) - (i < whole_rows ? 0 : scale);
  draft.rows[0].lower += random.whole(0, 1);
  return draft;
}

// A chain, and on two more columns three equations that only their rounding sets at odds.
template <class Number>
Draft<Number> beside_thirds(RandomSource& random, Index size) {
  Draft<Number> draft = (random.chance(0.5) ? queue<Number> : two_wells<Number>)(random, 8 * size);
  const Index m = std::ssize(draft.rows);
  const Index n = std::ssize(draft.columns);
  for (const double thirds : {1, 2, 3})
    draft.rows.push_back({Number(thirds) / 3, Number(thirds) / 3});
  draft.columns.resize(n + 2, {0, kInfinity});
  for (const Index k : {0, 1}) draft.at(m + k, n + k) = draft.at(m + 2, n + k) = 1;
  return draft;
}

struct RoundingKind {
  std::string_view name;
  Draft<double> (*in_doubles)(RandomSource&, Index size);
  Draft<Rational> (*as_meant)(RandomSource&, Index size);
  bool is_chain = false;
};

// Without `in_doubles`, each number is written down and then read.
inline constexpr std::array<RoundingKind, 8> kRoundingKinds{
    {{"two wells", nullptr, two_wells<Rational>, true},
     {"ruin", nullptr, ruin<Rational>, true},
     {"queue", nullptr, queue<Rational>, true},
     {"low rank", low_rank<double>, low_rank<Rational>},
     {"decimals as written", nullptr, decimals<Rational>},
     {"decimals multiplied out", decimals<double>, decimals<Rational>},
     {"mixed", mixed<double>, mixed<Rational>},
     {"a chain beside thirds", nullptr, beside_thirds<Rational>}}};

struct ModelAndMeaning {
  Model model;
  ExactModel meant;
};

inline ModelAndMeaning rounding_model(const RoundingKind& kind, std::uint64_t seed, Index size) {
  RandomSource first(seed);
  RandomSource second(seed);
  ExactModel meant = kind.as_meant(first, size).model();
  return {rounded(kind.in_doubles != nullptr ? kind.in_doubles(second, size).model() : meant),
          std::move(meant)};
}

}  // namespace denselp::testing
