#include <cmath>
#include <ranges>
#include <set>

#include "core/model/names.hpp"
#include "denselp/verify.hpp"
#include "io/explanation/explanation_file.hpp"
#include "io/report/charts.hpp"
#include "io/report/plane.hpp"
#include "io/report/reports.hpp"
#include "io/solution/formats.hpp"

namespace denselp::io {
namespace {

template <class Item>
Item& named(std::vector<Item>& items, const std::string& name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found != items.end() ? *found : items.emplace_back(name);
}

// The horizontal axis of a solve's course. A pivot, a barrier iteration and a first-order step take
// very different times, so a solve that has several kinds is shown against the clock.
class Course {
 public:
  explicit Course(const SolvedModel& solved) {
    std::set<Method> kinds;
    for (const SolveStage& stage : solved.result.stages) {
      const bool pivots = stage.method == Method::primal || stage.method == Method::crossover;
      kinds.insert(pivots ? Method::dual : stage.method);
    }
    is_timed_ = kinds.size() > 1;
    in_milliseconds_ = solved.result.solve_seconds < 1;
  }
  Axis axis() const {
    if (!is_timed_) return {.title = "iteration", .whole = true};
    return {in_milliseconds_ ? "milliseconds" : "seconds"};
  }
  double at(const History::Sample& sample) const {
    return is_timed_ ? sample.seconds * (in_milliseconds_ ? 1e3 : 1) : sample.iterations;
  }

 private:
  bool is_timed_;
  bool in_milliseconds_;
};

Figure objective_figure(const SolvedModel& solved) {
  const Course course(solved);
  std::vector<Series> curves{{"objective"}, {"bound"}};
  Axis all{"objective"};
  Axis late = all;
  for (const History::Sample& sample : solved.history.samples) {
    if (std::isnan(sample.objective)) continue;
    curves[0].points.push_back({course.at(sample), sample.objective});
    curves[1].points.push_back({course.at(sample), sample.bound});
  }
  const std::size_t count = curves[0].points.size();
  if (count < 2) return {};
  for (const Series& curve : curves) {
    for (const auto& [at, value] : curve.points) {
      all.include(value);
      if (at >= curve.points[0][0] + (curve.points.back()[0] - curve.points[0][0]) / 8)
        late.include(value);
    }
  }
  // Wild early values would flatten all the rest.
  const bool cut =
      count > 12 && late.high > late.low && all.high - all.low > 30 * (late.high - late.low);
  return {
      "Objective",
      cut ? "The first values lie outside the frame." : "As the method saw it at each iteration.",
      line_chart(course.axis(), cut ? late : all, curves)};
}

Figure convergence_figure(const SolvedModel& solved) {
  std::vector<Series> curves{{"objective's relative error"}};
  const Result& result = solved.result;
  const Course course(solved);
  for (const History::Sample& sample : solved.history.samples) {
    if (sample.infeasibility > 0)
      named(curves, sample.phase).points.push_back({course.at(sample), sample.infeasibility});
    if (result.status != Status::optimal) continue;
    const double error =
        std::abs(sample.objective - *result.objective) / (1 + std::abs(*result.objective));
    if (error > 1e-14) curves[0].points.push_back({course.at(sample), error});
  }
  if (std::ranges::all_of(curves, [](const Series& curve) { return curve.points.size() < 2; }))
    return {};
  return {"Convergence",
          "What each phase drives to zero: an infeasibility, a reduced cost or a gap.",
          line_chart(course.axis(), {.logarithmic = true}, curves)};
}

Figure time_figure(const SolvedModel& solved) {
  const std::vector<History::Sample>& samples = solved.history.samples;
  const Result& result = solved.result;
  std::vector<Bar> bars{{"reading", solved.history.read_seconds}};
  double since = 0;
  std::string phase = samples.empty() ? "solving" : "setting up";
  for (const History::Sample& sample : samples) {
    named(bars, std::exchange(phase, sample.phase)).share += sample.seconds - since;
    since = sample.seconds;
  }
  named(bars, phase).share += std::max(0.0, result.solve_seconds - since);
  bars.push_back({"verifying", result.verify_seconds});
  const double longest = std::ranges::max(bars, {}, &Bar::share).share;
  for (Bar& bar : bars) {
    bar.text = bar.share < 1 ? fmt::format("{:.3g} ms", 1e3 * bar.share)
                             : fmt::format("{:.2f} s", bar.share);
    bar.share /= longest;
  }
  // A result from Python does not keep its threads.
  const std::string threads =
      result.threads > 0 ? fmt::format("; threads: {}", result.threads) : "";
  return {"Time by phase", fmt::format("Wall time{}.", threads), bar_chart(bars)};
}

Figure residuals_figure(const Result& result) {
  const auto share_of = [](double residual) {
    return std::max(0.0, (std::log10(residual) + 18) / 18);
  };
  std::vector<Bar> bars;
  for (const auto& [name, residual] : residuals_of(result.status, result.verification))
    bars.push_back(
        {name, share_of(residual), residual == 0 ? "0" : fmt::format("{:.1e}", residual)});
  return {"Residuals", "Of the certificate against the model as given, on a logarithmic scale.",
          bar_chart(bars, Bar{"tolerance", share_of(kDefaultTolerance),
                              fmt::format("{:g}", kDefaultTolerance)})};
}

std::vector<Figure> perturbation_figures(const Explanation& explanation) {
  std::vector<Series> moves{{"point"}, {"point, at worst"}, {"objective"}, {"objective, at worst"}};
  Series pivots{"mean pivots"};
  Axis work{.title = "pivots", .low = 0, .high = 1};
  for (const PerturbationLevel& level : explanation.perturbations) {
    pivots.points.push_back({level.size, level.mean_iterations});
    work.include(level.mean_iterations);
    if (level.optimal == 0) continue;
    for (std::size_t s = 0;
         const double move : {level.mean_point_move, level.worst_point_move,
                              level.mean_objective_move, level.worst_objective_move})
      moves[s++].points.push_back({level.size, move});
  }
  const Axis error{explanation.perturbed == Perturbed::costs
                       ? "relative error in the costs"
                       : "relative error in the right-hand sides",
                   true};
  return {
      {"How far the optimum moves", "Under random errors in the data. A move of zero is not drawn.",
       line_chart(error, {"relative move", true}, moves)},
      {"Work to solve again", "From the optimal basis.", line_chart(error, work, {pivots})}};
}

// The objective, and the few columns that move the most.
std::vector<Figure> path_figures(const Model& model, const Path& path) {
  constexpr std::size_t kShown = 6;
  const auto& points = path.breakpoints;
  if (points.size() < 2) return {};
  std::vector<std::pair<double, Index>> moves;
  for (Index j = 0; j < model.columns(); ++j) {
    const auto [least, most] =
        std::ranges::minmax(points | std::views::transform([&](const Breakpoint& point) {
                              return point.solution.values[j];
                            }));
    if (most > least) moves.emplace_back(least - most, j);
  }
  std::ranges::sort(moves);
  moves.resize(std::min(moves.size(), kShown));
  Series objective;
  for (const Breakpoint& point : points)
    objective.points.push_back({point.t, point.solution.objective.value()});
  std::vector<Series> values;
  for (const auto& [move, j] : moves) {
    values.push_back({model.column_name(j)});
    for (std::size_t b = 0; b < points.size(); ++b) {
      if (path.moves_costs && b > 0)
        values.back().points.push_back({points[b].t, points[b - 1].solution.values[j]});
      values.back().points.push_back({points[b].t, points[b].solution.values[j]});
    }
  }
  return {{"The objective along the direction", "It is linear between the breakpoints.",
           line_chart({"t"}, {"objective"}, {objective})},
          {"The columns along the direction", "Those that move the most.",
           line_chart({"t"}, {"value"}, values)}};
}

Passage stages_table(const Result& result) {
  Passage passage{"", {{"stage", "iterations", "seconds", "end"}}};
  for (const SolveStage& stage : result.stages) {
    passage.table.push_back({name_of(stage), std::to_string(stage.iterations),
                             fmt::format("{:.3f}", stage.seconds),
                             std::string(phrase_for(stage.end))});
  }
  return result.stages.empty() ? Passage() : passage;
}

Page page_of(const SolvedModel& solved, std::vector<Figure> figures) {
  const Model& model = solved.model;
  Page page(solved.title,
            fmt::format("{}; {}", model.sense == Sense::minimize ? "Minimise" : "Maximise",
                        describe_size(model)));
  std::vector<Fact> facts = solved.facts;
  for (const std::string& warning : solved.warnings) facts.push_back({"warning", warning});
  page.add_facts(facts, solved.result.verification.proved);
  if (model.columns() == 2 && solved.shows_plane)
    figures.insert(figures.begin(), plane_figure(model, solved.result, solved.history));
  figures.push_back(time_figure(solved));
  figures.push_back(residuals_figure(solved.result));
  page.add_figures(figures);
  page.add_passages({stages_table(solved.result)});
  return page;
}

}  // namespace

std::string solve_report(const SolvedModel& solved) {
  constexpr Index kMostLines = 50;
  Page page = page_of(solved, {convergence_figure(solved), objective_figure(solved)});
  if (is_answer(solved.result.status)) {
    page.add_passages(solution_excerpt(solved.model, solved.result, kMostLines,
                                       "The solution file has them all."));
  }
  return page.html();
}

std::string explanation_report(const SolvedModel& solved, const Explanation& explanation,
                               Index most_lines) {
  std::vector<Figure> figures = perturbation_figures(explanation);
  if (explanation.path)
    std::ranges::move(path_figures(solved.model, *explanation.path), std::back_inserter(figures));
  figures.push_back(convergence_figure(solved));
  Page page = page_of(solved, std::move(figures));
  page.add_passages(explanation_text(solved.model, solved.result, explanation, most_lines));
  return page.html();
}

}  // namespace denselp::io
