#include "core/driver/named_options.hpp"

#include <fmt/format.h>

#include <charconv>

#include "core/driver/settings.hpp"
#include "core/model/names.hpp"

namespace denselp {
namespace {

template <class Visit>
void for_options(Options& options, const Visit& visit) {
  visit("method", options.method);
  visit("threads", options.threads);
  visit("time-limit", options.time_limit);
  visit("iteration-limit", options.iteration_limit);
  visit("crossover", options.crossover);
  visit("presolve", options.presolve);
  visit("trace", options.trace);
  visit("pricing", options.pivoting.pricing);
  visit("start", options.pivoting.start);
  visit("update", options.pivoting.update);
  visit("reinversion", options.pivoting.reinversion);
  visit("scheme", options.ellipsoid.scheme);
  visit("cut", options.ellipsoid.cut);
  visit("cut-row", options.ellipsoid.row);
  visit("blow-up", options.ellipsoid.blow_up);
  visit("radius", options.ellipsoid.radius);
  visit("gap", options.ellipsoid.gap);
  visit("precision", options.ellipsoid.precision);
}

// Returns what was wanted, where the text is not that.
template <class Value>
std::string parse(std::string_view text, Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    const std::optional<Value> meant = meaning_of<Value>(text);
    value = meant.value_or(value);
    return meant ? "" : fmt::format("one of {}", fmt::join(words_of<Value>(), ", "));
  } else if constexpr (std::is_same_v<Value, bool>) {
    value = text == "true" || text == "1";
    return value || text == "false" || text == "0" ? "" : "true or false";
  } else {
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? ""
           : std::is_integral_v<Value>               ? "a whole number"
                                                     : "a number";
  }
}

}  // namespace

void set_option(Options& options, std::string_view name, std::string_view value) {
  std::string wanted_name(name);
  std::ranges::replace(wanted_name, '_', '-');
  Options changed = options;
  changed.basis.reset();
  std::vector<std::string_view> names;
  for_options(changed, [&](std::string_view own, auto& target) {
    names.push_back(own);
    if (own != wanted_name) return;
    if (const std::string wanted = parse(value, target); !wanted.empty())
      throw std::invalid_argument(fmt::format("{} needs {}, not '{}'", name, wanted, value));
  });
  if (std::ranges::find(names, wanted_name) == names.end())
    throw std::invalid_argument(
        fmt::format("'{}' is not one of the options {}", name, fmt::join(names, ", ")));
  check_options(changed, 0, 0);
  changed.basis = std::move(options.basis);
  options = std::move(changed);
}

}  // namespace denselp
