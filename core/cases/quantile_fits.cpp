#include "core/cases/quantile_fits.hpp"

#include <algorithm>
#include <numeric>

#include "core/cases/boxed_solver.hpp"
#include "core/cases/series_solver.hpp"
#include "core/control/settings.hpp"
#include "core/control/thresholds.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp {
namespace {

// What the fits share of the table: one of these, or none where it is large and sparse.
struct KeptTable {
  std::optional<WideMatrix> for_a_band;
  std::shared_ptr<const SeriesMatrix> for_a_series;
};

// Empty for a cold start. A band keeps only the kernel.
struct EarlierFit {
  std::optional<BasisKernel> kernel;
  std::optional<Basis> basis;
};

// Fits one case after another.
class Fitter {
 public:
  Fitter(const QuantileProblem& problem, const KeptTable& table, const Options& options)
      : problem_(problem), options_(options), model_(model_of(problem)) {
    if (table.for_a_band) boxed_.emplace(*table.for_a_band);
    series_.use(table.for_a_series);
  }

  static Model model_of(const QuantileProblem& problem) {
    Model model;
    model.sense = Sense::maximize;
    model.matrix = problem.transposed_design;
    model.cost = problem.responses;
    model.column_lower = model.column_upper = problem.weights;
    model.row_lower = model.row_upper = problem.penalties;
    return model;
  }

  // It leaves `start` at this fit.
  QuantileFit fit(double quantile, std::span<const double> weights, EarlierFit& start) {
    set_bounds(quantile, weights);
    Monitor monitor(options_);
    if (boxed_ && is_boxed(model_)) {
      if (auto optimum = boxed_->solve(model_, start.kernel ? &*start.kernel : nullptr, monitor)) {
        start = {.kernel = boxed_->kernel()};
        return {Status::optimal, optimum->verification.grade, monitor.iterations(),
                std::move(optimum->duals)};
      }
      start.basis = boxed_->basis(model_);
    }
    Basis* const basis = start.basis ? &*start.basis : nullptr;
    Result result = unpacked(series_.solve(model_, basis, monitor.remaining()), model_);
    start.basis = std::move(result.basis);
    if (start.basis) start.kernel = kernel_of(*start.basis);
    return {result.status, result.verification.grade, monitor.iterations() + result.iterations,
            std::move(result.duals)};
  }

 private:
  void set_bounds(double quantile, std::span<const double> weights) {
    for (Index j = 0; j < std::ssize(weights); ++j) {
      model_.column_lower[j] = weights[j] * (quantile - 1);
      model_.column_upper[j] = weights[j] * quantile;
    }
    const bool has_penalty = std::ranges::any_of(problem_.penalties, std::identity());
    const double total = has_penalty ? std::reduce(weights.begin(), weights.end()) : 0;
    for (Index i = 0; i < model_.rows(); ++i) {
      model_.row_upper[i] = problem_.penalties[i] * total;
      model_.row_lower[i] = 0 - model_.row_upper[i];
    }
  }

  const QuantileProblem& problem_;
  const Options& options_;
  Model model_;
  std::optional<BoxedSolver> boxed_;
  SeriesSolver series_;
};

class QuantileSweep {
 public:
  QuantileSweep(const QuantileProblem& problem, Options options)
      : problem_(problem),
        options_(std::move(options)),
        budget_(parallel::threads_granted(options_.threads)) {
    options_.observer = nullptr;
    options_.threads = 0;
    // OpenMP's threads spin for a while after their work, on the cores that TBB's need next.
    const parallel::ThreadBudget setup(1);
    const Model model = Fitter::model_of(problem);
    check_options(options_, model.rows(), model.columns());
    validate(model);
    if (allows_compact_simplex(options_)) {
      if (suits_a_band(model.matrix) && is_worth_a_dense_copy(model.matrix)) {
        table_.for_a_band.emplace(model.matrix);
      } else {
        table_.for_a_series = SeriesMatrix::of(model.matrix);
      }
    }
    has_chains_ = table_.for_a_band || suits_chains(model, table_.for_a_series.get());
  }

  Fitter fitter() const { return {problem_, table_, options_}; }

  // Calls run(fitter, range) for chains of the cases.
  template <class Run>
  void for_chains(Index count, Index longest, const Run& run) const {
    const std::vector<Range> chains =
        has_chains_ ? chains_of(count, 1, longest) : std::vector{Range{0, count}};
    const auto run_chain = [&](Index chain) {
      Fitter own = fitter();
      run(own, chains[chain]);
    };
    if (parallel::threads() > 1 && chains.size() > 1)
      return parallel::for_tasks(std::ssize(chains), run_chain);
    for (Index chain = 0; chain < std::ssize(chains); ++chain) run_chain(chain);
  }

 private:
  const QuantileProblem& problem_;
  Options options_;
  parallel::ThreadBudget budget_;
  KeptTable table_;
  bool has_chains_ = false;
};

}  // namespace

std::vector<QuantileFit> fit_quantiles(const QuantileProblem& problem,
                                       std::span<const double> quantiles, const Options& options) {
  std::vector<Index> order = indices_below(std::ssize(quantiles));
  std::ranges::stable_sort(order, {}, [&](Index k) { return quantiles[k]; });
  std::vector<QuantileFit> fits(order.size());
  const auto follow = [&](Fitter& fitter, Range places) {
    EarlierFit last;
    for (const Index k : std::span(order).subspan(places.begin, places.size()))
      fits[k] = fitter.fit(quantiles[k], problem.weights, last);
  };
  QuantileSweep(problem, options).for_chains(std::ssize(order), threshold::kMaxChainLength, follow);
  return fits;
}

// Each draw starts from the fit to the whole sample, which is nearer than any other draw.
std::vector<QuantileFit> fit_draws(const QuantileProblem& problem, double quantile, Index draws,
                                   const Reweigh& reweigh, const Options& options) {
  const QuantileSweep sweep(problem, options);
  EarlierFit centre;
  sweep.fitter().fit(quantile, problem.weights, centre);
  std::vector<QuantileFit> fits(draws);
  sweep.for_chains(draws, threshold::kMaxChainOfDraws, [&](Fitter& fitter, Range range) {
    std::vector<double> weights;
    for (Index draw = range.begin; draw < range.end; ++draw) {
      reweigh(draw, weights = problem.weights);
      EarlierFit start = centre;
      fits[draw] = fitter.fit(quantile, weights, start);
    }
  });
  return fits;
}

}  // namespace denselp
