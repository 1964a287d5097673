#include "apps/cli/common/failures.hpp"

#include <csignal>

#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "io/files/file_error.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp::cli {

void turn_signals_into_errors() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  report_shrinking_files();
  clean_up_at_fatal_signals();
}

Ending run_guarded(const std::function<ExitStatus()>& command) {
  try {
    const ExitStatus status = command();
    return flush_answers() ? Ending{status}
                           : Ending{kBadInput, "standard output cannot be written"};
  } catch (const io::FileError& error) {
    return {kBadInput, error.what()};
  } catch (const std::invalid_argument& error) {
    return {kBadInput, error.what()};
  } catch (const parallel::OutOfMemory& error) {
    return {kBadInput, error.what()};
  } catch (const std::bad_alloc&) {
    return {kBadInput, "there is not enough memory"};
  } catch (const std::exception& error) {
    return {kNotProved, error.what()};
  }
}

}  // namespace denselp::cli
