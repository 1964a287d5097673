#include "core/cases/solve_cases.hpp"

#include <mutex>

#include "core/cases/series_solver.hpp"
#include "core/cases/start_pool.hpp"
#include "core/control/settings.hpp"
#include "core/control/side_by_side.hpp"
#include "core/control/thresholds.hpp"
#include "core/model/quadratic.hpp"

namespace denselp {

struct CaseResults::Stored {
  Model model;
  CaseTable cases;
  std::vector<PackedResult> results;
};

namespace {

class Sweep {
 public:
  Sweep(CaseResults::Stored& stored, const Options& options, const CaseSink& sink)
      : stored_(stored),
        sink_(sink),
        observer_(options.observer, "cases"),
        options_(options),
        given_basis_(options.basis),
        order_(stored.cases.order_by_nearness()) {
    options_.observer = &observer_;
    options_.basis.reset();
    options_.trace = false;
    if (allows_compact_simplex(options_) && !order_.empty() && !is_quadratic(stored.model))
      matrix_ = SeriesMatrix::of(stored.model.matrix);
  }

  void run() {
    const Index count = std::ssize(order_);
    const std::vector<Range> chains =
        chains_of(count, threshold::kMinChainLength, threshold::kMaxChainLength);
    if (chains.size() == 1 || !suits_chains(stored_.model, matrix_.get()))
      return solve_chain({0, count});
    observer_.run(std::ssize(chains), [&](Index chain) { solve_chain(chains[chain]); });
  }

 private:
  bool has_copy() const { return matrix_ && matrix_->copy; }

  void solve_chain(Range places) {
    Model model = stored_.model;
    SeriesSolver solver;
    solver.use(matrix_);
    StartPool pool(model, stored_.cases);
    Basis start;
    for (Index place = places.begin; place < places.end; ++place) {
      const Index number = order_[place];
      stored_.cases.write(number, model);
      PackedResult& result = stored_.results[number];
      if (observer_.interrupted()) {
        result.summary.status = Status::interrupted;
        result.summary.verification.reason = "the case was not begun";
        continue;
      }
      auto found =
          solver.solve(model, choose_start(pool, model, start) ? &start : nullptr, options_);
      result = std::holds_alternative<Result>(found)
                   ? PackedResult::of(std::get<Result>(std::move(found)))
                   : std::get<PackedResult>(std::move(found));
      pool.add(result, model);
      observer_.count_solve();
      if (!sink_) continue;
      const std::lock_guard lock(sink_mutex_);
      sink_(number, result.summary, [&] { return result.unpacked(model); });
    }
  }

  // False where the general solve should start cold.
  bool choose_start(const StartPool& pool, const Model& model, Basis& start) const {
    if (const PackedResult* const best = pool.best_for(model)) {
      best->copy_basis(model, start);
    } else if (pool.is_empty() && given_basis_) {
      start = *given_basis_;
    } else if (has_copy() && (!pool.is_empty() || model.rows() * model.columns() <=
                                                      threshold::kMaxEntriesOfAColdCompactStart)) {
      start = slack_basis_of(model);
    } else {
      return false;
    }
    return true;
  }

  CaseResults::Stored& stored_;
  const CaseSink& sink_;
  std::mutex sink_mutex_;
  SharedObserver observer_;
  Options options_;
  const std::optional<Basis>& given_basis_;
  std::vector<Index> order_;
  std::shared_ptr<const SeriesMatrix> matrix_;
};

}  // namespace

CaseResults solve_cases_into(const Model& model, NarrowCases cases, const Options& options,
                             const CaseSink& sink) {
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  // OpenMP's threads spin for a while after their work, on the cores that TBB's need next.
  const bool is_small = model.rows() * model.columns() <= threshold::kMaxEntriesOfAColdCompactStart;
  std::optional<parallel::ThreadBudget> setup(std::in_place, is_small ? 1 : parallel::threads());
  validate(model);
  auto stored = std::make_shared<CaseResults::Stored>(
      CaseResults::Stored{model, CaseTable(model, std::move(cases))});
  stored->results.resize(stored->cases.size());
  Sweep sweep(*stored, options, sink);
  setup.reset();
  sweep.run();
  return CaseResults(std::move(stored));
}

CaseResults solve_cases(const Model& model, Cases cases, const Options& options) {
  return solve_cases_into(model, NarrowCases(std::move(cases)), options, {});
}

Index CaseResults::size() const { return std::ssize(stored_->results); }

const Result& CaseResults::summary(Index number) const {
  return stored_->results.at(number).summary;
}

Result CaseResults::operator[](Index number) const {
  const PackedResult& packed = stored_->results.at(number);
  Model model = stored_->model;
  stored_->cases.write(number, model);
  return packed.unpacked(model);
}

}  // namespace denselp
