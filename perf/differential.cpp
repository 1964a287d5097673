// Every floating-point method against the exact solver:
//
//     denselp-differential [--as-if-large] [COUNT [FIRST [STRIDE]]]
//
// The ellipsoid takes ten times as long as all the others together, and gets one seed in STRIDE. It
// names each wrong claim and each model that `auto` leaves open, and fails on a wrong claim.
#include <fmt/core.h>

#include <mutex>

#include "core/control/monitor.hpp"
#include "parallel/tasks.hpp"
#include "tests/support/hard_models.hpp"

int main(int argc, char** argv) {
  using namespace denselp;
  using namespace denselp::testing;
  const Taken taken = argc > 1 && argv[1] == std::string_view("--as-if-large") ? Taken::as_if_large
                                                                               : Taken::as_it_is;
  if (taken == Taken::as_if_large) --argc, ++argv;
  const Index count = argc > 1 ? std::stol(argv[1]) : 100'000;
  const Index first = argc > 2 ? std::stol(argv[2]) : 0;
  const Index stride = argc > 3 ? std::max(1L, std::stol(argv[3])) : 10;
  const std::vector<NamedWay> ways = floating_point_ways();
  std::vector<std::array<Index, 5>> tallies(ways.size());
  std::vector<double> seconds(ways.size());
  std::mutex lock;
  parallel::for_tasks(count, [&](Index task) {
    const Index seed = first + task;
    const Model model = HardModel(seed).model();
    const ExactResult truth = solve_exactly(exactly(model), {});
    for (std::size_t w = 0; w < ways.size(); ++w) {
      if (ways[w].options.method == Method::ellipsoid && seed % stride != 0) continue;
      const Result claim = ways[w].solve(model, taken);
      const Agreement agreement = compare(model, claim, truth, taken);
      const std::scoped_lock held(lock);
      ++tallies[w].at(static_cast<std::size_t>(agreement));
      seconds[w] += claim.solve_seconds;
      if (agreement <= Agreement::within_rounding ||
          (agreement == Agreement::concludes_nothing && w > 0))
        continue;
      fmt::print("seed {} ({}), {}: {} {:.9g}, but it is {} {:.9g}\n", seed,
                 kHardKinds.at(seed % kHardKinds.size()), ways[w].name, to_string(claim.status),
                 claim.objective.value_or(0), to_string(truth.status),
                 to_double(truth.objective.value_or(Rational())));
    }
  });
  fmt::print(
      "| method | agrees | feasible but for rounding | concludes nothing | wrong status | wrong "
      "objective | seconds |\n");
  Index wrong = 0;
  for (std::size_t w = 0; w < ways.size(); ++w) {
    const auto [agrees, rounding, open, status, objective] = tallies[w];
    fmt::print("| {} | {} | {} | {} | {} | {} | {:.1f} |\n", ways[w].name, agrees, rounding, open,
               status, objective, seconds[w]);
    wrong += status + objective;
  }
  return wrong == 0 ? 0 : 1;
}
