#include "apps/cli/batch/job.hpp"

#include <filesystem>

#include "apps/cli/common/checkpoints.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/runs.hpp"
#include "core/program/program.hpp"
#include "io/text/encoding.hpp"

namespace denselp::cli {
namespace {

constexpr double kLargeBytes = 16e6;

class Watcher : public Observer {
 public:
  explicit Watcher(const JobSetting& setting) : setting_(setting) {}
  void progress(const Progress& progress) override {
    if (progress.seconds > 0.1 && setting_.tick) setting_.tick();
  }
  bool interrupted() override { return was_interrupted(); }

 private:
  const JobSetting& setting_;
};

class Job {
 public:
  Job(const BatchArguments& arguments, const io::ListedModel& model, const JobSetting& setting)
      : arguments_(arguments),
        model_(model),
        setting_(setting),
        record_{.file = model.label, .settings = batch_settings(arguments)},
        checkpoint_(
            fmt::format("{}/checkpoints/{}.checkpoint", arguments.out, model.name), arguments,
            [this] { return model_in_doubles(run_); }, setting.say) {}

  std::optional<io::BatchRecord> run() {
    std::string solution;
    try {
      if (!read() || !solve()) return std::nullopt;
      solution = std::visit([&](const auto& run) { return describe(run); }, run_);
    } catch (const io::FileTooLarge& error) {
      return out_of_memory(error.what());
    } catch (const parallel::OutOfMemory& error) {
      return out_of_memory(error.what());
    } catch (const std::bad_alloc&) {
      return out_of_memory("there is not enough memory");
    } catch (const io::FileError& error) {
      return failure("unreadable", error.what());
    } catch (const std::exception& error) {
      return failure("error", error.what());
    }
    record_.solution = solution_name(arguments_, model_);
    io::OutputFile file(arguments_.out + "/" + record_.solution,
                        {record_.seconds > kWorthFlushingSeconds});
    file.write(solution);
    file.commit();
    record_.solution_checksum = io::FileBytes(std::move(solution)).checksum();
    if (!stopped_) checkpoint_.discard();
    return record_;
  }

 private:
  bool read() {
    if (setting_.beside_others && model_.bytes > kLargeBytes) return false;
    // A pipe could keep the batch waiting for ever.
    if (std::error_code ignored; std::filesystem::is_other(model_.path, ignored))
      throw io::FileError(model_.path, "is not an ordinary file");
    run_ = read_run(
        arguments_, model_.path,
        {arguments_.relax, [&](const std::string& text) { setting_.say("warning: " + text); },
         [&](const io::FileBytes& bytes) { record_.model_checksum = bytes.checksum(); }});
    return std::visit(
        [&](const auto& run) {
          record_.rows = run.model.rows();
          record_.columns = run.model.columns();
          record_.maximize = run.model.sense == Sense::maximize;
          return !setting_.beside_others || !deserves_all_threads(run.model);
        },
        run_);
  }

  bool solve() {
    Watcher watcher(setting_);
    Options options = arguments_.options;
    options.observer = &watcher;
    options.keeper = &checkpoint_;
    try {
      if (arguments_.resume && is_read(run_)) checkpoint_.resume(options);
    } catch (const io::FileError& error) {
      setting_.say(fmt::format("warning: {}; starting afresh", error.what()));
    }
    if (is_read(run_)) solve_run(run_, arguments_, options);
    return std::visit([](const auto& run) { return run.result.status != Status::interrupted; },
                      run_);
  }

  template <class Number>
  std::string describe(const Run<Number>& run) {
    const BasicResult<Number>& result = run.result;
    stopped_ = was_stopped(result.status);
    record_.status = to_string(result.status);
    if (result.status == Status::optimal) record_.objective = to_text(*result.objective);
    record_.verification = result.verification;
    record_.method = to_string(result.method);
    record_.iterations = checkpoint_.earlier().iterations + result.iterations;
    record_.seconds = checkpoint_.earlier().seconds + run.read_seconds + result.solve_seconds +
                      result.verify_seconds;
    return solution_text(arguments_.format.value_or(SolutionFormat::json), run.model, result,
                         run.read_seconds, run.warnings);
  }

  // It may fit when it has the memory to itself.
  std::optional<io::BatchRecord> out_of_memory(const char* cause) {
    return setting_.beside_others ? std::nullopt : failure("out_of_memory", cause);
  }

  std::optional<io::BatchRecord> failure(const char* status, const char* cause) {
    std::error_code ignored;  // an earlier solution is of another model
    std::filesystem::remove(arguments_.out + "/" + solution_name(arguments_, model_), ignored);
    record_.status = status;
    record_.objective.clear();
    record_.verification = {.reason = io::decode_name(cause)};
    return record_;
  }

  const BatchArguments& arguments_;
  const io::ListedModel& model_;
  const JobSetting& setting_;
  io::BatchRecord record_;
  AnyRun run_;
  CheckpointFile checkpoint_;
  bool stopped_ = false;
};

}  // namespace

std::string batch_settings(const BatchArguments& arguments) {
  const Options& options = arguments.options;
  std::string text = describe_settings(arguments);
  if (options.time_limit != Options().time_limit)
    text += fmt::format(" time-limit={}", options.time_limit);
  if (options.iteration_limit != Options().iteration_limit)
    text += fmt::format(" iteration-limit={}", options.iteration_limit);
  return text;
}

std::string solution_name(const BatchArguments& arguments, const io::ListedModel& model) {
  return model.name + (arguments.format == SolutionFormat::csv     ? ".csv"
                       : arguments.format == SolutionFormat::table ? ".txt"
                                                                   : ".json");
}

std::optional<io::BatchRecord> run_job(const BatchArguments& arguments,
                                       const io::ListedModel& model, const JobSetting& setting) {
  return Job(arguments, model, setting).run();
}

}  // namespace denselp::cli
