#include "apps/cli/batch/ledger.hpp"

#include <unistd.h>

#include <filesystem>
#include <map>

#include "apps/cli/batch/allotment.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "io/batch/own_files.hpp"
#include "io/report/reports.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp::cli {
namespace {

namespace fs = std::filesystem;

// A process that was just killed may take a moment to let go.
constexpr double kShardPatience = 3;
constexpr double kSummaryPatience = 600;

// Solutions in CSV would pass for models.
std::vector<std::string> files_that_are_no_models(const BatchArguments& arguments) {
  const std::string& out = arguments.out;
  std::vector<std::string> excluded{out, out + "/summary.csv", arguments.reference};
  for (const io::BatchRecord& record : io::read_journals(out, arguments.resume)) {
    if (record.solution.ends_with(".csv")) excluded.push_back(out + "/" + record.solution);
  }
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(out, ignored)) {
    if (entry.path().extension() == ".csv" && io::is_own_solution(entry.path()))
      excluded.push_back(entry.path());
  }
  return excluded;
}

}  // namespace

Ledger::Ledger(const BatchArguments& arguments)
    : arguments_(arguments), shard_(choose_shard(arguments.shard)), bar_(arguments.quiet) {
  const std::string& out = arguments.out;
  io::ModelList list = io::list_models(arguments.inputs, files_that_are_no_models(arguments));
  models_ = std::move(list.models);
  if (!arguments.reference.empty()) {
    references_ = io::References(arguments.reference);
    if (std::ranges::none_of(models_,
                             [&](const io::ListedModel& model) { return references_.has(model); }))
      throw io::FileError(arguments.reference, "has an answer for none of the models");
    if (const std::vector<std::string> unused = references_.unused(models_); !unused.empty())
      warn(fmt::format(
          "the reference has answers for {} models that are not in the batch, such as {}",
          unused.size(), unused[0]));
  }
  prepare_folder();
  const std::string journal = io::journal_path(out, shard_);
  lock_.emplace(io::shard_lock_path(out, shard_), kShardPatience,
                "another batch is writing this shard there");
  const std::vector<io::BatchRecord> done = sort_out_done();
  journal_.emplace(journal, done);

  std::ranges::stable_sort(to_do_, {}, [](const Task& task) { return task.model.bytes; });
  for (const Task& task : to_do_) bar_.expect(task.model.bytes);
  const auto to_review =
      std::ranges::count_if(to_do_, [](const Task& task) { return task.earlier.has_value(); });
  if (!arguments.quiet) log_machine();
  bar_.say(fmt::format(
      "models to solve: {}{}{}{}{}", std::ssize(to_do_) - to_review,
      done.empty() ? "" : fmt::format("; done before: {}", done.size()),
      to_review == 0 ? "" : fmt::format("; of those, to check again: {}", to_review),
      shard_.of == 1 ? "" : fmt::format("; shard {} of {}", shard_.number, shard_.of),
      list.passed_over == 0 ? "" : fmt::format("; other files passed over: {}", list.passed_over)));
}

void Ledger::prepare_folder() const {
  const std::string& out = arguments_.out;
  if (std::error_code ignored; fs::equivalent(out, arguments_.reference, ignored))
    throw io::FileError(out, "holds the references, which would be overwritten");
  const std::string summary = out + "/summary.csv";
  const std::string journal = io::journal_path(out, shard_);
  std::vector<std::string> outputs{summary, journal, io::shard_lock_path(out, shard_),
                                   arguments_.report, arguments_.junit};
  std::vector<std::string> inputs = references_.files();
  inputs.push_back(arguments_.reference);
  inputs.insert(inputs.end(), arguments_.inputs.begin(), arguments_.inputs.end());
  for (const io::ListedModel& model : models_) {
    inputs.push_back(model.path);
    outputs.push_back(out + "/" + solution_name(arguments_, model));
  }
  check_apart(outputs, inputs);
  for (const auto& [path, kind] :
       {std::pair(summary, io::BatchFile::summary), {journal, io::BatchFile::journal}}) {
    if (io::is_foreign(path, kind))
      throw io::FileError(path, "was not written by denselp, and would be overwritten");
  }
  if (std::error_code failure; !fs::create_directories(out + "/checkpoints", failure) && failure)
    throw io::FileError(out, "cannot be made a folder to write in: " + failure.message());
  check_outputs({summary, arguments_.report, arguments_.junit}, {});
  warn_of_endings({{arguments_.report, "HTML"}, {arguments_.junit, "XML"}});
}

// The journal gives the name to a solution, but what is there now is damaged or somebody's own.
void Ledger::keep_if_changed(const io::ListedModel& model) {
  const std::string path = arguments_.out + "/" + solution_name(arguments_, model);
  if (io::is_foreign(path, io::BatchFile::solution))
    bar_.say(fmt::format("warning: {} is no longer denselp's, and is kept as {}", path,
                         io::set_aside(path)));
}

bool Ledger::needs_review(const io::BatchRecord& record, const io::ListedModel& model) const {
  return io::needs_review(record, references_.files_for(model), arguments_.tolerance);
}

bool Ledger::still_holds(const io::BatchRecord& record, const io::ListedModel& model) const {
  try {
    return record.settings == batch_settings(arguments_) &&
           record.solution == solution_name(arguments_, model) &&
           io::FileBytes::read(arguments_.out + "/" + record.solution).checksum() ==
               record.solution_checksum &&
           io::FileBytes::read(model.path).checksum() == record.model_checksum;
  } catch (const io::FileError&) {
    return false;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

// Every journal is asked, so that a batch can go on under another number of shards.
std::vector<io::BatchRecord> Ledger::sort_out_done() {
  std::multimap<std::string, io::BatchRecord> earlier;
  for (io::BatchRecord& record : io::read_journals(arguments_.out, false)) {
    if (arguments_.resume && !record.solution.empty())
      earlier.emplace(record.solution, std::move(record));
  }
  std::vector<const io::BatchRecord*> holding(models_.size());
  std::vector<char> is_settled(models_.size());
  parallel::for_tasks(earlier.empty() ? 0 : std::ssize(models_), [&](Index place) {
    auto [record, last] = earlier.equal_range(solution_name(arguments_, models_[place]));
    for (; record != last && is_own(place) && is_settled[place] == 0; ++record) {
      if (!still_holds(record->second, models_[place])) continue;
      holding[place] = &record->second;
      is_settled[place] = needs_review(record->second, models_[place]) ? 0 : 1;
    }
  });
  std::vector<io::BatchRecord> done;
  int changed = 0;
  for (std::size_t place = 0; place < models_.size(); ++place) {
    if (!is_own(place)) continue;
    const io::ListedModel& model = models_[place];
    Task task{model, references_.files_for(model)};
    if (holding[place] != nullptr) {
      done.push_back(*holding[place]);
      done.back().file = model.label;
      if (is_settled[place] != 0) continue;
      task.earlier = done.back();
    } else if (earlier.contains(solution_name(arguments_, model))) {
      ++changed;
      keep_if_changed(model);
    }
    to_do_.push_back(std::move(task));
  }
  if (changed > 0)
    bar_.say(fmt::format(
        "models whose file, options or solution have changed, and are solved again: {}", changed));
  return done;
}

JobSetting Ledger::setting(bool beside_others) {
  const auto say = [this](const std::string& text) {
    const std::scoped_lock lock(mutex_);
    bar_.say(text);
  };
  const auto tick = [this] {
    const std::scoped_lock lock(mutex_);
    bar_.draw();
  };
  return {say, tick, beside_others};
}

void Ledger::enter(const io::ListedModel& model, const io::BatchRecord& record) {
  const std::string fault = io::judge(model, &record, references_, arguments_.tolerance).fault;
  const std::scoped_lock lock(mutex_);
  journal_->append(record, record.seconds > kWorthFlushingSeconds);
  if (!fault.empty()) bar_.say(fmt::format("{}: {}", model.label, fault));
  bar_.finish(model.bytes, !fault.empty());
}

void Ledger::give_up(const std::string& cause) {
  const std::scoped_lock lock(mutex_);
  if (failure_.empty()) failure_ = cause;
  interrupt();
}

// Another shard's record is checked in full only if its model may have changed since, or if there
// are several, so that a shard does not read the whole batch.
const io::BatchRecord* Ledger::record_of_another(const io::ListedModel& model,
                                                 const Records& records) const {
  const std::string solution = solution_name(arguments_, model);
  std::error_code failure;
  const bool is_later = fs::last_write_time(arguments_.out + "/" + solution, failure) >
                            fs::last_write_time(model.path, failure) &&
                        !failure;
  const io::BatchRecord* holding = nullptr;
  for (auto [record, last] = records.equal_range(solution); record != last; ++record) {
    const bool is_alone =
        records.count(solution) == 1 && record->second.settings == batch_settings(arguments_);
    if (!(is_later && is_alone) && !still_holds(record->second, model)) continue;
    holding = &record->second;
    if (!needs_review(*holding, model)) break;
  }
  if (holding != nullptr) return holding;
  const auto failed = records.find(model.label);
  return failed != records.end() && failed->second.solution.empty() ? &failed->second : nullptr;
}

io::Summary Ledger::merged_summary() const {
  std::map<std::string, io::BatchRecord> own;
  for (const io::BatchRecord& record : io::read_journal(io::journal_path(arguments_.out, shard_)))
    own[record.file] = record;
  Records all;
  for (const io::BatchRecord& record :
       shard_.of > 1 ? io::read_journals(arguments_.out, false) : std::vector<io::BatchRecord>())
    all.emplace(record.solution.empty() ? record.file : record.solution, record);
  io::Summary summary(models_.size());
  parallel::for_tasks(std::ssize(models_), [&](Index place) {
    const io::ListedModel& model = models_[place];
    const auto found = own.find(model.label);
    const io::BatchRecord* const record = !is_own(place)       ? record_of_another(model, all)
                                          : found != own.end() ? &found->second
                                                               : nullptr;
    summary[place] = io::judge(model, record, references_, arguments_.tolerance);
    summary[place].record.file = model.label;
  });
  return summary;
}

void Ledger::write_table(const io::Summary& summary) const {
  io::OutputFile table(arguments_.out + "/summary.csv",
                       {.writer = fmt::format("-{}-of-{}", shard_.number, shard_.of)});
  table.write(io::summary_csv(summary));
  table.commit();
}

// Either those that go to standard output, or the others.
bool Ledger::write_reports(const io::Summary& summary, bool printed) const {
  const auto if_meant = [&](const std::string& path) {
    return io::is_standard_output(path) == printed ? path : "";
  };
  const std::string title = fmt::format(
      "A batch of {}", arguments_.inputs.size() == 1 ? title_of(arguments_.inputs[0])
                                                     : fmt::format("{} models", models_.size()));
  const bool saved = save(if_meant(arguments_.junit),
                          [&](io::OutputFile& file) { file.write(io::summary_junit(summary)); });
  return save(if_meant(arguments_.report),
              [&](io::OutputFile& file) {
                file.write(io::batch_report(summary, title, describe_machine()));
              }) &&
         saved;
}

// With whether all was saved.
std::pair<io::Summary, bool> Ledger::publish_summary() const {
  const std::string& out = arguments_.out;
  const io::FileLock lock(out + "/.lock", kSummaryPatience, "another batch is holding its summary");
  if (shard_.of > 1) io::count_ending(out, shard_);
  for (;;) {
    const std::size_t ended = io::endings(out, shard_.of);
    io::Summary summary = merged_summary();
    write_table(summary);
    const bool saved = write_reports(summary, false);
    if (!saved || io::endings(out, shard_.of) == ended) return {std::move(summary), saved};
  }
}

ExitStatus Ledger::close() {
  bar_.clear();
  journal_.reset();
  if (!failure_.empty()) {
    log_line(fmt::format("error: {}; what was written is whole, and --resume goes on from it",
                         failure_));
    return kBadInput;
  }
  const auto [summary, saved] = publish_summary();
  if (!io::is_standard_output(arguments_.junit) && !io::is_standard_output(arguments_.report))
    std::fputs(io::plain_text(io::summary_text(summary)).c_str(), stdout);
  if (!write_reports(summary, true) || !saved) return kBadInput;
  if (shard_.of == 1)
    rmdir((arguments_.out + "/checkpoints").c_str());  // if it is empty, and no link

  ExitStatus status = kProved;
  for (std::size_t place = 0; place < summary.size(); ++place) {
    if (!is_own(place)) continue;
    if (summary[place].verdict == io::SummaryLine::Verdict::pending) {
      log_line("interrupted; --resume goes on from here");
      return kStopped;
    }
    if (!summary[place].fault.empty())
      status =
          std::max(status, summary[place].record.status == kUnwritable ? kBadInput : kNotProved);
  }
  return status;
}

}  // namespace denselp::cli
