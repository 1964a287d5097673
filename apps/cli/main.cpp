#include <csignal>
#include <cstdio>
#include <exception>
#include <stdexcept>

#include "apps/cli/arguments.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/interrupts.hpp"
#include "io/file_error.hpp"
#include "parallel/memory.hpp"

int main(int argc, char** argv) {
  using namespace denselp;
  // A closed pipe or a file size limit is then an error of that write, and the other files are
  // saved.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  cli::report_shrinking_files();
  const auto fail = [](cli::ExitStatus status, const char* message) {
    cli::log_line(std::string("error: ") + message);
    return status;
  };
  try {
    const cli::ExitStatus status = cli::parse_and_run(argc, argv);
    return std::fflush(stdout) == 0 ? status
                                    : fail(cli::kBadInput, "standard output cannot be written");
  } catch (const io::FileError& error) {
    return fail(cli::kBadInput, error.what());
  } catch (const std::invalid_argument& error) {
    return fail(cli::kBadInput, error.what());
  } catch (const parallel::OutOfMemory& error) {
    return fail(cli::kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(cli::kBadInput, "there is not enough memory");
  } catch (const std::exception& error) {
    return fail(cli::kNotProved, error.what());
  }
}
