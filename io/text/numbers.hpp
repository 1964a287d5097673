// Numbers as model files spell them: decimal, with an optional sign, an exponent after E or
// Fortran's D, or the words inf and infinity. The result is correctly rounded in any locale. Both
// functions throw TextFault for anything else, NaN included.
#pragma once

#include <string_view>

namespace denselp::io {

// From here up, a bound in a text file is infinite.
inline constexpr double kInfiniteBound = 1e20;

// Must be finite. One too small for a double is refused, not dropped.
double parse_coefficient(std::string_view word);

double parse_bound(std::string_view word);

}  // namespace denselp::io
