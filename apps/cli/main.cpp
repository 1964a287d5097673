#include "apps/cli/arguments.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/failures.hpp"
#include "apps/cli/common/start_up.hpp"
#include "parallel/runtime/memory.hpp"

namespace {

[[gnu::section(".preinit_array"), gnu::used]] constexpr denselp::cli::BeforeLibraries kAdapt =
    [](int /*count*/, char** arguments, char** environment) {
      denselp::cli::adapt_environment(arguments, environment, denselp::cli::Pinning::as_asked);
    };

}  // namespace

int main(int argc, char** argv) {
  using namespace denselp::cli;
  turn_signals_into_errors();
  denselp::parallel::keep_heap_on_huge_pages();
  const auto [status, error] = run_guarded([&] { return parse_and_run(argc, argv); });
  if (!error.empty()) log_line("error: " + error);
  return status;
}
