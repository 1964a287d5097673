// Holds `auto` against the named methods on each model:
//
//     denselp-choice [NAME=VALUE...] [--auto] [--repeats N] MODEL...
//
// NAME is one of the scheduler's numbers in core/control/thresholds.hpp. `--auto` leaves the named
// methods out. A dash is one that took over five times as long as `auto`, and half a second. Each
// time is the least of its runs, which take turns.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "core/control/thresholds.hpp"
#include "core/model/names.hpp"
#include "denselp/read.hpp"
#include "denselp/solve.hpp"

namespace {

using namespace denselp;

constexpr std::array kMethods{Method::automatic, Method::dual, Method::primal, Method::pdhg,
                              Method::barrier};

void tune(const std::string& setting) {
  using namespace threshold;
  const std::map<std::string, double*> numbers{
      {"kOddsOfANewBet", &kOddsOfANewBet},         {"kShareOfBets", &kShareOfBets},
      {"kBarrierIterations", &kBarrierIterations}, {"kPdhgPasses", &kPdhgPasses},
      {"kPivotsPerViolator", &kPivotsPerViolator}, {"kMostWorkLeft", &kMostWorkLeft}};
  const std::size_t sign = setting.find('=');
  *numbers.at(setting.substr(0, sign)) = std::stod(setting.substr(sign + 1));
}

struct Timing {
  std::array<double, kMethods.size()> seconds{};
  std::string route;  // of `auto`
};

Timing time_model(const Model& model, std::size_t methods, int repeats) {
  Timing timing;
  timing.seconds.fill(kInfinity);
  for (int run = 0; run < repeats; ++run) {
    for (std::size_t m = 0; m < methods; ++m) {
      if (run > 0 && m > 0 && timing.seconds.at(m) > 2 * timing.seconds[0] + 0.1) continue;
      const double limit = m == 0 ? 60 : 5 * timing.seconds[0] + 0.5;
      const Result result = solve(model, {.method = kMethods.at(m), .time_limit = limit});
      const double seconds = result.solve_seconds + result.verify_seconds;
      if (!result.verification.proved || seconds >= timing.seconds.at(m)) continue;
      timing.seconds.at(m) = seconds;
      if (m > 0) continue;
      timing.route.clear();
      for (const SolveStage& stage : result.stages)
        timing.route +=
            fmt::format("{} {} {:.3f} ", to_string(stage.method), stage.iterations, stage.seconds);
    }
  }
  return timing;
}

}  // namespace

int main(int argc, char** argv) {
  std::size_t methods = kMethods.size();
  int repeats = 3;
  std::vector<std::string> paths;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    if (*argument == "--auto") {
      methods = 1;
    } else if (*argument == "--repeats" && argument + 1 != arguments.end()) {
      repeats = std::stoi(*++argument);
    } else {
      argument->find('=') == std::string::npos ? paths.push_back(*argument) : tune(*argument);
    }
  }
  fmt::print("| model | auto | dual | primal | pdhg | barrier | over the best | auto's stages |\n");
  fmt::print("|---|---|---|---|---|---|---|---|\n");
  std::array<double, 2> logarithms{};
  double worst = 0;
  int beyond_bound = 0;
  for (const std::string& path : paths) {
    const auto [seconds, route] = time_model(read_model(path), methods, repeats);
    const double ratio = seconds[0] / *std::min_element(seconds.begin() + 1, seconds.end());
    fmt::print("| {} |", std::filesystem::path(path).stem().string());
    for (const double time : seconds)
      fmt::print(" {} |", std::isinf(time) ? "-" : fmt::format("{:.3f}", time));
    fmt::print(" {:.2f} | {}|\n", ratio, route);
    logarithms = {logarithms[0] + std::log(seconds[0]), logarithms[1] + std::log(ratio)};
    worst = std::max(worst, ratio);
    beyond_bound += seconds[0] > 2 * seconds.back() + 0.05 ? 1 : 0;
  }
  const auto count = static_cast<double>(paths.size());
  fmt::print(
      "\nIn the geometric mean auto takes {:.4f} s, and {:.2f} times the best; {:.2f} at worst.\n"
      "On {} it takes over twice the barrier's time plus 0.05 s.\n",
      std::exp(logarithms[0] / count), std::exp(logarithms[1] / count), worst, beyond_bound);
}
