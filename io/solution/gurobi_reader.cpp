#include "io/solution/gurobi_reader.hpp"

#include "io/solution/formats.hpp"

namespace denselp::io {
namespace {

// Faults throw TextFault, with no place.
std::optional<double> member_number(const Json& object, const char* key) {
  if (!object.is_object() || !object.contains(key)) return std::nullopt;
  const Json& value = object[key];
  if (value.is_number()) return value.get<double>();
  if (value.is_string()) return parse_stored<double>(value.get_ref<const std::string&>());
  throw TextFault{nullptr, fmt::format("{} is not a number", key)};
}

// A tag stands for the name where the user has set tags.
std::string name_or_tag(const Json& entry, const char* name_key, const char* tag_key) {
  for (const char* key : {name_key, tag_key}) {
    if (!entry.is_object() || !entry.contains(key)) continue;
    const Json& name = entry[key].is_array() && !entry[key].empty() ? entry[key][0] : entry[key];
    if (name.is_string()) return name;
  }
  throw TextFault{nullptr, fmt::format("an entry has neither {} nor {}", name_key, tag_key)};
}

BasisStatus status_of_vbasis(double code) {
  if (code == 0) return BasisStatus::basic;
  return code == -1 ? BasisStatus::lower : code == -2 ? BasisStatus::upper : BasisStatus::free;
}

StoredSolution gurobi_claim(const Json& json) {
  StoredSolution stored{
      .writer = "Gurobi", .digits = 15, .omits_zeros = true, .tells_sides_of_rows = false};
  Solution& solution = stored.solution;
  const std::optional<double> code = member_number(json["SolutionInfo"], "Status");
  solution.status = code == 2   ? Status::optimal
                    : code == 3 ? Status::infeasible
                    : code == 5 ? Status::unbounded
                                : Status::numerical_failure;
  if (solution.status == Status::optimal)
    solution.objective = member_number(json["SolutionInfo"], "ObjVal");
  Basis basis;
  bool has_point = solution.status == Status::optimal;
  const Json none = Json::array();
  for (const Json& entry : json.contains("Vars") ? json["Vars"] : none) {
    stored.column_names.push_back(name_or_tag(entry, "VarName", "VTag"));
    const std::optional<double> value = member_number(entry, "X");
    solution.values.push_back(value.value_or(0));
    has_point = has_point || value;
    if (solution.status == Status::unbounded && entry.contains("UnbdRay"))
      solution.column_ray.push_back(member_number(entry, "UnbdRay").value_or(0));
    if (const auto status = member_number(entry, "VBasis"))
      basis.columns.push_back(status_of_vbasis(*status));
  }
  for (const Json& entry : json.contains("Constrs") ? json["Constrs"] : none) {
    stored.row_names.push_back(name_or_tag(entry, "ConstrName", "CTag"));
    if (const auto dual = member_number(entry, "Pi")) solution.duals.push_back(*dual);
    // Gurobi's is positive on an upper bound.
    if (const auto ray = member_number(entry, "FarkasDual")) solution.row_ray.push_back(0 - *ray);
    if (const auto status = member_number(entry, "CBasis"))
      basis.rows.push_back(status_of_vbasis(*status));
  }
  if (!has_point) solution.values.clear();
  if (!basis.columns.empty()) solution.basis = std::move(basis);
  return stored;
}

}  // namespace

StoredSolution read_gurobi_json(const std::string& path, const Json& json) {
  try {
    return gurobi_claim(json);
  } catch (const TextFault& fault) {
    throw FileError(path, fault.cause);
  }
}

}  // namespace denselp::io
