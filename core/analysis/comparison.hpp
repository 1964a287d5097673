// Holds a solution against a reference. Any optimal duals prove every optimal point, so a solution
// that has no certificate of its own may borrow the reference's.
#pragma once

#include <string>

#include "denselp/verify.hpp"

namespace denselp {

struct Comparison {
  enum class Verdict { same_point, other_optimum, same_status, disagreement };

  Verdict verdict;
  std::string detail;
  bool proved;  // the solution's claim, by either certificate
};

// A solution with the tolerance to which its digits can be compared.
struct Compared {
  const Solution& solution;
  double tolerance;
};

// The proof itself is held to `tolerance`, however coarse the digits.
Comparison compare(const Model& model, Compared ours, Compared theirs, double tolerance);

}  // namespace denselp
