// What a double stands for. docs/proofs.md has the rules that follow from it.
//
//     exact      a whole number up to 2^53, or a plain binary fraction     itself
//     decimal    within a few roundings of a decimal of up to 12 digits    that decimal
//     computed   anything else                                             itself, give or take
//
// A residue such as 2^-53 is computed too, but only its neighbours show that; see rounding.hpp.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include "core/number/rational.hpp"

namespace denselp {

enum class NumberKind : unsigned char { exact, decimal, computed };  // from the surest

inline constexpr double kUnitRoundoff = 0x1p-53;
// How far a double may lie from the decimal that it means, relative to itself. 1 - 0.99 needs
// 9e-16.
inline constexpr double kNearADecimal = 1e-15;

struct Decimal {
  std::int64_t digits;
  int exponent;  // of ten
};

// At most 24 bits. Zero and the infinities have none.
inline bool has_short_mantissa(double x) {
  return (std::bit_cast<std::uint64_t>(x) & ((std::uint64_t{1} << 29U) - 1)) == 0;
}

// None unless the number's kind is `decimal`.
std::optional<Decimal> decimal_meant_by(double x);
NumberKind kind_of(double x);
// The decimal, or else the number itself.
Rational meant_by(double x);

}  // namespace denselp
