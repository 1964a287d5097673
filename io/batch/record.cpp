#include "io/batch/record.hpp"

#include "core/model/names.hpp"
#include "io/text/json_text.hpp"

namespace denselp::io {
namespace {

template <class Record, class Visit>
void for_fields(Record& record, const Visit& visit) {
  visit("file", record.file);
  visit("status", record.status);
  visit("objective", record.objective);
  visit("maximize", record.maximize);
  visit("proved", record.verification.proved);
  visit("reason", record.verification.reason);
  visit("primal", record.verification.primal);
  visit("dual", record.verification.dual);
  visit("gap", record.verification.gap);
  visit("complementarity", record.verification.complementarity);
  visit("ray", record.verification.ray);
  visit("method", record.method);
  visit("rows", record.rows);
  visit("columns", record.columns);
  visit("iterations", record.iterations);
  visit("seconds", record.seconds);
  visit("solution", record.solution);
  visit("solution_checksum", record.solution_checksum);
  visit("model_checksum", record.model_checksum);
  visit("settings", record.settings);
}

// A record from before there were grades was proved by its residuals, unless it was exact.
void read_grade(const Json& json, BatchRecord& record) {
  Verification& verification = record.verification;
  const bool is_exact = record.settings.find("exact") != std::string::npos ||
                        record.method == to_string(Method::q_simplex);
  if (verification.proved) {
    verification.grade = meaning_of<Grade>(json.value("grade", ""))
                             .value_or(is_exact ? Grade::exact : Grade::residual);
  }
  for (const auto& [key, number] : {std::pair("optimum_lower", &verification.optimum_lower),
                                    {"optimum_upper", &verification.optimum_upper},
                                    {"change", &verification.change}}) {
    if (json.contains(key) && json[key].is_number()) json[key].get_to(*number);
  }
}

}  // namespace

std::string record_line(const BatchRecord& record) {
  Json json;
  for_fields(record, [&](const char* key, const auto& value) { json[key] = value; });
  json["grade"] = to_string(record.verification.grade);
  json["optimum_lower"] = record.verification.optimum_lower;
  json["optimum_upper"] = record.verification.optimum_upper;
  json["change"] = record.verification.change;
  json["warnings"] = record.warnings;
  if (const auto& [of, fault, is_finished] = record.audit; !of.empty())
    json["audit"] = {{"of", of}, {"fault", fault}, {"finished", is_finished}};
  if (record.is_doubtful) json["doubtful"] = true;
  return json_line(json);
}

std::optional<BatchRecord> parse_record(std::string_view line) {
  const Json json = parse_shallow_json(line);
  BatchRecord record;
  try {
    for_fields(record, [&]<class Value>(const char* key, Value& value) {
      if constexpr (std::is_same_v<Value, double>) {
        if (json.at(key).is_null()) return void(value = kInfinity);
      }
      json.at(key).get_to(value);
    });
    read_grade(json, record);
    record.warnings = json.value("warnings", record.warnings);
    if (const auto audit = json.find("audit"); audit != json.end())
      record.audit = {audit->at("of"), audit->at("fault"), audit->at("finished")};
    record.is_doubtful = json.value("doubtful", false);
  } catch (const Json::exception&) {
    return std::nullopt;
  }
  return record;
}

}  // namespace denselp::io
