#include "io/solution_json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

using Json = nlohmann::ordered_json;

template <class NameOf>
Json describe_side(Index count, const NameOf& name_of,
                   std::initializer_list<std::pair<const char*, const std::vector<double>*>> arrays,
                   const std::vector<BasisStatus>* basis) {
  Json names = Json::array();
  for (Index k = 0; k < count; ++k) names.push_back(name_of(k));
  Json side = {{"name", std::move(names)}};
  for (const auto& [key, values] : arrays) {
    if (values != nullptr) side[key] = *values;
  }
  if (basis != nullptr) {
    Json& statuses = side["basis"] = Json::array();
    for (const BasisStatus status : *basis) statuses.push_back(to_string(status));
  }
  return side;
}

Json describe(const Verification& verification) {
  Json json = {{"proved", verification.proved},
               {"primal", verification.primal},
               {"dual", verification.dual},
               {"gap", verification.gap},
               {"complementarity", verification.complementarity},
               {"ray", verification.ray}};
  if (!verification.proved) json["reason"] = verification.reason;
  return json;
}

Json describe(const Model& model, const Result& result, double read_seconds) {
  const bool infeasible = result.status == Status::infeasible;
  const bool unbounded = result.status == Status::unbounded;
  const auto only_if = [](bool applies, const std::vector<double>& values) {
    return applies ? &values : nullptr;
  };
  Json json = {{"format", kSolutionFormat}, {"status", to_string(result.status)},
               {"objective", nullptr},      {"method", to_string(result.method)},
               {"threads", result.threads}, {"iterations", result.iterations}};
  if (result.objective) json["objective"] = *result.objective;
  Json by_method = Json::object();
  for (const auto& [method, iterations] : result.efforts) {
    by_method[std::string(to_string(method))] = iterations;
    if (method != result.method && method != Method::crossover)
      json["finished_by"] = to_string(method);
  }
  json["iterations_by_method"] = std::move(by_method);
  json["columns"] = describe_side(
      model.columns(), [&](Index j) { return model.column_name(j); },
      {{"value", only_if(!infeasible, result.values)},
       {"reduced_cost", only_if(!infeasible && !unbounded, result.reduced_costs)},
       {"ray", only_if(unbounded, result.column_ray)}},
      result.basis ? &result.basis->columns : nullptr);
  json["rows"] = describe_side(
      model.rows(), [&](Index i) { return model.row_name(i); },
      {{"activity", only_if(!infeasible, result.activities)},
       {"dual", only_if(!infeasible && !unbounded, result.duals)},
       {"ray", only_if(infeasible, result.row_ray)}},
      result.basis ? &result.basis->rows : nullptr);
  json["verification"] = describe(result.verification);
  json["seconds"] = {
      {"read", read_seconds}, {"solve", result.solve_seconds}, {"verify", result.verify_seconds}};
  return json;
}

// A line for each member down to `depth`, so that each array takes one line.
void write_indented(const Json& json, int depth, const std::string& indent, std::string& text) {
  if (!json.is_object() || json.empty() || depth == 0) {
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  const char* separator = "{";
  for (const auto& member : json.items()) {
    text += fmt::format("{}\n{} \"{}\": ", std::exchange(separator, ","), indent, member.key());
    write_indented(member.value(), depth - 1, indent + " ", text);
  }
  text += "\n" + indent + "}";
}

// Python writes these words for floats that JSON lacks.
std::string with_null_for_non_finite(std::string_view text) {
  std::string json;
  json.reserve(text.size());
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    constexpr std::array<std::string_view, 3> kWords{"NaN", "Infinity", "-Infinity"};
    const auto* const word = in_string ? kWords.end() : std::ranges::find_if(kWords, [&](auto w) {
      return text.substr(i).starts_with(w);
    });
    if (word != kWords.end()) {
      json += "null";
      i += word->size() - 1;
      continue;
    }
    json += text[i];
    if (text[i] == '"') in_string = !in_string;
    if (in_string && text[i] == '\\' && i + 1 < text.size()) json += text[++i];
  }
  return json;
}

class Reader {
 public:
  explicit Reader(const TextFile& file) : path_(file.path()), json_(parse(file)) {}

  StoredSolution read() const {
    if (!json_.is_object() || !json_.contains("status"))
      throw FileError(path_, "is not a solution: it has no \"status\"");
    if (const Json format = json_.value("format", Json(kSolutionFormat));
        format != kSolutionFormat) {
      throw FileError(path_, fmt::format("has the solution format {}; this release reads format {}",
                                         shown(format), kSolutionFormat));
    }
    StoredSolution stored;
    Solution& solution = stored.solution;
    solution.status = one_of(json_["status"], Status::numerical_failure, "status");
    if (json_.contains("objective")) solution.objective = number(json_["objective"], "objective");
    solution.values = numbers("columns", "value");
    solution.reduced_costs = numbers("columns", "reduced_cost");
    solution.column_ray = numbers("columns", "ray");
    solution.activities = numbers("rows", "activity");
    solution.duals = numbers("rows", "dual");
    solution.row_ray = numbers("rows", "ray");
    Basis basis{statuses("columns"), statuses("rows")};
    if (!basis.columns.empty() || !basis.rows.empty()) solution.basis = std::move(basis);
    stored.column_names = names("columns");
    stored.row_names = names("rows");
    return stored;
  }

 private:
  static Json parse(const TextFile& file) {
    constexpr int kDeepest = 64;
    const std::string text = with_null_for_non_finite(file.text());
    try {
      return Json::parse(text, [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > kDeepest) throw FileError(file.path(), "is nested too deeply to be a solution");
        return true;
      });
    } catch (const Json::parse_error& error) {
      const std::string_view what = error.what();
      const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
      throw FileError(file.path(), 1 + std::ranges::count(before, '\n'),
                      "is not valid JSON: " + printable(what.substr(what.find(": ") + 2, 200)));
    } catch (const Json::out_of_range&) {
      throw FileError(file.path(), "has a number outside the range of double precision");
    }
  }

  static std::string shown(const Json& value) {
    return in_quotes(value.is_string() ? value.get<std::string>() : value.dump());
  }

  template <class Enum>
  Enum one_of(const Json& word, Enum last, const std::string& where) const {
    for (int value = 0; word.is_string() && value <= static_cast<int>(last); ++value) {
      if (word.get_ref<const std::string&>() == to_string(static_cast<Enum>(value)))
        return static_cast<Enum>(value);
    }
    throw FileError(path_, fmt::format("{} has the unknown value {}", where, shown(word)));
  }

  double number(const Json& value, const std::string& where) const {
    if (value.is_number()) return value.get<double>();
    if (value.is_null()) return std::nan("");
    throw FileError(path_, fmt::format("{} holds {} where a number belongs", where, shown(value)));
  }

  template <class Convert>
  auto array(const char* side, const char* key, const Convert& convert) const {
    const std::string where = fmt::format("{}.{}", side, key);
    std::vector<decltype(convert(json_, where))> values;
    if (!json_.contains(side) || !json_[side].contains(key) || json_[side][key].is_null())
      return values;
    if (!json_[side][key].is_array()) throw FileError(path_, where + " is not an array");
    for (const Json& entry : json_[side][key]) values.push_back(convert(entry, where));
    return values;
  }

  std::vector<double> numbers(const char* side, const char* key) const {
    return array(side, key,
                 [&](const Json& entry, const std::string& where) { return number(entry, where); });
  }

  std::vector<BasisStatus> statuses(const char* side) const {
    return array(side, "basis", [&](const Json& entry, const std::string& where) {
      return one_of(entry, BasisStatus::free, where);
    });
  }

  std::vector<std::string> names(const char* side) const {
    return array(side, "name", [&](const Json& entry, const std::string& where) {
      if (!entry.is_string())
        throw FileError(path_,
                        fmt::format("{} holds {} where a name belongs", where, shown(entry)));
      return entry.get<std::string>();
    });
  }

  const std::string& path_;
  const Json json_;
};

}  // namespace

void write_solution(const Model& model, const Result& result, double read_seconds,
                    OutputFile& file) {
  std::string text;
  write_indented(describe(model, result, read_seconds), 2, "", text);
  file.write(text + "\n");
}

StoredSolution read_solution(const TextFile& file) { return Reader(file).read(); }

}  // namespace denselp::io
