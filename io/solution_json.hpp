// The solution file, which docs/formats.md describes.
#pragma once

#include <string>
#include <vector>

#include "denselp/solve.hpp"
#include "io/output_file.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {

inline constexpr int kSolutionFormat = 1;

void write_solution(const Model& model, const Result& result, double read_seconds,
                    OutputFile& file);

struct StoredSolution {
  Solution solution;
  std::vector<std::string> column_names;  // empty where the file gives none
  std::vector<std::string> row_names;
};

// Reads the claim as it stands, with null, NaN and Infinity as NaN; whether it fits a model is for
// `verify` to say. What the file says of its own verification is not read.
StoredSolution read_solution(const TextFile& file);

}  // namespace denselp::io
