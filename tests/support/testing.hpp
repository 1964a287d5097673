// What most tests need: Boost.Test, random data and small models.
#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <ostream>

#include "core/generate/blocks.hpp"
#include "core/generate/families.hpp"
#include "core/generate/planted.hpp"
#include "core/number/random_source.hpp"
#include "denselp/denselp.hpp"

namespace denselp {

inline std::ostream& operator<<(std::ostream& out, Status status) {
  return out << to_string(status);
}
inline std::ostream& operator<<(std::ostream& out, Method method) {
  return out << to_string(method);
}
inline std::ostream& operator<<(std::ostream& out, BasisStatus status) {
  return out << to_string(status);
}

namespace testing {

using Vector = std::vector<double>;

// How many seeds a sweep takes: twenty times as many under `./dev test --long`.
inline int sweep(int seeds) {
  return std::getenv("DENSELP_LONG_TESTS") != nullptr ? 20 * seeds : seeds;
}

inline Vector random_vector(RandomSource& random, Index size) {
  Vector values(size);
  for (double& value : values) value = random.uniform(-1, 1);
  return values;
}

inline parallel::DenseMatrix random_matrix(RandomSource& random, Index rows, Index columns) {
  return filled(rows, columns, [&](Index, Index) { return random.uniform(-1, 1); });
}

inline parallel::DenseMatrix copy_of(parallel::ConstMatrixView a) {
  return filled(a.rows, a.columns, a);
}

inline double distance(const Vector& a, const Vector& b) {
  double largest = a.size() == b.size() ? 0 : kInfinity;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    if (a[i] != b[i])
      largest = std::isnan(a[i] - b[i]) ? kInfinity : std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

inline Vector entries_of(parallel::ConstMatrixView a) {
  Vector entries;
  for (Index j = 0; j < a.columns; ++j)
    entries.insert(entries.end(), a.column(j), a.column(j) + a.rows);
  return entries;
}

// Minimises cost'x over non-negative x with `lower <= rows x <= upper`.
inline Model model_of(const Vector& cost, const std::vector<Vector>& rows, const Vector& lower,
                      const Vector& upper) {
  Model model(MatrixStorage::adopt(
      filled(std::ssize(rows), std::ssize(cost), [&](Index i, Index j) { return rows[i][j]; })));
  model.cost = cost;
  model.row_lower = lower;
  model.row_upper = upper;
  return model;
}

// Keeps what a solve says of its decisions and its steps.
struct Notes : Observer {
  void note(std::string_view line) override { text.append(line).append("\n"); }
  void trace(const TraceStep& step) override { steps.push_back(step); }
  std::string text;
  std::vector<TraceStep> steps;
};

inline Model family_model(std::string_view name, Size size, std::uint64_t seed = 1) {
  return std::ranges::find(families(), name, &Family::name)->make(size, seed);
}

// Of positive whole numbers, so that it has an optimum.
inline Model packing(Size size, std::uint64_t seed) {
  return random_model({.size = size,
                       .entries = {1, 1000},
                       .costs = {1, 900},
                       .row_senses = "L",
                       .sense = Sense::maximize},
                      seed);
}

// Optimal, infeasible and unbounded in turn, often degenerate and with dependent rows.
inline Status planted_status(int seed) {
  return std::array{Status::optimal, Status::infeasible, Status::unbounded}.at(seed % 3);
}
inline Planted small_planted(int seed, Index largest = 12) {
  RandomSource random(seed);
  return plant({.status = planted_status(seed),
                .size = {3 + random.below(largest - 2), 1 + random.below(largest)},
                .density = random.uniform(0.2, 1),
                .degeneracy = random.uniform(),
                .dependent_rows = random.below(3)},
               seed);
}

inline Index count_basic(const Basis& basis) {
  return std::ranges::count(basis.columns, BasisStatus::basic) +
         std::ranges::count(basis.rows, BasisStatus::basic);
}

inline std::int64_t steps_of(const Result& result, Method method) {
  const auto effort = std::ranges::find(result.efforts, method, &Effort::method);
  return effort != result.efforts.end() ? effort->iterations : 0;
}
inline bool has_stage(const Result& result, SolveStage::Form form) {
  return std::ranges::count(result.stages, form, &SolveStage::form) > 0;
}
inline bool took_one_attempt(const Result& result) {
  return std::ranges::count(result.stages, SolveStage::End::not_proved, &SolveStage::end) == 0;
}
// With no other stage than its crossover and the proof's, so that no fallback hides a failure.
inline bool only_by_barrier(const Result& result) {
  const auto is_its_own = [](const SolveStage& stage) {
    return stage.end == SolveStage::End::finished &&
           (stage.method == Method::barrier || stage.method == Method::crossover ||
            stage.form == SolveStage::Form::refinement || stage.form == SolveStage::Form::exact);
  };
  return steps_of(result, Method::barrier) > 0 && std::ranges::all_of(result.stages, is_its_own);
}
inline std::int64_t pivots_of(const Result& result) {
  return result.iterations - steps_of(result, Method::pdhg) - steps_of(result, Method::barrier);
}

inline bool is_near(double a, double b, double tolerance = 1e-9) {
  return std::abs(a - b) <= tolerance * (1 + std::abs(b));
}

inline Vector entries_of(const Matrix& a) {
  return entries_of(filled(a.rows(), a.columns(), a).view());
}

// Its maximum is 36 at (2, 6), with the duals (0, 3/2, 1).
inline Model workshop() {
  Model model = model_of({3, 5}, {{1, 0}, {0, 2}, {3, 2}}, Vector(3, -kInfinity), {4, 12, 18});
  model.sense = Sense::maximize;
  return model;
}

}  // namespace testing
}  // namespace denselp
