// The commands, each with its parsed arguments. A command returns its exit status, and throws for
// bad input.
#pragma once

#include <optional>
#include <string>

#include "core/generate/planted.hpp"
#include "core/model/explanation.hpp"
#include "denselp/options.hpp"
#include "denselp/verify.hpp"
#include "io/model_file.hpp"

namespace denselp::cli {

enum ExitStatus { kProved = 0, kNotProved = 1, kBadInput = 2, kStopped = 3 };

enum class SolutionFormat { json, csv, table };

struct SolveArguments {
  std::string model;
  std::string output;
  std::optional<SolutionFormat> format;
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
  std::string against;
  double tolerance = kDefaultTolerance;
  bool relax = false;
};
ExitStatus run_verify(const VerifyArguments& arguments);

struct ConvertArguments {
  std::string model;
  std::string output;
  std::optional<io::ModelFormat> format;
  bool dual = false;
  bool standard = false;
  std::string recover;  // a solution of the converted model
  bool relax = false;
};
ExitStatus run_convert(const ConvertArguments& arguments);

struct ExplainArguments {
  std::string model;
  std::string output;
  std::string write_subset;
  std::optional<Perturbed> perturb;
  int trials = 5;
  std::uint64_t seed = 1;
  int threads = 0;
  bool all = false;
  bool relax = false;
  bool quiet = false;
};
ExitStatus run_explain(const ExplainArguments& arguments);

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
