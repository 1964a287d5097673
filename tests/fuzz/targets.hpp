// One fuzz target for each parser. A target may refuse its input with FileError; anything else that
// escapes is a fault. libFuzzer drives them in `./dev fuzz`, and fuzz_test.cpp in every test run.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace denselp::fuzz {

struct Target {
  std::string_view name;  // also that of its folder of seeds
  void (*parse)(std::string bytes);
};

std::span<const Target> targets();

// Whether the input was accepted.
bool run(const Target& target, std::string bytes);

}  // namespace denselp::fuzz
