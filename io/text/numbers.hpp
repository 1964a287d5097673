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

// Takes a finite number in the commonest spelling off the front of the text, or leaves it alone.
bool take_plain_number(std::string_view& text, double& value);

double parse_bound(std::string_view word);

}  // namespace denselp::io
