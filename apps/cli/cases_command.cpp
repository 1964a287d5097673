// `denselp solve --cases`. Each finished case goes to a journal beside the table, which is written
// whole at the end.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <map>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/live_line.hpp"
#include "core/cases/solve_cases.hpp"
#include "core/control/monitor.hpp"
#include "core/model/properties.hpp"
#include "core/verify/verify_valid.hpp"
#include "io/cases/case_records.hpp"
#include "io/cases/cases_file.hpp"
#include "io/cases/held_line.hpp"
#include "io/journal/appended_file.hpp"
#include "io/journal/journal_lines.hpp"
#include "io/mps/basis_file.hpp"
#include "io/table/cells.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

// Empty for a device or a pipe, which has no place for one beside it.
std::string journal_beside(const std::string& output) {
  std::error_code ignored;
  const bool is_stream = output.empty() || io::is_standard_output(output) ||
                         std::filesystem::is_other(output, ignored);
  return is_stream ? "" : output + ".journal";
}

// It will be overwritten and removed, so it must not be anything else.
void check_journal(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  if (fs::exists(status) && !(fs::is_regular_file(status) &&
                              io::is_journal(io::kCasesJournal, io::FileBytes::read(path).view())))
    throw io::FileError(path, "is not a journal of denselp's, and would be overwritten");
}

class CasesRun : Observer {
 public:
  explicit CasesRun(const SolveArguments& arguments)
      : arguments_(arguments),
        output_(arguments.output.empty() ? "-" : arguments.output),
        model_(io::read_model(arguments.model,
                              keeping_warnings(read_options(arguments.relax), warnings_))),
        bytes_(io::FileBytes::read(arguments.cases)),
        file_(io::read_cases(arguments.cases, bytes_, model_, model_)),
        records_(file_.labels.size()),
        journal_path_(journal_beside(output_)),
        identity_(fmt::format("{:016x} {}", fingerprint(model_), bytes_.checksum())) {}

  ExitStatus run() {
    Options options = arguments_.options;
    options.observer = this;
    if (!arguments_.read_basis.empty())
      options.basis = io::read_basis(io::TextFile::read(arguments_.read_basis), model_);
    open_journal();
    std::vector<Index> open;
    for (Index number = 0; number < count(); ++number) {
      if (!records_[number]) open.push_back(number);
    }
    done_ = count() - std::ssize(open);
    if (!arguments_.quiet) {
      log_machine();
      log_line(fmt::format("{}: {}; cases to solve: {}; done before: {}", arguments_.model,
                           io::describe_size(model_), open.size(), done_));
    }
    flag_interrupts();
    const auto keep = [&](Index place, const Result& /*summary*/,
                          const std::function<Result()>& whole) {
      this->keep(open[place], whole());
    };
    file_.cases.keep_only(open, model_);
    const CaseResults results = solve_cases_into(model_, std::move(file_.cases), options, keep);
    line_.clear();
    for (Index place = 0; place < results.size(); ++place) {
      if (!records_[open[place]]) hold(record_of(open[place], results.summary(place)));
    }
    return finish();
  }

 private:
  struct HeldRecord {
    Status status;
    io::HeldLine line;
  };

  Index count() const { return std::ssize(records_); }
  bool interrupted() override { return was_interrupted(); }

  // Without checksums, only the proof that a record holds for its case shows that it is whole.
  std::vector<io::CaseRecord> done_before() const {
    io::CasesJournal journal = io::read_cases_journal(journal_path_, identity_, count());
    if (journal.has_checksums) return std::move(journal.records);
    Model own = model_;
    std::erase_if(journal.records, [&](const io::CaseRecord& record) {
      const std::optional<Solution> claim =
          io::claim_of(record, model_, file_.labels[record.number]);
      file_.cases.write(record.number, own);
      return !claim || !verify_valid(own, *claim, kDefaultTolerance).proved;
    });
    return std::move(journal.records);
  }

  void open_journal() {
    if (journal_path_.empty()) {
      if (arguments_.resume)
        throw std::invalid_argument("--resume with --cases needs an ordinary file for -o");
      return;
    }
    std::vector<io::CaseRecord> kept;
    if (std::error_code ignored;
        arguments_.resume && std::filesystem::exists(journal_path_, ignored))
      kept = done_before();
    journal_.emplace(journal_path_, io::cases_journal_text(identity_, kept));
    for (const io::CaseRecord& record : kept) hold(record);
  }

  io::CaseRecord record_of(Index number, const Result& result) const {
    return io::case_record(model_, number, file_.labels[number], result);
  }

  void hold(const io::CaseRecord& record) {
    records_[record.number] = HeldRecord{record.status, io::HeldLine(record.line)};
  }

  void keep(Index number, const Result& result) {
    const io::CaseRecord made = record_of(number, result);
    hold(made);
    const double now = stopwatch_.seconds();
    const bool flushes = now >= next_flush_;
    if (flushes) next_flush_ = now + 5;
    if (journal_ && !was_stopped(result.status))
      journal_->append(io::cases_journal_line(identity_, made), flushes);
    ++done_;
    if (!arguments_.quiet && line_.is_due(now))
      line_.show(fmt::format("{:.1f} s  {} of {} cases", now, done_, count()), now);
  }

  void write_table(io::OutputFile& file) const {
    const auto write = [&](std::string_view line, std::string_view last_cell) {
      if (warnings_.empty()) return file.write(line);
      file.write(fmt::format("{},{}\n", line.substr(0, line.size() - 1), last_cell));
    };
    write(io::cases_heading(model_), "warnings");
    const std::string warnings =
        io::table::csv_prose(fmt::format("{}", fmt::join(warnings_, " | ")));
    for (const auto& record : records_) write(record.value().line.text(), warnings);
  }

  ExitStatus finish() {
    const bool saved = save(output_, [&](io::OutputFile& file) { write_table(file); });
    std::map<Status, Index> tally;
    for (const auto& record : records_) ++tally[record.value().status];
    if (!io::is_standard_output(output_)) {
      for (const auto& [status, cases] : tally)
        answer_line(to_string(status), std::to_string(cases));
    }
    if (!saved) return kBadInput;
    if (std::ranges::any_of(tally, [](const auto& entry) { return was_stopped(entry.first); }))
      return kStopped;
    if (std::error_code ignored; journal_) std::filesystem::remove(journal_path_, ignored);
    return tally.contains(Status::numerical_failure) ? kNotProved : kProved;
  }

  const SolveArguments& arguments_;
  std::string output_;
  io::Warnings warnings_;
  Model model_;
  io::FileBytes bytes_;
  io::CasesFile file_;
  std::vector<std::optional<HeldRecord>> records_;
  std::string journal_path_;
  std::string identity_;  // of the model and the cases
  std::optional<io::AppendedFile> journal_;
  LiveLine line_;
  Stopwatch stopwatch_;
  double next_flush_ = 1;
  Index done_ = 0;
};

}  // namespace

ExitStatus run_cases(const SolveArguments& arguments) {
  const std::string journal = journal_beside(arguments.output);
  check_outputs({arguments.output, journal},
                {arguments.model, arguments.cases, arguments.read_basis});
  check_journal(journal);
  if (io::has_extension(arguments.output, ".JSON"))
    throw std::invalid_argument("the results of --cases are a table of CSV, and not JSON");
  warn_of_endings({{arguments.output, "CSV"}});
  exit_on_interrupt();
  const parallel::ThreadBudget budget(choose_threads(arguments.options.threads));
  return CasesRun(arguments).run();
}

}  // namespace denselp::cli
