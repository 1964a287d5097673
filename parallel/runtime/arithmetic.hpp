// Every error bound here assumes rounding to nearest and gradual underflow. A host may have set
// another mode, as a library that was built with -ffast-math does for its whole process.
#pragma once

#include <cfenv>

namespace denselp::parallel {

// While it lives, the calling thread has the standard mode.
class StandardArithmetic {
 public:
  StandardArithmetic() {
    fegetmode(&hosts_);
    fesetmode(FE_DFL_MODE);
  }
  ~StandardArithmetic() { fesetmode(&hosts_); }
  StandardArithmetic(const StandardArithmetic&) = delete;
  StandardArithmetic& operator=(const StandardArithmetic&) = delete;

 private:
  femode_t hosts_{};
};

}  // namespace denselp::parallel
