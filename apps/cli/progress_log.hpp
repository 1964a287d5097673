// Shows a solve's progress on standard error: one live line on a terminal, and plain lines at
// growing intervals in a log. It also passes interrupts on to the solver.
#pragma once

#include "denselp/options.hpp"

namespace denselp::cli {

class ProgressLog : public Observer {
 public:
  explicit ProgressLog(bool quiet);
  ~ProgressLog() override { clear_line(); }
  ProgressLog(const ProgressLog&) = delete;
  ProgressLog& operator=(const ProgressLog&) = delete;

  void progress(const Progress& progress) override;
  void note(std::string_view text) override;
  bool interrupted() override;

 private:
  void clear_line();

  bool quiet_;
  bool on_terminal_;
  bool line_is_open_ = false;
  double next_line_ = 0;
};

}  // namespace denselp::cli
