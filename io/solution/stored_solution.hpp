// A claim as a file makes it, whichever solver wrote it. Whether it fits a model is for
// `match_to_model` to say, and whether it holds for `verify`; what the file says of its own proof
// is not read.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "core/model/exact_model.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {

// Said of a right claim that came without its certificate.
inline constexpr const char* kOwnProof = "denselp found the proof, which the file lacks";

struct StoredSolution {
  Solution solution;                      // with null, NaN and Infinity as NaN
  std::optional<ExactSolution> exact;     // the same, where the file holds rationals
  std::vector<std::string> column_names;  // empty where the file goes by position
  std::vector<std::string> row_names;
  std::string writer = "denselp";
  int digits = 17;                  // to which its numbers are rounded
  bool omits_zeros = false;         // a column or row that is not named has the value zero
  bool tells_sides_of_rows = true;  // if not, its basis says only that a row is nonbasic
  bool ray_follows_sense = false;   // a maximisation's Farkas vector has the other sign

  double rounding() const { return std::pow(10.0, 1 - digits); }
};

// The format is told from the content. Faults throw FileError.
StoredSolution read_solution(const TextFile& file);

// Puts the solution in the model's order, by name. Returns why it is another model's, or nothing.
template <class Number>
std::string match_to_model(StoredSolution& stored, const BasicModel<Number>& model);

}  // namespace denselp::io
