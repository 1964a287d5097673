#include "io/batch/references.hpp"
#include "core/model/properties.hpp"

#include <filesystem>

#include "io/solution/formats.hpp"
#include "io/table/cells.hpp"
#include "io/text/encoding.hpp"
#include "io/xlsx/workbook.hpp"

namespace denselp::io {
namespace {

namespace fs = std::filesystem;

void enter(ReferenceTable& table, std::string_view name, const Reference& reference) {
  const auto [entry, is_new] =
      table.emplace(fs::path(table::text_of(name)).lexically_normal(), reference);
  if (!is_new && entry->second != reference)
    throw TextFault{name.data(), fmt::format("{} has two different answers", in_quotes(name))};
}

ReferenceTable read_solu(std::string_view text) {
  ReferenceTable table;
  while (!text.empty()) {
    std::string_view line = trimmed(take_line(text));
    if (line.empty() || line.starts_with('#')) continue;
    const std::string_view kind = take_word(line);
    const std::string_view name = take_word(line);
    const std::string_view value = take_word(line);
    const bool has_value = is_any_keyword(kind, {"=OPT=", "=BEST="});
    if (!has_value && !is_any_keyword(kind, {"=INF=", "=UNBD=", "=FEAS=", "=UNKN=", "=BESTDUAL="}))
      throw TextFault{
          kind.data(),
          fmt::format(
              "{} is not one of =opt=, =inf=, =unbd=, =best=, =feas=, =bestdual= and =unkn=",
              in_quotes(kind))};
    if (name.empty() || (has_value && value.empty()))
      throw TextFault{kind.data(),
                      fmt::format("{} needs a name{}", kind, has_value ? " and a value" : "")};
    if (is_any_keyword(kind, {"=UNKN=", "=BESTDUAL="})) continue;
    enter(table, name,
          {is_keyword(kind, "=INF=")    ? Status::infeasible
           : is_keyword(kind, "=UNBD=") ? Status::unbounded
                                        : Status::optimal,
           has_value ? std::optional(parse_coefficient<Rational>(value)) : std::nullopt,
           is_any_keyword(kind, {"=BEST=", "=FEAS="})});
  }
  return table;
}

std::optional<Status> claim_in(std::string_view word) {
  if (is_keyword(word, "OPTIMAL")) return Status::optimal;
  if (is_keyword(word, "INFEASIBLE")) return Status::infeasible;
  if (is_any_keyword(word, {"TIME_LIMIT", "TIMELIMIT", "TIMEOUT"})) return Status::time_limit;
  if (is_keyword(word, "ITERATION_LIMIT")) return Status::iteration_limit;
  if (is_keyword(word, "INTERRUPTED")) return Status::interrupted;
  if (is_any_keyword(word, {"NUMERICAL_FAILURE", "UNDECIDED"})) return Status::numerical_failure;
  return is_keyword(word, "UNBOUNDED") ? std::optional(Status::unbounded) : std::nullopt;
}

// The file's, the status's and the objective's.
std::array<std::size_t, 3> columns_named_in(const table::Line& header) {
  const auto first = [&](std::initializer_list<std::string_view> beginnings) -> std::size_t {
    return std::ranges::find_if(header,
                                [&](std::string_view cell) {
                                  return std::ranges::any_of(
                                      beginnings, [&](std::string_view word) {
                                        return is_keyword(cell.substr(0, word.size()), word);
                                      });
                                }) -
           header.begin();
  };
  return {first({"FILE", "NAME", "MODEL", "INSTANCE", "PROBLEM"}), first({"STATUS"}),
          first({"OBJ", "OPT", "VALUE"})};
}

bool is_status_heading(std::string_view cell) { return is_keyword(cell, "STATUS"); }

// Even a misspelt one, which must not pass for a title.
bool is_answer_line(table::Line cells) {
  std::erase(cells, "");
  if (std::string_view rest = cells.size() == 1 ? cells[0] : ""; !rest.empty())
    cells = {take_word(rest), take_word(rest), trimmed(rest)};
  return cells.size() > 1 && (is_any_keyword(cells[1].substr(0, 3), {"OPT", "INF", "UNB"}) ||
                              stem_of(cells[0]) != fs::path(cells[0]).filename() ||
                              (cells.size() == 3 && table::looks_numeric(cells[2])));
}

ReferenceTable read_columns(std::string_view text) {
  const char separator = table::find_separator(
      text, [](std::string_view cell) { return is_status_heading(cell) || claim_in(cell); });
  std::vector<table::Line> lines = table::split_lines(text, separator);
  std::erase_if(lines, table::is_void);
  const auto is_header = [&](const table::Line& cells) {
    return cells.size() > 1 && std::ranges::any_of(cells, is_status_heading) &&
           (separator != table::kBlanks || columns_named_in(cells)[0] == 0);
  };
  // Where no line begins a table, the first gets the blame.
  auto first = std::ranges::find_if(lines, [&](const table::Line& cells) {
    return is_header(cells) || (cells.size() > 1 && claim_in(cells[1]));
  });
  if (first == lines.end() || !is_header(*first))
    first = std::ranges::find_if(lines, is_answer_line);
  if (first != lines.end()) lines.erase(lines.begin(), first);
  table::Line header;
  if (!lines.empty() && is_header(lines[0])) {
    header = lines[0];
    lines.erase(lines.begin());
  }
  // Runs of tabs may only align the columns, where no other cell could then become the objective.
  const bool is_plain = std::ssize(header) - std::ranges::count(header, "") <= 3;
  const auto close_up = [&](table::Line& line) {
    if (separator == '\t' && line.size() > 3 && is_plain && (header.empty() || !header[0].empty()))
      std::erase(line, "");
  };
  close_up(header);
  std::ranges::for_each(lines, close_up);
  const std::array<std::size_t, 3> at =
      !header.empty() ? columns_named_in(header) : std::array<std::size_t, 3>{0, 1, 2};
  if (!header.empty() && (at[0] == header.size() || (at[2] == header.size() && header.size() > 2)))
    throw TextFault{header[0].data(),
                    "the header must name the columns file, status and objective"};

  const bool decimal_commas =
      table::has_decimal_commas(lines, [&](std::size_t c) { return c == at[2]; }, separator);
  ReferenceTable table;
  for (const table::Line& line : lines) {
    const std::optional<Status> status = claim_in(table::cell_at(line, at[1]));
    if (!status)
      throw TextFault{line[0].data(),
                      fmt::format("the status must be optimal, infeasible or unbounded, not {}",
                                  in_quotes(table::cell_at(line, at[1])))};
    if (separator == ',' && !header.empty() && line.size() > header.size() &&
        table::looks_numeric(line.back()))
      throw TextFault{line[0].data(),
                      "this line has more cells than the header, as if a number held a comma"};
    Reference reference{*status};
    if (const std::string_view value = table::cell_at(line, at[2]);
        status == Status::optimal && !table::is_missing(value) && value != "-")
      reference.objective = table::parse_cell(value, decimal_commas, parse_coefficient<Rational>);
    enter(table, table::cell_at(line, at[0]), reference);
  }
  return table;
}

// From its first line of that form, if one of the first few is.
std::optional<std::string_view> solu_in(std::string_view text) {
  constexpr int kLongestTitle = 10;
  for (int lines = 0; lines <= kLongestTitle && !text.empty();) {
    const std::string_view from_here = text;
    const std::string_view line = trimmed(take_line(text));
    if (line.size() > 1 && line[0] == '=' && line[1] != '=') return from_here;
    lines += line.empty() || line.starts_with('#') ? 0 : 1;
  }
  return std::nullopt;
}

}  // namespace

ReferenceTable read_reference_table(const TextFile& file) {
  try {
    const std::optional<std::string_view> solu = solu_in(file.text());
    return solu ? read_solu(*solu) : read_columns(file.text());
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

std::vector<StoredSolution> read_claims(const std::vector<std::string>& files) {
  std::vector<StoredSolution> claims;
  for (const std::string& file : files) {
    try {
      claims.push_back(read_solution(TextFile::read(file)));
    } catch (const FileError&) {
      if (claims.empty() || !has_extension(file, ".TXT")) throw;
    }
  }
  return claims;
}

std::string audit_identity(const std::vector<std::string>& files, double tolerance) {
  std::string identity = fmt::format("{}", tolerance);
  for (const std::string& file : files) {
    try {
      identity += " " + FileBytes::read(file).checksum();
    } catch (const FileError&) {
      identity += " unreadable";
    }
  }
  return identity;
}

References::References(const std::string& path) {
  std::error_code failure;
  if (fs::is_directory(path, failure)) {
    folder_ = path;
    for (const auto& entry : fs::directory_iterator(path, failure)) {
      const std::string name = entry.path().filename();
      if (std::ranges::any_of(std::array{".JSON", ".SOL", ".CSV", ".TXT"},
                              [&](const char* ending) { return has_extension(name, ending); }))
        table_[name];
    }
    if (failure) throw FileError(path, "cannot be listed: " + failure.message());
  } else {
    table_ = read_reference_table(table_text(path, FileBytes::read(path)));
  }
  for (const auto& [key, reference] : table_)
    keys_by_ending_.emplace(("/" / fs::path(key).parent_path() / "").string() + stem_of(key), key);
}

std::vector<const std::string*> References::keys_for(const ListedModel& model) const {
  if (const auto entry = table_.find(model.label); entry != table_.end() && folder_.empty())
    return {&entry->first};
  std::error_code ignored;
  const fs::path path = decode_name(fs::absolute(model.path, ignored).lexically_normal().native());
  const std::string place = (path.parent_path() / "").string();
  std::vector<const std::string*> keys;
  for (const std::string& stem : {model.name, path.filename().string(), stem_of(model.label)}) {
    for (std::size_t slash = 0; slash != std::string::npos; slash = place.find('/', slash + 1)) {
      for (auto [entry, last] = keys_by_ending_.equal_range(place.substr(slash) + stem);
           entry != last; ++entry)
        keys.push_back(&entry->second);
    }
    if (!keys.empty()) break;
  }
  // Of those with its stem, the ones with its very name are better, and then those with more
  // folders.
  const auto merit = [&](const std::string* key) {
    return std::pair(fs::path(*key).filename() == path.filename(), std::ranges::count(*key, '/'));
  };
  if (!keys.empty())
    std::erase_if(keys, [&, best = merit(std::ranges::max(keys, {}, merit))](
                            const std::string* key) { return merit(key) < best; });
  return keys;
}

std::vector<std::string> References::unused(const std::vector<ListedModel>& models) const {
  ReferenceTable left = table_;
  for (const ListedModel& model : models) {
    for (const std::string* key : keys_for(model)) left.erase(*key);
  }
  std::vector<std::string> keys;
  for (const auto& [key, reference] : left) {
    if (key != "summary.csv") keys.push_back(key);
  }
  return keys;
}

std::optional<Reference> References::find(const ListedModel& model) const {
  const std::vector<const std::string*> keys = keys_for(model);
  if (keys.empty()) return std::nullopt;
  const std::string* const key = keys[0];
  if (std::ranges::any_of(
          keys, [&](const std::string* other) { return table_.at(*other) != table_.at(*key); }))
    throw FileError(model.label,
                    fmt::format("fits {} and others, whose answers differ", in_quotes(*key)));
  if (folder_.empty()) return table_.at(*key);
  const std::vector<StoredSolution> claims = read_claims(files_for(model));
  const StoredSolution& stored = *std::ranges::max_element(
      claims, {}, [](const StoredSolution& claim) { return is_answer(claim.solution.status); });
  const Solution& solution = stored.solution;
  Reference reference{.status = solution.status, .rounding = stored.exact ? 0 : stored.rounding()};
  if (solution.status == Status::optimal && solution.objective &&
      std::isfinite(*solution.objective))
    reference.objective = stored.exact ? stored.exact->objective : Rational(*solution.objective);
  return reference;
}

std::vector<std::string> References::files() const {
  std::vector<std::string> paths;
  if (folder_.empty()) return paths;
  for (const auto& [key, reference] : table_) paths.push_back(fs::path(folder_) / key);
  return paths;
}

std::vector<std::string> References::files_for(const ListedModel& model) const {
  std::vector<std::string> paths;
  if (folder_.empty()) return paths;
  for (const std::string* key : keys_for(model)) paths.push_back(fs::path(folder_) / *key);
  return paths;
}

}  // namespace denselp::io
