#include "core/driver/second_opinion.hpp"

#include "core/verify/residuals.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

constexpr double kRoundingResidual = 1e-14;
constexpr double kRoundingGap = 1e-10;
constexpr double kLastDigits = 1e-15;
// Asked of a ray that doubles cannot hold, since it would leave the solve with no answer at all.
constexpr double kBeyondDoubt = 2e-12;

double sensitivity(const Model& model, std::span<const double> y, std::span<const double> x) {
  const std::vector<double> sizes = times_with_magnitude(model.matrix, x).magnitude;
  double sum = 0;
  for (Index i = 0; i < model.rows(); ++i) sum += std::abs(y[i]) * sizes[i];
  return sum;
}

}  // namespace

double worst_infeasibility(const Verification& verification) {
  return std::max({verification.primal, verification.dual, verification.ray});
}

bool leans_on_tolerance(const Verification& verification) {
  return worst_infeasibility(verification) > kRoundingResidual || verification.gap > kRoundingGap;
}

bool overrules(const Model& model, const Solution& second, const Result& claim) {
  if (second.status > Status::unbounded) return false;
  if (second.status == Status::optimal && claim.status == Status::optimal) {
    const double value = objective_at(model, second.values);
    const double difference = std::abs(value - objective_at(model, claim.values));
    const double explained = worst_infeasibility(claim.verification) > kRoundingResidual
                                 ? 0
                                 : sensitivity(model, second.duals, claim.values) +
                                       sensitivity(model, claim.duals, second.values);
    return difference > kDefaultTolerance * (1 + std::abs(value)) + kLastDigits * explained;
  }
  if (second.status == claim.status) return false;
  const Status denial = second.status == Status::infeasible || claim.status == Status::infeasible
                            ? Status::infeasible
                            : Status::unbounded;
  const Solution& ray = second.status == denial ? second : claim;
  const Solution& point = second.status == denial ? claim : second;
  const double error =
      verify_valid(model, ray, kDefaultTolerance).proved ? kLastDigits : kBeyondDoubt;
  if (denial == Status::unbounded)
    return std::abs(objective_at(model, ray.column_ray)) >
           error * sensitivity(model, point.duals, ray.column_ray);
  return dual_bound(model, std::vector<double>(model.columns()), ray.row_ray).bound >
         error * sensitivity(model, ray.row_ray, point.values);
}

}  // namespace denselp
