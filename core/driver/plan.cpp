#include "core/driver/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace denselp {

std::string Plan::describe() const {
  return fmt::format("{}{}{}", method == Method::barrier ? "barrier" : method == Method::automatic ? "simplex" : fmt::format("{} simplex", to_string(method)),
                     dualise ? ", dualised" : "", sift ? method == Method::barrier ? ", crossover by sifting" : ", sifting" : "");
}

Plan choose_plan(const Program& program, Method wanted, bool warm) {
  const bool tall = program.rows() > program.columns();
  const Index s = std::min(program.rows(), program.columns()), l = std::max(program.rows(), program.columns());
  const bool thin = l > 6 * s + 300;
  if (wanted == Method::barrier) return {wanted, tall, thin};
  const bool sift = thin && (warm || getenv("SIFT"));
  return {wanted, tall && sift, sift};
}

}  // namespace denselp
