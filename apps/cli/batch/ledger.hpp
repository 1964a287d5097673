// The books of one shard of a batch: what is still to do, the journal, and at the end the summary
// of all shards. Several threads may call it.
#pragma once

#include <mutex>

#include "apps/cli/batch/job.hpp"
#include "apps/cli/batch/progress_bar.hpp"
#include "io/batch/journal.hpp"
#include "io/batch/summary.hpp"

namespace denselp::cli {

class Ledger {
 public:
  // Throws for bad input before anything in the output folder is changed.
  explicit Ledger(const BatchArguments& arguments);

  // The smallest files first, so that a slow model holds up few others.
  const std::vector<Task>& to_do() const { return to_do_; }
  JobSetting setting(bool beside_others);
  void enter(const io::ListedModel& model, const io::BatchRecord& record);
  // For output that cannot be written, as will hold for the other models too. Interrupts them.
  void give_up(const std::string& cause);

  ExitStatus close();

 private:
  bool is_own(std::size_t place) const {
    return static_cast<int>(place % shard_.of) + 1 == shard_.number;
  }
  void prepare_folder() const;
  void keep_if_changed(const io::ListedModel& model);
  bool needs_review(const io::BatchRecord& record, const io::ListedModel& model) const;
  std::vector<io::BatchRecord> sort_out_done();
  bool still_holds(const io::BatchRecord& record, const io::ListedModel& model) const;
  using Records =
      std::multimap<std::string, io::BatchRecord>;  // by solution, or by label without one
  const io::BatchRecord* record_of_another(const io::ListedModel& model,
                                           const Records& records) const;
  io::Summary merged_summary() const;
  void write_table(const io::Summary& summary) const;
  bool write_reports(const io::Summary& summary, bool printed) const;
  std::pair<io::Summary, bool> publish_summary() const;

  const BatchArguments& arguments_;
  io::Shard shard_;
  std::vector<io::ListedModel> models_;  // of all shards
  io::References references_;
  std::optional<io::FileLock> lock_;
  std::optional<io::Journal> journal_;
  std::vector<Task> to_do_;
  std::mutex mutex_;
  ProgressBar bar_;
  std::string failure_;
};

}  // namespace denselp::cli
