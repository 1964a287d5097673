// One model of a batch, from its file to its solution in the output folder.
#pragma once

#include <functional>

#include "apps/cli/common/commands.hpp"
#include "io/batch/model_list.hpp"
#include "io/batch/record.hpp"

namespace denselp::cli {

// A result that took longer is flushed to the disk. A quicker one that a crash of the machine has
// damaged fails its checksum, and is found again.
inline constexpr double kWorthFlushingSeconds = 1;

// What a record's settings and solution must be, to hold for these arguments.
std::string batch_settings(const BatchArguments& arguments);
std::string solution_name(const BatchArguments& arguments, const io::ListedModel& model);

// The status of a model whose solution would replace a file that denselp did not write.
inline constexpr const char* kUnwritable = "unwritable";

struct Task {
  io::ListedModel model;
  std::vector<std::string> reference_files;  // to audit
  std::optional<io::BatchRecord> earlier;    // that holds, and needs only its review
};

struct JobSetting {
  std::function<void(const std::string&)> say;
  std::function<void()> tick;  // during a long solve
  bool beside_others = false;  // then a large model is left for later
};

// None if it is left for later or is interrupted. A fault of the model goes into its record. Throws
// FileError where the solution cannot be written.
std::optional<io::BatchRecord> run_job(const BatchArguments& arguments, const Task& task,
                                       const JobSetting& setting);

}  // namespace denselp::cli
