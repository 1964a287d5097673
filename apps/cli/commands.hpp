// The commands, each with its parsed arguments. A command returns its exit status, and throws for
// bad input.
#pragma once

#include <optional>
#include <string>

#include "core/generate/planted.hpp"
#include "denselp/options.hpp"
#include "denselp/verify.hpp"

namespace denselp::cli {

enum ExitStatus { kProved = 0, kNotProved = 1, kBadInput = 2, kStopped = 3 };

struct SolveArguments {
  std::string model;
  std::string output;
  std::string read_basis;
  std::string write_basis;
  Options options;
  bool relax = false;
  bool quiet = false;
};
ExitStatus run_solve(const SolveArguments& arguments);

struct VerifyArguments {
  std::string model;
  std::string solution;
  double tolerance = kDefaultTolerance;
  bool relax = false;
};
ExitStatus run_verify(const VerifyArguments& arguments);

struct GenerateArguments {
  std::string family;
  std::string output = "-";
  std::uint64_t seed = 1;
  double scale = 1;
  std::optional<Index> rows;
  std::optional<Index> columns;
  double density = 1;
  RandomShape random;
  PlantedShape planted;
};
ExitStatus run_generate(const GenerateArguments& arguments);

struct InfoArguments {
  std::string model;  // may be empty
  bool relax = false;
};
ExitStatus run_info(const InfoArguments& arguments);

}  // namespace denselp::cli
