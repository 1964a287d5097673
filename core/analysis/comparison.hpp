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

// The reference may be rounded more coarsely, and is held to a tolerance of its own.
Comparison compare(const Model& model, const Solution& solution, double tolerance, const Solution& reference, double reference_tolerance);

}  // namespace denselp
