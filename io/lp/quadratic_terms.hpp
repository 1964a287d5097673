// A bracket in the objective: `[ a x ^ 2 + b x * y ] / 2` adds a to Q's entry for x, and b / 2 to
// each of the two for x and y.
#pragma once

#include <functional>

#include "io/lp/lp_tokens.hpp"
#include "io/lp/tight_signs.hpp"
#include "io/text/symmetric_matrix.hpp"

namespace denselp::io::lp {

// What the file's reader lends to that of a bracket.
struct BracketContext {
  Tokens& tokens;
  TightSigns& signs;
  std::function<Index()> take_column;
  std::function<TextFault(std::string_view wanted)> unexpected;
};

// From the opening bracket to the divisor. Faults throw TextFault.
template <class Number>
void read_bracket(const BracketContext& context, bool negative, SymmetricMatrix<Number>& q);

}  // namespace denselp::io::lp
