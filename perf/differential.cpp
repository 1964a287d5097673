// Every floating-point method against the exact solver:
//
//     denselp-differential [--as-if-large] [COUNT [FIRST]]
//     denselp-differential --write SEED MODEL
//
// It names each wrong answer, each model that `auto` leaves without one and each slow one, and
// fails on a wrong answer. `--as-if-large` withholds exact arithmetic, as a model with a large core
// must.
#include "tests/support/differential.hpp"

#include <fmt/format.h>

#include <mutex>

#include "core/control/monitor.hpp"
#include "io/model/model_file.hpp"
#include "parallel/runtime/tasks.hpp"

namespace {

using namespace denselp;
using namespace denselp::testing;

constexpr double kSecondsWorthNaming = 20;

struct Tally {
  std::array<Index, 5> grades{};
  Index wrong = 0;
  double seconds = 0;
};

void print_table(const std::vector<NamedWay>& ways, const std::vector<Tally>& tallies) {
  fmt::print("| method | exact | enclosed | nearby | residual | no answer | wrong | seconds |\n");
  for (std::size_t w = 0; w < ways.size(); ++w) {
    const auto [none, residual, nearby, enclosed, exact] = tallies[w].grades;
    fmt::print("| {} | {} | {} | {} | {} | {} | {} | {:.1f} |\n", ways[w].name, exact, enclosed,
               nearby, residual, none, tallies[w].wrong, tallies[w].seconds);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 4 && argv[1] == std::string_view("--write")) {
    io::write_model(trial_of(std::stol(argv[2])).model, argv[3]);
    return 0;
  }
  const Taken taken = argc > 1 && argv[1] == std::string_view("--as-if-large") ? Taken::as_if_large
                                                                               : Taken::as_it_is;
  if (taken == Taken::as_if_large) --argc, ++argv;
  const Index count = argc > 1 ? std::stol(argv[1]) : 100'000;
  const Index first = argc > 2 ? std::stol(argv[2]) : 0;
  const std::vector<NamedWay> ways = floating_point_ways();
  std::vector<Tally> tallies(ways.size());
  std::mutex lock;
  parallel::for_tasks(count, [&](Index task) {
    const Index seed = first + task;
    const Trial trial = trial_of(seed);
    Judge judge(trial.model, trial.meant);
    const Stopwatch stopwatch;
    double solving = 0;
    for (std::size_t w = 0; w < ways.size(); ++w) {
      if (!takes_part(ways[w], trial, seed)) continue;
      const Result claim = ways[w].solve(trial.model, taken);
      solving += claim.solve_seconds + claim.verify_seconds;
      const bool wrong = judge.is_wrong(claim);
      const std::scoped_lock held(lock);
      ++tallies[w].grades.at(static_cast<std::size_t>(claim.verification.grade));
      tallies[w].wrong += wrong ? 1 : 0;
      tallies[w].seconds += claim.solve_seconds;
      if (!wrong && (w > 0 || claim.verification.grade >= Grade::nearby)) continue;
      fmt::print("seed {} ({}), {}: {} {:.9g}, {}; it is {} {:.9g}\n", seed, trial.kind,
                 ways[w].name, to_string(claim.status), claim.objective.value_or(0),
                 to_string(claim.verification.grade), to_string(judge.truth().status),
                 to_double(judge.truth().objective.value_or(Rational())));
      std::fflush(stdout);
    }
    if (stopwatch.seconds() < kSecondsWorthNaming) return;
    fmt::print(stderr, "seed {} ({}) took {:.0f} s, and {:.0f} s of that to judge\n", seed,
               trial.kind, stopwatch.seconds(), stopwatch.seconds() - solving);
  });
  print_table(ways, tallies);
  return std::ranges::any_of(tallies, &Tally::wrong) ? 1 : 0;
}
