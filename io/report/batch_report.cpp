#include "io/report/charts.hpp"
#include "io/report/page.hpp"
#include "io/report/reports.hpp"

namespace denselp::io {
namespace {

double worst_residual(const Verification& v) {
  return std::max({v.primal, v.dual, v.gap, v.complementarity, v.ray});
}

// How many of the values are at most each, from a few hundred of them.
Series counted(std::string name, std::vector<double> values) {
  Series series{std::move(name)};
  std::ranges::sort(values);
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (k % (values.size() / 300 + 1) == 0 || k + 20 >= values.size())
      series.points.push_back({values[k], static_cast<double>(k + 1)});
  }
  return series;
}

std::vector<Figure> figures_of(const Summary& summary) {
  constexpr std::size_t kSlowest = 10;
  constexpr std::size_t kLongestName = 18;
  constexpr double kLeast = 1e-18;
  std::vector<double> seconds;
  std::vector<double> residuals;
  std::vector<double> differences;
  std::vector<Bar> bars;
  for (const auto& [record, verdict, reference, difference, fault] : summary) {
    if (record.solution.empty()) continue;
    const std::string stem = stem_of(record.file);
    bars.push_back({fmt::format("{:.{}}", stem, kLongestName), record.seconds,
                    fmt::format("{:.3g} s", record.seconds)});
    if (difference) differences.push_back(std::max(*difference, kLeast));
    if (!record.verification.proved) continue;
    seconds.push_back(record.seconds);
    residuals.push_back(std::max(worst_residual(record.verification), kLeast));
  }
  std::ranges::stable_sort(bars, std::greater(), &Bar::share);
  bars.resize(std::min(bars.size(), kSlowest));
  for (std::size_t b = bars.size(); b-- > 0;) bars[b].share /= bars[0].share;
  const Axis models{.title = "models", .whole = true};
  return {{"Time", "How many models were proved within each time.",
           line_chart({"seconds", true}, models, {counted("", seconds)})},
          {"The slowest", "To read, solve and verify.", bar_chart(bars)},
          {"Accuracy", "How many models are within each error. Zero is drawn at 1e-18.",
           line_chart({"relative error", true}, models,
                      {counted("worst residual", residuals),
                       counted("difference from the reference", differences)})}};
}

}  // namespace

std::string batch_report(const Summary& summary, std::string_view title, std::string_view machine) {
  Passages text = summary_text(summary);
  const bool passed =
      std::ranges::all_of(summary, [](const SummaryLine& line) { return line.fault.empty(); });
  const bool whole =
      std::ranges::count(summary, SummaryLine::Verdict::pending, &SummaryLine::verdict) == 0;
  Page page(title, machine);
  page.add_facts({{"verdict", !passed ? "failed"
                              : whole ? "passed"
                                      : "passed so far"},
                  {"counts", text.back().prose}},
                 passed);
  page.add_passages({text[2], text[1]});
  page.add_figures(figures_of(summary));
  Passage all{"",
              {{"file", "verdict", "status", "objective", "reference", "difference", "residual",
                "iterations", "seconds"}}};
  for (const auto& [record, verdict, reference, difference, fault] : summary) {
    const bool solved = !record.solution.empty();
    all.table.push_back(
        {record.file, std::string(to_string(verdict)), record.status,
         record.objective.size() > 30 ? record.objective.substr(0, 27) + "..." : record.objective,
         reference, difference ? fmt::format("{:.1e}", *difference) : "",
         solved ? fmt::format("{:.1e}", worst_residual(record.verification)) : "",
         solved ? std::to_string(record.iterations) : "",
         solved ? fmt::format("{:.3f}", record.seconds) : ""});
  }
  page.add_passages({text[0], all});
  return page.html();
}

}  // namespace denselp::io
