#include "core/number/meaning.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace denselp {
namespace {

constexpr int kMostDigits = 12;
constexpr int kWidestExponent = 340;

bool is_whole_or_short(double x) {
  return has_short_mantissa(x) ||
         (std::abs(x) <= 0x1p53 && static_cast<double>(static_cast<std::int64_t>(x)) == x);
}

// What a subtraction of rounded numbers leaves has few bits too, but its last one is near 2^-53.
bool is_plain_fraction(double x) {
  constexpr int kMostBits = 40;
  constexpr int kFewPlaces = 10;  // as in a time since 1970 and a half
  const int bits = 53 - std::countr_zero(std::bit_cast<std::uint64_t>(x));
  const int places = bits - 1 - std::ilogb(x);
  return places > 0 && (places <= kFewPlaces ? bits <= 45 : std::max(bits, places) <= kMostBits);
}

long double power_of_ten(int exponent) {
  static const auto powers = [] {
    std::array<long double, 2 * kWidestExponent + 1> table{};
    for (int e = -kWidestExponent; e <= kWidestExponent; ++e)
      table.at(e + kWidestExponent) = std::pow(10.0L, e);
    return table;
  }();
  return powers.at(exponent + kWidestExponent);
}

}  // namespace

std::optional<Decimal> decimal_meant_by(double x) {
  if (is_whole_or_short(x) || !std::isnormal(x)) return std::nullopt;
  constexpr double kDigitsOfABit = 0.30102999566398120;
  const auto binary = static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(x)) >> 52U) - 1023;
  int exponent = static_cast<int>(binary * kDigitsOfABit + kWidestExponent) - kWidestExponent -
                 (kMostDigits - 1);
  if (std::abs(x) * power_of_ten(-exponent) >= power_of_ten(kMostDigits)) ++exponent;
  const long double scaled = x * power_of_ten(-exponent);
  const double nearest = (static_cast<double>(scaled) + 0x1.8p52) - 0x1.8p52;
  if (std::abs(scaled - nearest) > kNearADecimal * std::abs(nearest)) return std::nullopt;
  return Decimal{static_cast<std::int64_t>(nearest), exponent};
}

NumberKind kind_of(double x) {
  if (is_whole_or_short(x)) return NumberKind::exact;
  if (decimal_meant_by(x)) return NumberKind::decimal;
  return is_plain_fraction(x) ? NumberKind::exact : NumberKind::computed;
}

Rational meant_by(double x) {
  const std::optional<Decimal> decimal = decimal_meant_by(x);
  if (!decimal) return x;
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(decimal->exponent));
  const Integer digits(static_cast<long>(decimal->digits));
  return decimal->exponent < 0 ? Rational(digits, power) : Rational(Integer(digits * power));
}

}  // namespace denselp
