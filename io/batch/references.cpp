#include "io/batch/references.hpp"

#include <filesystem>

#include "io/solution/formats.hpp"
#include "io/table/cells.hpp"
#include "io/text/encoding.hpp"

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
  return is_keyword(word, "UNBOUNDED") ? std::optional(Status::unbounded) : std::nullopt;
}

// Remarks may follow the objective, so only the first line can tell the delimiter.
char delimiter_of(std::string_view text) {
  std::string_view line;
  while (!text.empty() && (line.empty() || line.starts_with('#'))) line = trimmed(take_line(text));
  const std::size_t at = line.find_first_of("\t,;|");
  return at == std::string_view::npos ? table::kBlanks : line[at];
}

ReferenceTable read_columns(std::string_view text) {
  const char delimiter = delimiter_of(text);
  std::vector<table::Line> lines = table::split_lines(text, delimiter);
  std::array<std::size_t, 3> at{0, 1, 2};
  const auto is_status = [](std::string_view cell) { return is_keyword(cell, "STATUS"); };
  if (!lines.empty() && std::ranges::any_of(lines[0], is_status)) {
    for (std::size_t c = lines[0].size(); c-- > 0;) {
      if (is_any_keyword(lines[0][c], {"FILE", "NAME", "MODEL"})) at[0] = c;
      if (is_status(lines[0][c])) at[1] = c;
      if (is_keyword(lines[0][c], "OBJECTIVE")) at[2] = c;
    }
    lines.erase(lines.begin());
  }
  ReferenceTable table;
  for (table::Line& line : lines) {
    line.resize(std::max(line.size(), std::ranges::max(at) + 1), line[0].substr(0, 0));
    const std::optional<Status> status = claim_in(line[at[1]]);
    if (!status)
      throw TextFault{line[0].data(),
                      fmt::format("the status must be optimal, infeasible or unbounded, not {}",
                                  in_quotes(line[at[1]]))};
    Reference reference{*status};
    if (const std::string_view value = line[at[2]];
        status == Status::optimal && !value.empty() && value != "-")
      reference.objective = table::parse_cell(value, delimiter != ',', parse_coefficient<Rational>);
    enter(table, line[at[0]], reference);
  }
  return table;
}

}  // namespace

ReferenceTable read_reference_table(const TextFile& file) {
  std::string_view line;
  for (std::string_view rest = file.text();
       !rest.empty() && (line.empty() || line.starts_with('#'));)
    line = trimmed(take_line(rest));
  try {
    return line.starts_with('=') ? read_solu(file.text()) : read_columns(file.text());
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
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
    table_ = read_reference_table(TextFile::read(path));
  }
  for (const auto& [key, reference] : table_) keys_by_stem_.emplace(stem_of(key), key);
}

const std::string* References::key_for(const ListedModel& model) const {
  // The label without more and more of its folders.
  for (std::string_view label = model.label; folder_.empty();
       label.remove_prefix(label.find('/') + 1)) {
    if (const auto entry = table_.find(std::string(label)); entry != table_.end())
      return &entry->first;
    if (label.find('/') == std::string_view::npos) break;
  }
  for (const std::string& stem :
       {model.name, fs::path(model.label).filename().string(), stem_of(model.label)}) {
    const std::size_t count = keys_by_stem_.count(stem);
    if (count == 1 || (count > 1 && !folder_.empty()))
      return &keys_by_stem_.lower_bound(stem)->second;
  }
  return nullptr;
}

std::optional<Reference> References::find(const ListedModel& model) const {
  const std::string* const key = key_for(model);
  if (key == nullptr) return std::nullopt;
  if (folder_.empty()) return table_.at(*key);
  const StoredSolution stored = read_solution(TextFile::read(fs::path(folder_) / *key));
  const Solution& solution = stored.solution;
  if (!claim_in(to_string(solution.status))) return std::nullopt;
  Reference reference{.status = solution.status, .rounding = stored.exact ? 0 : stored.rounding()};
  if (solution.status == Status::optimal && solution.objective &&
      std::isfinite(*solution.objective))
    reference.objective = stored.exact ? stored.exact->objective : Rational(*solution.objective);
  return reference;
}

}  // namespace denselp::io
