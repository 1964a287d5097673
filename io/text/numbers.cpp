#include "io/text/numbers.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <limits>

#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kUnicodeMinus = "\u2212";

[[noreturn]] void refuse(std::string_view word, std::string_view why) {
  throw TextFault{word.data(), fmt::format("{} {}", in_quotes(word), why)};
}

double parse_unusual(std::string_view word) {
  std::string plain(word);
  if (plain.starts_with(kUnicodeMinus)) plain.erase(0, kUnicodeMinus.size() - 1)[0] = '-';
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  const std::size_t exponent = plain.find_first_of("dDeE");
  if (exponent != std::string::npos) plain[exponent] = 'e';

  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (plain.empty() || end != plain.data() + plain.size()) {
    refuse(word, plain.find(',') == std::string::npos
                     ? "is not a number"
                     : "is not a number: write a decimal point, and no thousands separator");
  }
  if (error == std::errc::result_out_of_range) {
    if (exponent == std::string::npos || plain[exponent + 1] == '-') {
      refuse(word, "is outside the range of double precision");
    }
    return (plain[0] == '-' ? -1 : 1) * std::numeric_limits<double>::infinity();
  }
  if (std::isnan(value)) refuse(word, "is not a number");
  return value;
}

double parse(std::string_view word) {
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  const bool usual = error == std::errc() && end == word.data() + word.size() && !std::isnan(value);
  return usual ? value : parse_unusual(word);
}

}  // namespace

double parse_coefficient(std::string_view word) {
  const double value = parse(word);
  if (std::isinf(value)) refuse(word, "is infinite in double precision, which only a bound may be");
  return value;
}

bool take_plain_number(std::string_view& text, double& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return false;
  text.remove_prefix(end - text.data());
  return true;
}

double parse_bound(std::string_view word) {
  const double value = parse(word);
  return std::abs(value) < kInfiniteBound ? value : value * std::numeric_limits<double>::infinity();
}

}  // namespace denselp::io
