// Times the kernels beside dgemm, on one thread and on all. Each figure is the best of several
// runs. With the argument `dgemm`, prints only that rate, in flops a second.
#include <fmt/format.h>
#include <lapacke.h>

#include <functional>

#include "core/control/monitor.hpp"
#include "core/generate/blocks.hpp"
#include "core/methods/ellipsoid/ellipsoid.hpp"
#include "core/number/random_source.hpp"
#include "parallel/dense/blas_info.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/dense/lu.hpp"
#include "parallel/pricing/interval_scans.hpp"
#include "parallel/pricing/norm_sketch.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/team.hpp"
#include "parallel/storage/deferred_matrix.hpp"

namespace {

using namespace denselp;
using namespace denselp::parallel;

double best_seconds(
    const std::function<void()>& run, const std::function<void()>& prepare = [] {}) {
  double best = kInfinity;
  const Stopwatch total;
  for (int runs = 0; runs < 3 || total.seconds() < 0.5; ++runs) {
    prepare();
    const Stopwatch one;
    run();
    best = std::min(best, one.seconds());
  }
  return best;
}

DenseMatrix random_matrix(Index rows, Index columns) {
  RandomSource random(1);
  return filled(rows, columns,
                [&](Index i, Index j) { return random.uniform(-1, 1) + (i == j ? 50 : 0); });
}

double dgemm_rate(Index n) {
  const DenseMatrix a = random_matrix(n, n);
  DenseMatrix c(n, n);
  return 2 * std::pow(n, 3) /
         best_seconds([&] { gemm(1, Op::plain, a.view(), Op::plain, a.view(), 0, c.view()); });
}

double lu_rate(Index n) {
  DenseMatrix a;
  return 2 * std::pow(n, 3) / 3 /
         best_seconds([&] { Lu(std::move(a), [] {}); }, [&] { a = random_matrix(n, n); });
}

// Whole exchanges with their folds, counted as the 2 n^2 flops of a rank-one update each.
double exchange_rate(Index n, Index depth) {
  DeferredMatrix a(random_matrix(n, n), depth);
  const auto exchange = [&](Index k) {
    const int parts = parts_for(n * depth);
    for_parts(parts, [&](int part) {
      for (const Axis axis : {kRows, kColumns}) a.load_line(axis, k, share(n, part, parts));
    });
    const double pivot = a.pivot_line(kRows)[k];
    for_parts(parts, [&](int part) {
      for (const Axis axis : {kRows, kColumns})
        a.apply_exchange({k, k}, pivot, axis, share(n, part, parts));
    });
    a.commit_exchange({k, k}, pivot);
    if (a.full()) a.flush();
  };
  const Index count = 4 * depth;
  const double seconds = best_seconds([&] {
    with_team(n * n, [&] {
      for (Index k = 0; k < count; ++k) exchange(k * 37 % n);
    });
  });
  return 2.0 * static_cast<double>(n * n * count) / seconds;
}

void time_matrix_kernels(Index n) {
  const double peak = dgemm_rate(n);
  const auto show = [&](const std::string& name, double rate) {
    fmt::print("{:<22}{:>6}{:>9}{:>9.1f}{:>9.0f}%\n", name, n, threads(), rate / 1e9,
               100 * rate / peak);
  };
  show("dgemm", peak);
  show("LU", lu_rate(n));
  for (const Index depth : {1, 16, 32, 64})
    show(fmt::format("exchanges, depth {}", depth), exchange_rate(n, depth));
}

// Central cuts along random normals, beside the faster of LAPACK's Cholesky and our own.
void time_cuts(Index n) {
  constexpr Index kCuts = 50;
  const DenseMatrix normals =
      filled(n, kCuts, [](Index i, Index j) { return unit_noise(i * kCuts + j) - 0.5; });
  const auto central = ellipsoid::Shrinkage<double>::of(n, 0, 1);
  ellipsoid::Ellipsoid<double> body(n, 1);
  const double updating = best_seconds([&] {
                            with_team(n * n, [&] {
                              for (Index k = 0; k < kCuts; ++k) {
                                body.measure({normals.column(k), normals.column(k) + n});
                                body.cut(central);
                              }
                            });
                          }) /
                          kCuts;
  const DenseMatrix shape =
      filled(n, n, [&](Index i, Index j) { return i == j ? 1 : 0.1 / static_cast<double>(n); });
  DenseMatrix factor;
  const auto prepare = [&] { factor = filled(n, n, shape.view()); };
  const double factoring =
      std::min(best_seconds(
                   [&] {
                     LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', blas_size(n), factor.column(0),
                                         blas_size(factor.view().stride));
                   },
                   prepare),
               best_seconds([&] { factor_cholesky(factor.view(), 0, [] {}); }, prepare));
  fmt::print("ellipsoid cut{:>15}{:>9}{:>9.3f} ms, {:.0f} times as fast as dpotrf alone\n", n,
             threads(), 1e3 * updating, factoring / updating);
}

void time_scans(Index n) {
  const DenseMatrix data = random_matrix(n, 2);
  const std::vector<double> lower(n, -0.9), upper(n, 0.9);
  const Intervals intervals{data.column(0), lower.data(), upper.data()};
  std::vector<double> steps(n);
  NormSketch sketch(n);
  const auto show = [&](const char* name, const std::function<void()>& run) {
    fmt::print("{:<22}{:>6.2f} ns an entry\n", name,
               best_seconds(run) * 1e9 / static_cast<double>(n));
  };
  show("edge weights", [&] { sketch.add_multiples(data.column(1), NormSketch::signs(1), {0, n}); });
  show("pricing", [&] { worst_violation(intervals, sketch.squared_norms(), 1e-9, {0, n}); });
  show("ratio scan",
       [&] { steps_to_bounds(intervals, {data.column(1), 1, 1e-9, 1e-9}, {0, n}, steps.data()); });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && argv[1] == std::string_view("dgemm")) {
    fmt::print("{:.0f}\n", dgemm_rate(3000));
    return 0;
  }
  const BlasInfo blas = blas_info();
  fmt::print("{}; kernel {}\n{:<22}{:>6}{:>9}{:>9}{:>10}\n", blas.build, blas.kernel, "kernel",
             "order", "threads", "GFLOP/s", "of dgemm");
  for (const Index n : {1000, 3000}) {
    for (const int count : {1, available_threads()}) {
      const ThreadBudget budget(count);
      time_matrix_kernels(n);
    }
  }
  for (const Index n : {100, 1000, 2000}) {
    for (const int count : {1, available_threads()}) {
      const ThreadBudget budget(count);
      time_cuts(n);
    }
  }
  time_scans(4000);
}
