// Orders jobs on one machine so that their weighted completion times have the least sum, as a
// linear program with a row for each of the 2^n sets of jobs. An oracle stands in for those rows.
//
// For durations p, the completion times C of all schedules span Queyranne's polyhedron:
//     sum over S of p_j C_j >= (p(S)^2 + sum over S of p_j^2) / 2      for every set S.
// If a point violates any of these, it violates one whose S holds the jobs that end first.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <denselp/denselp.hpp>
#include <numeric>

namespace {

constexpr int kJobs = 40;

template <class Key>
std::vector<int> jobs_in_order_of(const Key& key) {
  std::vector<int> jobs(kJobs);
  std::iota(jobs.begin(), jobs.end(), 0);
  std::ranges::sort(jobs, {}, key);
  return jobs;
}

std::optional<denselp::Row> most_violated_set(const std::vector<double>& durations,
                                              std::span<const double> completions) {
  std::optional<denselp::Row> worst;
  denselp::Row row{.coefficients = std::vector<double>(kJobs), .lower = 0};
  double busy = 0;
  double activity = 0;
  double worst_violation = 1e-9;
  for (const int job : jobs_in_order_of([&](int j) { return completions[j]; })) {
    busy += durations[job];
    row.coefficients[job] = durations[job];
    row.lower += durations[job] * busy;
    activity += durations[job] * completions[job];
    if (const double violation = 1 - activity / row.lower; violation > worst_violation) {
      worst = row;
      worst_violation = violation;
    }
  }
  return worst;
}

}  // namespace

int main() {
  denselp::Model model(denselp::Matrix::from_triplets(0, kJobs, {}));
  std::vector<double> durations;
  for (int job = 0; job < kJobs; ++job) {
    durations.push_back(1 + job * 7 % 11);
    model.cost[job] = 1 + job * 5 % 13;
  }
  const denselp::OracleResult result = denselp::solve(
      model, [&](std::span<const double> point) { return most_violated_set(durations, point); });
  if (result.status != denselp::Status::optimal) return 1;

  // Smith's rule knows the answer: first the jobs that are short for their weight.
  double clock = 0;
  double by_rule = 0;
  for (const int job : jobs_in_order_of([&](int j) { return durations[j] / model.cost[j]; }))
    by_rule += model.cost[job] * (clock += durations[job]);
  std::printf(
      "%d jobs, %.3g rows: the optimum is %.10g after %ld cuts, proved on %ld rows; Smith's rule "
      "gives %.10g\n",
      kJobs, std::exp2(kJobs), *result.objective, static_cast<long>(result.ellipsoid->cuts),
      static_cast<long>(result.model.rows()), by_rule);
  return std::abs(*result.objective - by_rule) <= 1e-7 * by_rule ? 0 : 1;
}
