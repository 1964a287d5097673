#include "core/model/exact_model.hpp"

#include <algorithm>
#include <atomic>
#include <limits>

#include "core/matrix/gathering.hpp"
#include "core/number/meaning.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

template <class To, class From, class Convert>
auto converted_matrix(const typename MatrixOf<From>::Type& from, const Convert& convert) {
  // An entry that rounds to zero is not stored, so each column is converted before it is counted.
  std::vector<std::vector<std::pair<Index, To>>> columns(from.columns());
  const Index length = from.nonzeros() / (from.columns() + 1) + 1;
  const Index width =
      parallel::threads() * (parallel::kWorkBetweenPolls / length + parallel::kShareGrain);
  for (Index first = 0; first < from.columns(); first += width) {
    const Index count = std::min(width, from.columns() - first);
    parallel::for_ranges(count, 30 * length, [&](Range range) {
      for (Index j = first + range.begin; j < first + range.end; ++j) {
        from.storage().column(j).for_nonzeros(
            [&](Index i, const From& value) { columns[j].emplace_back(i, convert(value)); });
      }
    });
    parallel::count_work(count * length);
  }
  return matrix_of_columns<To>(from.rows(), from.columns(), [&](Index j, const auto& add) {
    for (const auto& [i, value] : columns[j]) add(i, value);
  });
}

template <class To, class From, class Convert>
BasicModel<To> converted(const BasicModel<From>& from, const Convert& convert) {
  BasicModel<To> to(converted_matrix<To, From>(from.matrix, convert));
  to.hessian = converted_matrix<To, From>(from.hessian, convert);
  to.hessian_factor = converted_matrix<To, From>(from.hessian_factor, convert);
  std::ranges::transform(from.cost, to.cost.begin(), convert);
  std::ranges::transform(from.column_lower, to.column_lower.begin(), convert);
  std::ranges::transform(from.column_upper, to.column_upper.begin(), convert);
  std::ranges::transform(from.row_lower, to.row_lower.begin(), convert);
  std::ranges::transform(from.row_upper, to.row_upper.begin(), convert);
  to.offset = convert(from.offset);
  to.sense = from.sense;
  to.name = from.name;
  to.row_names = from.row_names;
  to.column_names = from.column_names;
  return to;
}

template <class To, class From, class Convert>
BasicSolution<To> converted(const BasicSolution<From>& from, const Convert& convert) {
  const auto all = [&](const std::vector<From>& entries) {
    std::vector<To> to(entries.size());
    std::ranges::transform(entries, to.begin(), convert);
    return to;
  };
  return {from.status,
          from.objective ? std::optional<To>(convert(*from.objective)) : std::nullopt,
          all(from.values),
          all(from.activities),
          all(from.duals),
          all(from.reduced_costs),
          from.basis,
          all(from.row_ray),
          all(from.column_ray)};
}

Model gathered(Model model) {
  model.matrix = denselp::gathered(model.matrix);
  return model;
}

}  // namespace

ExactModel exactly(const Model& model) {
  return converted<Rational>(gathered(model), [](double x) { return Rational(x); });
}

MeantModel as_meant(const Model& model) {
  std::atomic<bool> differs = false;
  ExactModel meant = converted<Rational>(gathered(model), [&](double x) {
    Rational value = meant_by(x);
    if (!differs && !has_short_mantissa(x) && value != x) differs = true;
    return value;
  });
  return {std::move(meant), differs};
}

ExactSolution exactly(const Solution& solution) {
  return converted<Rational>(solution, [](double x) { return Rational(std::isfinite(x) ? x : 0); });
}

Solution rounded(const ExactSolution& solution) {
  return converted<double>(solution, [](const Rational& x) { return to_double(x); });
}

Model rounded(const ExactModel& model) {
  return converted<double>(model, [](const Rational& x) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    return is_infinite(x) ? to_double(x) : std::clamp(to_double(x), -kLargest, kLargest);
  });
}

}  // namespace denselp
