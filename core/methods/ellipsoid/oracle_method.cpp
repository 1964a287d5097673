#include "core/methods/ellipsoid/oracle_method.hpp"

#include <fmt/format.h>

#include <map>

#include "core/matrix/rearranging.hpp"
#include "core/methods/ellipsoid/ellipsoid_method.hpp"
#include "core/methods/ellipsoid/rounding.hpp"
#include "core/program/program.hpp"
#include "core/transform/completion.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace ellipsoid {
namespace {

constexpr int kMaxEnlargements = 4;

void check_row(const Row& row, std::span<const double> point) {
  const Index n = std::ssize(point);
  if (std::ssize(row.coefficients) != n) {
    throw std::invalid_argument(
        fmt::format("the oracle's row has {} coefficients, but the model has {} columns",
                    row.coefficients.size(), n));
  }
  if (!parallel::all_finite(n, row.coefficients.data()) || !(row.lower <= row.upper) ||
      row.lower == kInfinity || row.upper == -kInfinity)
    throw std::invalid_argument(
        "the oracle's row needs finite coefficients and bounds that leave room");
  const auto [activity, size] =
      parallel::dot_with_magnitude(n, row.coefficients.data(), point.data());
  if (std::min(activity - row.lower, row.upper - activity) > kDefaultTolerance * (1 + size))
    throw std::invalid_argument("the oracle's row is not violated by the point that it was given");
}

Model with_rows(const Model& model, const std::vector<Row>& rows) {
  std::vector<double> entries;
  for (const Row& row : rows)
    entries.insert(entries.end(), row.coefficients.begin(), row.coefficients.end());
  Model longer = model;
  longer.matrix = one_above_another(
      std::array{model.matrix, Matrix::from_row_major(std::ssize(rows), model.columns(), entries)});
  for (const Row& row : rows) {
    if (!model.row_names.empty())
      longer.row_names.push_back(fmt::format("oracle{}", longer.row_names.size()));
    longer.row_lower.push_back(row.lower);
    longer.row_upper.push_back(row.upper);
  }
  return longer;
}

// The distinct rows that were given most recently.
class RowMemory {
 public:
  explicit RowMemory(Index capacity) : capacity_(capacity) {}

  void add(const Row& row) {
    given_at_[{row.coefficients, row.lower, row.upper}] = ++clock_;
    if (std::ssize(given_at_) < 2 * capacity_) return;
    std::vector<std::int64_t> times;
    for (const auto& [key, time] : given_at_) times.push_back(time);
    std::ranges::nth_element(times, times.begin() + capacity_);
    std::erase_if(given_at_, [&](const auto& entry) { return entry.second < times[capacity_]; });
  }
  std::vector<Row> rows() const {
    std::vector<Row> rows;
    for (const auto& [key, time] : given_at_)
      rows.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key)});
    return rows;
  }

 private:
  Index capacity_;
  std::int64_t clock_ = 0;
  std::map<std::tuple<std::vector<double>, double, double>, std::int64_t> given_at_;
};

class OracleSolver {
 public:
  OracleSolver(const Model& model, const Oracle& oracle, const InnerSolve& inner_solve,
               Monitor& monitor)
      : certified(model),
        model_(model),
        oracle_(oracle),
        inner_solve_(inner_solve),
        monitor_(monitor),
        memory_(10 * model.columns() + 10),
        last_point_(model.columns()) {}

  Solution run(EllipsoidOptions options) {
    options.gap = std::min(options.gap, kDefaultTolerance / 10);
    try {
      const Polytope polytope(model_, true, monitor_.checkpoint());
      SearchSettings settings = first_settings(polytope, options);
      settings.oracle = [this](std::span<const double> point) { return ask(point); };
      for (int enlargements = 0;; ++enlargements) {
        const Finding finding = search(polytope, settings, monitor_);
        last_point_ = point_in_doubles(finding);
        if (finding.stop) throw Stopped{*finding.stop};
        if (std::optional<Solution> claim = certify(finding)) {
          if (claim->status == Status::optimal) record_finding(model_, finding, *claim, monitor_);
          return std::move(*claim);
        }
        if (enlargements == kMaxEnlargements || !enlarge_ball(settings, monitor_))
          throw Stopped{Status::numerical_failure};
      }
    } catch (const Stopped& stopped) {
      return stopped_at(certified, last_point_, stopped.status);
    }
  }

  Model certified;

 private:
  std::optional<Row> ask(std::span<const double> point) {
    std::optional<Row> row = oracle_(point);
    if (row) {
      check_row(*row, point);
      memory_.add(*row);
    }
    return row;
  }

  // Only a search that has reached its tolerance, or found its ball empty, gets a vertex.
  std::optional<Solution> certify(const Finding& finding) {
    std::vector<Row> rows = memory_.rows();
    certified = with_rows(model_, rows);
    Basis basis = nearest_basis(certified, finding.point, monitor_.checkpoint());
    for (Index round = 0;; ++round) {
      Solution vertex = finish_from(certified, basis, inner_solve_, monitor_);
      if (vertex.status == Status::infeasible) return vertex;
      if (vertex.status != Status::optimal || !finding.found) return std::nullopt;
      const double slack = kDefaultTolerance * (1 + std::abs(finding.objective));
      if (!is_well_inside(finding) &&
          minimising_sign(model_) * *vertex.objective < finding.bound - slack)
        return std::nullopt;
      std::optional<Row> row = ask(vertex.values);
      if (!row) return vertex;
      if (round == 10 * model_.columns()) return with_own_point(std::move(vertex));
      rows.push_back(std::move(*row));
      certified = with_rows(model_, rows);
      basis = vertex.basis.value();
      basis.rows.push_back(BasisStatus::basic);
    }
  }

  std::optional<Solution> with_own_point(Solution vertex) {
    vertex.values = last_point_;
    vertex.basis.reset();
    complete_solution(certified, vertex);
    if (ask(vertex.values) || !verify_valid(certified, vertex, kDefaultTolerance).proved)
      return std::nullopt;
    return vertex;
  }

  const Model& model_;
  const Oracle& oracle_;
  const InnerSolve& inner_solve_;
  Monitor& monitor_;
  RowMemory memory_;
  std::vector<double> last_point_;
};

}  // namespace
}  // namespace ellipsoid

OracleResult solve_by_oracle(const Model& model, const Oracle& oracle,
                             const EllipsoidOptions& options, const InnerSolve& inner_solve,
                             Monitor& monitor) {
  monitor.begin_stage({Method::ellipsoid});
  monitor.ellipsoid.emplace();
  ellipsoid::OracleSolver solver(model, oracle, inner_solve, monitor);
  OracleResult result;
  static_cast<Solution&>(result) = solver.run(options);
  result.model = std::move(solver.certified);
  return result;
}

}  // namespace denselp
