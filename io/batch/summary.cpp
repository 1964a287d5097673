#include "io/batch/summary.hpp"
#include "core/model/properties.hpp"

#include <fmt/ranges.h>

#include <array>
#include <map>

#include "io/solution/formats.hpp"
#include "io/table/cells.hpp"
#include "io/text/encoding.hpp"
#include "io/text/markup.hpp"

namespace denselp::io {
namespace {

using Verdict = SummaryLine::Verdict;

constexpr double kSecondsShift = 1;
constexpr double kIterationsShift = 100;

// A fraction where that is short.
std::string spelt(const Rational& x) {
  const std::string decimal = denselp::to_text(to_double(x));
  return is_infinite(to_double(x)) || (to_text(x).size() < decimal.size() && to_text(x).size() < 12)
             ? to_text(x)
             : decimal;
}

std::string shown(const Reference& reference) {
  if (reference.objective) return spelt(*reference.objective);
  if (reference.status == Status::numerical_failure) return "undecided";
  return std::string(reference.only_attained ? "feasible" : to_string(reference.status));
}

bool lacks_audit(const BatchRecord& record, const std::vector<std::string>& files,
                 double tolerance) {
  return !files.empty() && record.verification.proved &&
         record.audit.of != audit_identity(files, tolerance);
}

// Returns the fault, or nothing.
std::string compare(SummaryLine& line, const Reference& reference, double tolerance) {
  const BatchRecord& record = line.record;
  const bool fits = record.status == to_string(reference.status) ||
                    (reference.only_attained && record.status == to_string(Status::unbounded));
  if (!fits)
    return fmt::format("is {}, but the reference is {}", record.status,
                       reference.only_attained ? "feasible" : to_string(reference.status));
  if (!reference.objective || record.objective.empty()) return "";
  const Rational excess = (parse_coefficient<Rational>(record.objective) - *reference.objective) /
                          std::max(Rational(1), magnitude(*reference.objective));
  line.difference = to_double(magnitude(excess));
  const Rational worse = !reference.only_attained ? magnitude(excess)
                         : record.maximize        ? -excess
                                                  : excess;
  if (worse <= std::max(tolerance, reference.rounding)) return "";
  return fmt::format("has the objective {}, but the reference is {}, a difference of {:.1e}",
                     record.objective, line.reference, *line.difference);
}

double shifted_geometric_mean(const std::vector<const BatchRecord*>& records, const auto& measure,
                              double shift) {
  double sum = 0;
  for (const BatchRecord* record : records)
    sum += std::log1p(static_cast<double>(record->*measure) / shift);
  return shift * std::expm1(sum / static_cast<double>(records.size()));
}

TextRow means_of(const std::string& label, const std::vector<const BatchRecord*>& records) {
  double seconds = 0;
  for (const BatchRecord* record : records) seconds += record->seconds;
  return {
      label, std::to_string(records.size()), fmt::format("{:.3f}", seconds),
      fmt::format("{:.4f}", shifted_geometric_mean(records, &BatchRecord::seconds, kSecondsShift)),
      fmt::format("{:.1f}",
                  shifted_geometric_mean(records, &BatchRecord::iterations, kIterationsShift))};
}

std::ptrdiff_t count(const Summary& summary, Verdict verdict) {
  return std::ranges::count(summary, verdict, &SummaryLine::verdict);
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array kWords{"agrees",   "proved", "undecided", "mismatch",
                              "unproved", "error",  "pending"};
  return kWords.at(static_cast<std::size_t>(verdict));
}

bool needs_review(const BatchRecord& record, const std::vector<std::string>& reference_files,
                  double tolerance) {
  return record.is_doubtful || lacks_audit(record, reference_files, tolerance) ||
         (!reference_files.empty() && !record.audit.is_finished);
}

SummaryLine judge(const ListedModel& model, const BatchRecord* record, const References& references,
                  double tolerance) {
  const std::vector<std::string> files = references.files_for(model);
  if (record != nullptr && (record->is_doubtful || lacks_audit(*record, files, tolerance)))
    record = nullptr;
  SummaryLine line{record != nullptr ? *record
                                     : BatchRecord{.file = model.label, .status = "pending"}};
  try {
    const std::optional<Reference> reference = references.find(model);
    if (reference) line.reference = shown(*reference);
    if (record == nullptr) return line;
    if (record->solution.empty() || !record->verification.proved) {
      line.verdict = record->solution.empty() ? Verdict::error : Verdict::unproved;
      line.fault = fmt::format("{}: {}", record->status, record->verification.reason);
      return line;
    }
    if (!reference || !is_answer(reference->status)) {
      line.verdict = reference ? Verdict::undecided : Verdict::proved;
      return line;
    }
    line.fault = compare(line, *reference, tolerance);
    line.verdict = line.fault.empty() ? Verdict::agrees : Verdict::mismatch;
    if (line.fault.empty() && !files.empty() && !record->audit.fault.empty()) {
      line.fault = record->audit.fault;
      line.verdict = record->audit.is_finished ? Verdict::mismatch : Verdict::unproved;
    }
  } catch (const FileError& error) {
    line.verdict = Verdict::error;
    line.fault = fmt::format("its reference is unreadable: {}", error.what());
  } catch (const TextFault& fault) {
    line.verdict = Verdict::error;
    line.fault = fmt::format("its record is damaged: {}", fault.cause);
  }
  return line;
}

std::string summary_csv(const Summary& summary) {
  std::string text =
      "file,status,objective,reference,difference,primal,dual,gap,complementarity,ray,iterations,"
      "seconds,verdict,method,rows,columns,solution,message,format,grade,optimum_lower,optimum_"
      "upper,change,warnings\n";
  for (const auto& [record, verdict, reference, difference, fault] : summary) {
    text += fmt::format("{},{},{},{},{}", table::csv_prose(record.file), record.status,
                        record.objective, reference,
                        difference ? fmt::format("{:.3g}", *difference) : "");
    const Verification& v = record.verification;
    const bool solved = !record.solution.empty();
    text += solved ? fmt::format(",{:.3g},{:.3g},{:.3g},{:.3g},{:.3g},{},{:.6f}", v.primal, v.dual,
                                 v.gap, v.complementarity, v.ray, record.iterations, record.seconds)
                   : ",,,,,,,";
    text += fmt::format(",{},{},{},{},{},1", to_string(verdict), record.method,
                        solved ? fmt::format("{},{}", record.rows, record.columns) : ",",
                        table::csv_prose(record.solution), table::csv_prose(fault));
    const auto if_finite = [](double x) { return std::isfinite(x) ? denselp::to_text(x) : ""; };
    text += fmt::format(",{},{},{},{}", v.proved ? to_string(v.grade) : "",
                        if_finite(v.optimum_lower), if_finite(v.optimum_upper),
                        v.grade >= Grade::nearby ? if_finite(v.change) : "");
    text += fmt::format(",{}\n",
                        table::csv_prose(fmt::format("{}", fmt::join(record.warnings, " | "))));
  }
  return text;
}

std::string summary_junit(const Summary& summary) {
  std::string cases;
  double seconds = 0;
  for (const auto& [record, verdict, reference, difference, fault] : summary) {
    seconds += record.seconds;
    std::string outcome;
    if (verdict == Verdict::pending) {
      outcome = "<skipped/>";
    } else if (verdict == Verdict::undecided) {
      outcome = fmt::format(R"(<skipped message="the reference has no answer: {}"/>)", reference);
    } else if (!fault.empty()) {
      outcome = fmt::format(R"(<{} type="{}" message="{}"/>)",
                            verdict == Verdict::error ? "error" : "failure", to_string(verdict),
                            escaped(fault));
    }
    if (!record.warnings.empty()) {
      outcome += "<system-err>";
      for (const std::string& warning : record.warnings)
        outcome += "warning: " + escaped(warning) + "\n";
      outcome += "</system-err>";
    }
    cases +=
        fmt::format("  <testcase classname=\"denselp\" name=\"{}\" time=\"{:.6f}\">{}</testcase>\n",
                    escaped(record.file), record.seconds, outcome);
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n <testsuite name=\"denselp\" "
      "tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" time=\"{:.6f}\">\n{} "
      "</testsuite>\n</testsuites>\n",
      summary.size(), count(summary, Verdict::mismatch) + count(summary, Verdict::unproved),
      count(summary, Verdict::error),
      count(summary, Verdict::pending) + count(summary, Verdict::undecided), seconds, cases);
}

Passages summary_text(const Summary& summary) {
  std::map<std::string, std::vector<const BatchRecord*>> by_status;
  std::vector<const BatchRecord*> done;
  std::vector<std::string> warnings;
  std::vector<std::string> faults;
  for (const SummaryLine& line : summary) {
    for (const std::string& warning : line.record.warnings)
      warnings.push_back("warning: " + printable(warning));
    if (!line.fault.empty())
      faults.push_back(
          fmt::format("FAILED {}: {}", printable(line.record.file), printable(line.fault)));
    if (line.verdict != Verdict::pending)
      by_status[line.record.status].push_back(done.emplace_back(&line.record));
  }
  Passage means{fmt::format("The means are geometric, shifted by {} s and {} iterations.",
                            kSecondsShift, kIterationsShift),
                {{"status", "models", "seconds", "mean seconds", "mean iterations"}}};
  for (const auto& [status, records] : by_status) means.table.push_back(means_of(status, records));
  if (by_status.size() > 1) means.table.push_back(means_of("all", done));

  constexpr std::array kPhrases{"proved and agreeing with the reference",
                                "proved",
                                "proved, where the reference stopped or is undecided",
                                "disagreeing with the reference",
                                "not proved",
                                "in error",
                                "not done yet"};
  std::string counts = fmt::format("Models: {}", summary.size());
  const bool compared =
      std::ranges::any_of(summary, [](const SummaryLine& line) { return !line.reference.empty(); });
  for (std::size_t v = 0; v < kPhrases.size(); ++v) {
    const auto verdict = static_cast<Verdict>(v);
    if (count(summary, verdict) > 0)
      counts += fmt::format("; {} {}{}", count(summary, verdict), kPhrases[v],
                            verdict == Verdict::proved && compared ? " with no reference" : "");
  }
  const auto warned = std::ranges::count_if(
      summary, [](const SummaryLine& line) { return !line.record.warnings.empty(); });
  if (warned > 0) counts += fmt::format("; {} read with warnings", warned);
  return {done.empty() ? Passage() : means,
          {fmt::format("{}", fmt::join(warnings, "\n"))},
          {fmt::format("{}", fmt::join(faults, "\n"))},
          {counts + "."}};
}

}  // namespace denselp::io
