// libFuzzer's entry point. The variable DENSELP_FUZZ_TARGET names the target.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace denselp::fuzz;
  static const char* const name = std::getenv("DENSELP_FUZZ_TARGET");
  static const auto target =
      std::ranges::find(targets(), std::string_view(name != nullptr ? name : ""), &Target::name);
  if (target == targets().end()) std::abort();
  run(*target, std::string(data, data + size));
  return 0;
}
