#include "apps/cli/arguments.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/failures.hpp"

int main(int argc, char** argv) {
  using namespace denselp::cli;
  turn_signals_into_errors();
  const auto [status, error] = run_guarded([&] { return parse_and_run(argc, argv); });
  if (!error.empty()) log_line("error: " + error);
  return status;
}
