#include "core/cases/packed_result.hpp"

#include <utility>

#include "core/matrix/products.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/verify/basis_system.hpp"

namespace denselp {
namespace {

std::vector<double> expanded(const std::vector<PackedResult::Entry>& entries, Index length) {
  std::vector<double> numbers(length);
  for (const auto [at, number] : entries) numbers[at] = number;
  return numbers;
}

}  // namespace

std::vector<PackedResult::Entry> PackedResult::nonzeros(const std::vector<double>& numbers,
                                                        const std::vector<Index>& at) {
  std::vector<Entry> entries;
  entries.reserve(numbers.size() - std::ranges::count(numbers, 0));
  for (std::size_t p = 0; p < numbers.size(); ++p) {
    if (numbers[p] != 0) entries.push_back({at[p], numbers[p]});
  }
  return entries;
}

void PackedResult::set_basis(const Basis& whole) {
  std::vector<Change>& changes = basis.emplace();
  std::int32_t k = 0;
  for (const BasisStatus status : whole.columns) {
    if (status != BasisStatus::lower) changes.push_back({k, status});
    ++k;
  }
  for (const BasisStatus status : whole.rows) {
    if (status != BasisStatus::basic) changes.push_back({k, status});
    ++k;
  }
}

PackedResult PackedResult::of(Result result) {
  PackedResult packed;
  const auto pack = [](const std::vector<double>& numbers) {
    return nonzeros(numbers, indices_below(std::ssize(numbers)));
  };
  if (!result.values.empty() || !result.activities.empty()) packed.values = pack(result.values);
  if (!result.duals.empty() || !result.reduced_costs.empty()) packed.duals = pack(result.duals);
  if (result.basis) packed.set_basis(*result.basis);
  result.basis.reset();
  for (auto* vector : {&result.values, &result.activities, &result.duals, &result.reduced_costs})
    *vector = std::vector<double>();
  packed.summary = std::move(result);
  return packed;
}

void PackedResult::copy_basis(const Model& model, Basis& whole) const {
  whole.columns.assign(model.columns(), BasisStatus::lower);
  whole.rows.assign(model.rows(), BasisStatus::basic);
  for (const auto [k, status] : basis.value()) status_in(whole, k) = status;
}

Result PackedResult::unpacked(const Model& model) const {
  const Index n = model.columns();
  Result result = summary;
  if (basis) copy_basis(model, result.basis.emplace());
  if (values) {
    result.values = expanded(*values, n);
    result.activities = activities_at(model.matrix, result.values);
  }
  if (duals) {
    result.duals = expanded(*duals, model.rows());
    result.reduced_costs = model.cost;
    if (values && is_quadratic(model)) {
      std::ranges::transform(model.cost, hessian_times(model, result.values).value,
                             result.reduced_costs.begin(), std::plus());
    }
    subtract_from_transposed_product(model.matrix, indices_below(n), result.duals,
                                     result.reduced_costs, Precision::working);
    for (double& cost : result.reduced_costs) cost = 0 - cost;
  }
  if (!basis || result.status != Status::optimal) return result;
  // These are exact, and the products have rounded them.
  for (const auto [k, status] : *basis) {
    if (k < n && (status == BasisStatus::basic || status == BasisStatus::superbasic))
      result.reduced_costs[k] = 0;
  }
  return result;
}

}  // namespace denselp
