#include "apps/cli/batch/job.hpp"

#include <filesystem>

#include "apps/cli/batch/review.hpp"
#include "apps/cli/common/checkpoints.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/runs.hpp"
#include "core/program/program.hpp"
#include "io/batch/own_files.hpp"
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
  Job(const BatchArguments& arguments, const Task& task, const JobSetting& setting)
      : arguments_(arguments),
        task_(task),
        model_(task.model),
        setting_(setting),
        solution_path_(arguments.out + "/" + solution_name(arguments, model_)),
        checkpoint_path_(fmt::format("{}/checkpoints/{}.checkpoint", arguments.out, model_.name)),
        record_{.file = model_.label, .settings = batch_settings(arguments)},
        checkpoint_(
            checkpoint_path_, arguments, [this] { return model_in_doubles(run_); }, setting.say) {}

  std::optional<io::BatchRecord> run() {
    std::optional<std::string> solution;
    try {
      if (!read()) return std::nullopt;
      if (!takes_up_earlier()) {
        if (io::is_foreign(solution_path_, io::BatchFile::solution)) {
          return failure(
              kUnwritable,
              solution_path_ + " is not a solution of denselp's, and would be overwritten");
        }
        if (!solve()) return std::nullopt;
        solution = std::visit([&](const auto& run) { return describe(run); }, run_);
      }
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
    if (solution) write(std::move(*solution));
    if (!audit()) return std::nullopt;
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
          record_.warnings = run.warnings;
          record_.rows = run.model.rows();
          record_.columns = run.model.columns();
          record_.maximize = run.model.sense == Sense::maximize;
          return !setting_.beside_others || !deserves_all_threads(run.model);
        },
        run_);
  }

  bool takes_up_earlier() {
    const std::optional<io::BatchRecord>& earlier = task_.earlier;
    if (!earlier) return false;
    if (!is_read(run_) && earlier->is_doubtful) return false;
    if (is_read(run_) && earlier->model_checksum != record_.model_checksum) return false;
    // A solution from the time of such records lacks the warnings.
    if (earlier->is_doubtful &&
        !(record_.warnings.empty() && confirms(solution_path_, *earlier, run_)))
      return false;
    record_ = *earlier;
    record_.is_doubtful = false;
    return true;
  }

  bool solve() {
    Watcher watcher(setting_);
    Options options = arguments_.options;
    options.observer = &watcher;
    if (io::is_foreign(checkpoint_path_, io::BatchFile::checkpoint)) {
      setting_.say(fmt::format("warning: {} is not a checkpoint of denselp's, so none is kept",
                               checkpoint_path_));
    } else {
      options.keeper = &checkpoint_;
    }
    try {
      if (arguments_.resume && is_read(run_) && options.keeper != nullptr)
        checkpoint_.resume(options);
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

  void write(std::string solution) {
    record_.solution = solution_name(arguments_, model_);
    io::OutputFile file(solution_path_, {record_.seconds > kWorthFlushingSeconds});
    file.write(solution);
    file.commit();
    record_.solution_checksum = io::FileBytes(std::move(solution)).checksum();
    if (!stopped_ && !io::is_foreign(checkpoint_path_, io::BatchFile::checkpoint))
      checkpoint_.discard();
  }

  // False if it is left for later. An audit that fails costs the model's own answer nothing.
  bool audit() {
    const std::vector<std::string>& files = task_.reference_files;
    if (files.empty() || !record_.verification.proved) return true;
    const auto give_up = [&](std::string_view cause) {
      record_.audit = {io::audit_identity(files, arguments_.tolerance),
                       fmt::format("its reference could not be audited: {}", cause), false};
    };
    try {
      if (is_read(run_)) {
        record_.audit = audit_references(run_, files, arguments_);
      } else if (!was_interrupted()) {
        give_up("the model was not read within the time limit");
      }
    } catch (const std::exception& error) {
      if (setting_.beside_others) return false;  // it may only lack the memory
      give_up(error.what());
    }
    return true;
  }

  // It may fit when it has the memory to itself.
  std::optional<io::BatchRecord> out_of_memory(const char* cause) {
    return setting_.beside_others ? std::nullopt : failure("out_of_memory", cause);
  }

  std::optional<io::BatchRecord> failure(const char* status, const std::string& cause) {
    // An earlier solution is of another model.
    if (std::error_code ignored; !io::is_foreign(solution_path_, io::BatchFile::solution))
      std::filesystem::remove(solution_path_, ignored);
    record_.status = status;
    record_.objective.clear();
    record_.verification = {.reason = io::decode_name(cause)};
    return record_;
  }

  const BatchArguments& arguments_;
  const Task& task_;
  const io::ListedModel& model_;
  const JobSetting& setting_;
  std::string solution_path_;
  std::string checkpoint_path_;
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

std::optional<io::BatchRecord> run_job(const BatchArguments& arguments, const Task& task,
                                       const JobSetting& setting) {
  return Job(arguments, task, setting).run();
}

}  // namespace denselp::cli
