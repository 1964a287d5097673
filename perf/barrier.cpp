// The barrier on each model, beside its estimate and beside its Gram products alone:
//
//     denselp-barrier MODEL...
//
// A Gram product is k^2 flops for each column, with k the kept rows, at this machine's rate of
// dsyrk. An estimate is in nominal seconds, so its ratio is divided by the median one. Each time is
// the least of three runs.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/methods/interior/interior_method.hpp"
#include "core/transform/working_form.hpp"
#include "denselp/read.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"

namespace {

using namespace denselp;

struct Timing {
  std::string name;
  std::int64_t iterations = 0;
  std::int64_t pivots = 0;
  double barrier = 0;
  double rest = 0;  // the crossover and the proof
  bool is_unaided = true;
  double estimate = 0;
  double gram_flops = 0;
};

double flops_per_second_of_syrk() {
  constexpr Index kOrder = 1000;
  constexpr Index kColumns = 2000;
  const parallel::DenseMatrix columns(kOrder, kColumns);
  parallel::DenseMatrix gram(kOrder, kOrder);
  double least = kInfinity;
  for (int run = 0; run < 10; ++run) {
    const Stopwatch stopwatch;
    parallel::syrk(1.0, columns.view(), 0.0, gram.view());
    least = std::min(least, stopwatch.seconds());
  }
  return kOrder * kOrder * kColumns / least;
}

Timing timing_of(const Result& result) {
  Timing timing{.rest = result.verify_seconds, .is_unaided = result.verification.proved};
  for (const SolveStage& stage : result.stages) {
    const bool is_barrier = stage.method == Method::barrier;
    (is_barrier ? timing.iterations : timing.pivots) += stage.iterations;
    (is_barrier ? timing.barrier : timing.rest) += stage.seconds;
    timing.is_unaided = timing.is_unaided && stage.end == SolveStage::End::finished;
  }
  return timing;
}

Timing time_model(const std::string& path) {
  const Model model = read_model(path);
  Timing best{.barrier = kInfinity};
  for (int run = 0; run < 3; ++run) {
    const Timing timing = timing_of(solve(model, {.method = Method::barrier, .time_limit = 60}));
    if (timing.barrier + timing.rest < best.barrier + best.rest) best = timing;
  }
  const WorkingForm form(model, true, Equilibration::logarithms_then_norms);
  Orientations orientations(form.program());
  const Options options;
  Monitor monitor(options);
  InteriorMethod method(form, orientations, true, monitor);
  while (method.sharpen_estimate()) best.estimate = method.work_left();
  const EliminationPlan& plan = method.plan();
  const Index columns = plan.on_dual ? form.program().rows() : form.program().columns();
  best.name = std::filesystem::path(path).stem();
  best.gram_flops = std::pow(plan.kept_rows, 2) * static_cast<double>(columns * best.iterations);
  return best;
}

}  // namespace

int main(int argc, char** argv) {
  const parallel::ThreadBudget budget(parallel::available_threads());
  const double rate = flops_per_second_of_syrk();
  std::vector<Timing> timings;
  std::vector<double> speeds;
  for (const char* const path : std::span(argv, argc).subspan(1)) {
    const Timing& timing = timings.emplace_back(time_model(path));
    speeds.push_back((timing.barrier + timing.rest) / timing.estimate);
  }
  if (timings.empty()) return 2;
  std::ranges::sort(speeds);
  const double speed = speeds[speeds.size() / 2];
  fmt::print("dsyrk: {:.0f} Gflop/s; a nominal second takes {:.2f} s\n\n", rate / 1e9, speed);
  fmt::print("| model | iterations | pivots | barrier | the rest | over Gram | over estimate |\n");
  fmt::print("|---|---|---|---|---|---|---|\n");
  double logarithms = 0;
  for (const Timing& timing : timings) {
    const double whole = timing.barrier + timing.rest;
    fmt::print("| {}{} | {} | {} | {:.3f} | {:.3f} | {:.1f} | {:.2f} |\n", timing.name,
               timing.is_unaided ? "" : " (aided)", timing.iterations, timing.pivots,
               timing.barrier, timing.rest, whole * rate / timing.gram_flops,
               whole / timing.estimate / speed);
    logarithms += std::log(timing.rest / timing.barrier);
  }
  fmt::print("\nThe rest takes {:.2f} of the barrier's time in the geometric mean.\n",
             std::exp(logarithms / static_cast<double>(timings.size())));
  return std::ranges::all_of(timings, &Timing::is_unaided) ? 0 : 1;
}
