#include "io/solution/listing.hpp"

namespace denselp::io {
namespace {

// "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE", or "s ipt ROWS COLUMNS STATUS OBJECTIVE".
Status status_of(const std::vector<std::string_view>& words) {
  const bool basic = words[1] == "bas";
  if (words[4] == "n") return Status::infeasible;
  if (basic ? words[4] == "f" && words[5] == "f" : words[4] == "o") return Status::optimal;
  return basic && words[4] == "f" && words[5] == "n" ? Status::unbounded
                                                     : Status::numerical_failure;
}

// The report has fixed columns. A long name pushes the rest to the same columns of the next line.
void read_report_entry(std::string_view line, std::string_view& rest, const Listing& listing) {
  constexpr std::size_t kNameWidth = 12;
  const std::vector<std::string_view> words = words_of(line);
  if (words.size() < 2) throw unexpected_line(line, "GLPK");
  listing.add_name(words[1]);
  if (words[1].size() > kNameWidth) line = take_line(rest);
  const auto field = [&](std::size_t from, std::size_t width) {
    return trimmed(line.substr(std::min(from, line.size()), width));
  };
  if (!field(20, 2).empty()) listing.add_status(field(20, 2), {"B", "NU", "NF"});
  listing.add_value(field(23, 13));
  const std::string_view marginal = field(65, 13);
  listing.add_multiplier(marginal.empty() || marginal == "< eps" ? "0" : marginal);
}

// Where HiGHS has no point, it ends these formats after the status and the objective.
StoredSolution status_alone(StoredSolution stored, std::string_view text) {
  const Solution& solution = stored.solution;
  if (!solution.objective || solution.status == Status::optimal || !solution.duals.empty() ||
      !solution.values.empty())
    throw cut_off(text);
  return stored;
}

}  // namespace

StoredSolution read_glpk_solution(std::string_view text) {
  StoredSolution stored{.writer = "GLPK", .digits = 15};
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const std::vector<std::string_view> words = words_of(line);
    if (words.size() > 2 && words[1] == "Status:")
      stored.solution.status = status_in_words(spanning(words[2], words.back()));
    if (words.empty() || words[0] == "c") continue;
    if (words[0] == "e") return stored;
    if (words[0] == "s" && words.size() >= 6 && words[1] != "mip") {
      if (const Status status = status_of(words); status != Status::numerical_failure)
        stored.solution.status = status;
      stored.solution.objective = parse_stored<double>(words.back());
    } else if ((words[0] == "i" || words[0] == "j") && (words.size() == 4 || words.size() == 5)) {
      const Listing listing(stored, words[0] == "i");
      if (words.size() == 5) listing.add_status(words[2], {"b", "u", "f"});
      listing.add_value(words.end()[-2]);
      listing.add_multiplier(words.back());
    } else {
      throw unexpected_line(line, "GLPK's simplex or interior point method");
    }
  }
  return status_alone(std::move(stored), text);
}

StoredSolution read_glpk_report(std::string_view text) {
  StoredSolution stored{.writer = "GLPK", .digits = 6};
  int tables = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_line(rest);
    std::string_view content = trimmed(line);
    if (content.starts_with("Karush") || content.starts_with("End of output")) return stored;
    if (take_prefix(content, "Status:")) {
      stored.solution.status = status_in_words(content);
    } else if (take_prefix(content, "Objective:") && words_of(content).size() >= 2) {
      stored.solution.objective = parse_stored<double>(words_of(content).end()[-2]);
    } else if (content.starts_with("------")) {
      ++tables;
    } else if (tables > 0 && !content.empty() && is_digit(content[0])) {
      read_report_entry(line, rest, Listing(stored, tables == 1));
    }
  }
  return status_alone(std::move(stored), text);
}

}  // namespace denselp::io
