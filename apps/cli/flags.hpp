// The kinds of flag that several commands take.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdlib>
#include <limits>

#include "denselp/model.hpp"

namespace denselp::cli {

inline constexpr double kLargest = std::numeric_limits<double>::max();

// CLI11's own range check lets NaN through, and prints its limits with hundreds of digits.
inline CLI::Validator between(double lower, double upper, const std::string& wanted) {
  return {[=](const std::string& text) {
            char* end = nullptr;
            const double value = std::strtod(text.c_str(), &end);
            const bool fits = !text.empty() && *end == '\0' && value >= lower && value <= upper;
            return fits ? std::string() : fmt::format("needs {}, not '{}'", wanted, text);
          },
          ""};
}

// Seconds, a number with a unit as in 10m or 1h30m, or a clock's 1:30:00. It leaves the seconds.
CLI::Validator duration();

// Also strips leading zeros, which CLI11 takes for octal.
inline CLI::Validator whole_from(std::int64_t least) {
  return {[=](std::string& text) {
            std::int64_t value = 0;
            const auto [end, error] =
                std::from_chars(text.data(), text.data() + text.size(), value);
            if (error != std::errc() || *end != '\0' || value < least) {
              return fmt::format("needs a whole number, {} or more, not '{}'", least, text);
            }
            text = std::to_string(value);
            return std::string();
          },
          ""};
}

template <class Enum, class Target>
void add_choice(CLI::App& command, const std::string& flag, Target& target,
                const std::vector<std::pair<std::string, Enum>>& choices, const std::string& help) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(choice.first);
  const auto choose = [&target, choices](const std::string& name) {
    target = std::ranges::find(choices, name, &std::pair<std::string, Enum>::first)->second;
  };
  command.add_option_function<std::string>(flag, choose, help)->check(CLI::IsMember(names));
}

inline void add_relax(CLI::App& command, bool& relax) {
  command.add_flag("--relax", relax, "Read integer columns as continuous");
}

inline void add_model(CLI::App& command, std::string& model) {
  command
      .add_option(
          "MODEL", model,
          "MPS, CPLEX LP, a table, .xlsx, .npz or .mat, plain or compressed; - is standard input")
      ->required();
}

inline void add_threads(CLI::App& command, int& threads) {
  command.add_option("--threads", threads, "Use at most this many; all available by default")
      ->transform(whole_from(1));
}

inline void add_time_limit(CLI::App& command, double& seconds, const std::string& help) {
  command.add_option("--time-limit", seconds, help + "; as in 90, 10m or 1:30:00")
      ->type_name("SECONDS")
      ->transform(duration());
}

template <class AnyOptions>
void add_limits(CLI::App& command, AnyOptions& options, const std::string& time_help) {
  add_threads(command, options.threads);
  add_time_limit(command, options.time_limit, time_help);
  command
      .add_option("--iteration-limit", options.iteration_limit, "Stop after this many iterations")
      ->transform(whole_from(0));
}

inline void add_report(CLI::App& command, std::string& path) {
  command.add_option("--report", path, "Write one HTML page with figures")->type_name("FILE");
}

}  // namespace denselp::cli
