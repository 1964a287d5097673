#include "core/methods/ellipsoid/rounding.hpp"

#include <numeric>

#include "core/matrix/exact_products.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/program/program.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::ellipsoid {
namespace {

constexpr double kIndependent = 1e-9;

// Gaussian elimination on normals as they come.
class Span {
 public:
  // Whether it was independent of those before.
  bool add(std::vector<double> normal) {
    std::vector<double> sizes(normal.size());
    for (const auto& [pivot, line] : lines_) {
      if (const double weight = -normal[pivot]; weight != 0)
        parallel::add_scaled_with_magnitude(std::ssize(line), weight, line.data(), normal.data(),
                                            sizes.data());
    }
    for (std::size_t j = 0; j < normal.size(); ++j) {
      if (std::abs(normal[j]) <= kIndependent * sizes[j]) normal[j] = 0;
    }
    const auto largest = std::ranges::max_element(normal, {}, [](double x) { return std::abs(x); });
    const double pivot = *largest;
    if (pivot == 0) return false;
    const Index at = largest - normal.begin();
    for (double& entry : normal) entry /= pivot;
    lines_.emplace_back(at, std::move(normal));
    return true;
  }
  Index rank() const { return std::ssize(lines_); }

 private:
  std::vector<std::pair<Index, std::vector<double>>> lines_;
};

}  // namespace

Basis nearest_basis(const Model& model, const std::vector<Rational>& point,
                    const parallel::Checkpoint& checkpoint) {
  const Index n = model.columns();
  const Matrix rows = transposed(model.matrix);
  const auto normal_of = [&](Index k) {
    std::vector<double> normal(n);
    if (k < n) normal[k] = 1;
    if (k >= n)
      rows.storage().column(k - n).for_nonzeros([&](Index j, double entry) { normal[j] = entry; });
    return normal;
  };
  std::vector<Rational> values = point;
  for (Rational& activity : times_with_magnitude(exactly(model).matrix, point).value)
    values.push_back(std::move(activity));

  std::vector<std::tuple<double, Index, BasisStatus>> nearest;
  for (Index k = 0; k < std::ssize(values); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const Rational below = values[k] - lower;
    const Rational above = upper - values[k];
    const double size = parallel::largest_magnitude(n, normal_of(k).data());
    if (size == 0) continue;
    const bool free = is_infinite(below) && is_infinite(above);
    nearest.emplace_back(lower == upper ? -kInfinity
                                        : std::min(to_double(std::min(below, above)) / size,
                                                   free ? kInfinity : 1e308),
                         k,
                         free             ? BasisStatus::free
                         : below <= above ? BasisStatus::lower
                                          : BasisStatus::upper);
  }
  std::ranges::sort(nearest);

  Basis basis{std::vector(n, BasisStatus::basic), std::vector(model.rows(), BasisStatus::basic)};
  Span span;
  for (const auto& [distance, k, status] : nearest) {
    checkpoint();
    if (span.rank() < n && span.add(normal_of(k)))
      (k < n ? basis.columns[k] : basis.rows[k - n]) = status;
  }
  return basis;
}

// Presolve would do part of the work without a pivot to show for it.
Solution finish_from(const Model& model, const std::optional<Basis>& basis,
                     const InnerSolve& inner_solve, Monitor& monitor) {
  const Options left = monitor.remaining();
  monitor.end_stage(SolveStage::End::finished);
  InterruptRelay relay(left.observer);
  if (left.observer != nullptr) monitor.report("rounding", std::nan(""), std::nan(""));
  Result result = inner_solve(model, {.time_limit = left.time_limit,
                                      .iteration_limit = left.iteration_limit,
                                      .basis = basis,
                                      .observer = &relay,
                                      .presolve = false});
  monitor.append(SolveStage{.method = Method::crossover,
                            .iterations = result.iterations,
                            .seconds = result.solve_seconds + result.verify_seconds,
                            .end = stage_end_for(result.status)});
  monitor.ellipsoid->pivots += result.iterations;
  if (was_stopped(result.status)) throw Stopped{result.status};
  return result;
}

}  // namespace denselp::ellipsoid
