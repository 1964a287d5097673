// Quantile regressions, at many quantiles or with many weights.
#include "apps/python/native/request.hpp"
#include "core/cases/quantile_fits.hpp"

namespace denselp::python {
namespace {

QuantileProblem problem_of(const nb::tuple& parts) {
  return {nb::cast<Matrix>(parts[0]), vector_of<double>(parts[1]), vector_of<double>(parts[2]),
          vector_of<double>(parts[3])};
}

// The terms of all fits in one array, with NaN where a fit has none.
nb::tuple table_of(const std::vector<QuantileFit>& fits, Index terms) {
  std::vector<double> numbers(fits.size() * terms, std::nan(""));
  nb::list statuses;
  nb::list grades;
  std::int64_t iterations = 0;
  for (Index k = 0; const QuantileFit& fit : fits) {
    std::ranges::copy(fit.terms, numbers.begin() + terms * k++);
    statuses.append(to_string(fit.status));
    grades.append(to_string(fit.grade));
    iterations += fit.iterations;
  }
  return nb::make_tuple(to_python(std::move(numbers)), statuses, grades, iterations);
}

nb::tuple at_quantiles(const nb::tuple& parts, const Doubles& quantiles, Request& request) {
  const QuantileProblem problem = problem_of(parts);
  const Options options = request.options();
  const auto fit = [&] { return fit_quantiles(problem, span_of(quantiles), options); };
  return table_of(without_gil(options.threads, fit), problem.transposed_design.rows());
}

template <class Factor>
nb::tuple of_draws(const nb::tuple& parts, double quantile,
                   const nb::ndarray<const Factor, nb::ndim<2>, nb::c_contig>& factors,
                   Request& request) {
  const QuantileProblem problem = problem_of(parts);
  const Options options = request.options();
  const auto reweigh = [&](Index draw, std::span<double> weights) {
    const Factor* const own = factors.data() + draw * weights.size();
    for (std::size_t j = 0; j < weights.size(); ++j) weights[j] *= own[j];
  };
  const auto draws = static_cast<Index>(factors.shape(0));
  const auto fit = [&] { return fit_draws(problem, quantile, draws, reweigh, options); };
  return table_of(without_gil(options.threads, fit), problem.transposed_design.rows());
}

}  // namespace

void bind_quantiles(nb::module_& module) {
  module.def("fit_quantiles", at_quantiles);
  module.def("fit_draws", of_draws<double>);
  module.def("fit_draws", of_draws<std::uint8_t>);
}

}  // namespace denselp::python
