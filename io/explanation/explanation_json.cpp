#include "io/explanation/explanation_file.hpp"
#include "io/text/json_text.hpp"

namespace denselp::io {
namespace {

template <class Entry>
Json array_of(Index count, const Entry& entry) {
  Json array = Json::array();
  for (Index k = 0; k < count; ++k) array.push_back(entry(k));
  return array;
}

void add_optimum(Json& json, const Model& model, const Result& result, const Ranging& ranging,
                 const Uniqueness& uniqueness) {
  const Index n = model.columns();
  const Index m = model.rows();
  json["unique"] = uniqueness.unique ? Json(*uniqueness.unique) : Json();
  json["degenerate"] = ranging.degenerate;
  json["columns"] = {{"name", array_of(n, [&](Index j) { return model.column_name(j); })},
                     {"value", result.values},
                     {"reduced_cost", result.reduced_costs},
                     {"cost", model.cost},
                     {"cost_lower", array_of(n, [&](Index j) { return ranging.costs[j].lower; })},
                     {"cost_upper", array_of(n, [&](Index j) { return ranging.costs[j].upper; })}};
  if (!uniqueness.other_optimum.empty())
    json["columns"]["other_optimum"] = uniqueness.other_optimum;
  json["rows"] = {{"name", array_of(m, [&](Index i) { return model.row_name(i); })},
                  {"activity", result.activities},
                  {"binding", ranging.binding},
                  {"dual", result.duals},
                  {"rhs", ranging.side},
                  {"rhs_lower", array_of(m, [&](Index i) { return ranging.sides[i].lower; })},
                  {"rhs_upper", array_of(m, [&](Index i) { return ranging.sides[i].upper; })}};
}

Json describe(const Model& model, const Conflict& conflict) {
  Json members = Json::array();
  for (const auto& [variable, side, multiplier] : conflict.members) {
    members.push_back({{"kind", variable < model.columns() ? "column" : "row"},
                       {"name", name_of(model, variable)},
                       {"side", to_string(side)},
                       {"bound", bound_at(model, variable, side)},
                       {"multiplier", multiplier}});
  }
  return {{"proved", conflict.proof.verification.proved},
          {"irreducible", conflict.irreducible},
          {"members", std::move(members)}};
}

Json describe(const PerturbationLevel& level) {
  const auto move = [&](double amount) { return level.optimal > 0 ? Json(amount) : Json(); };
  return {{"size", level.size},
          {"optimal", level.optimal},
          {"infeasible", level.infeasible},
          {"unbounded", level.unbounded},
          {"failed", level.failed},
          {"mean_iterations", level.mean_iterations},
          {"mean_point_move", move(level.mean_point_move)},
          {"worst_point_move", move(level.worst_point_move)},
          {"mean_objective_move", move(level.mean_objective_move)},
          {"worst_objective_move", move(level.worst_objective_move)}};
}

Json describe(const Breakpoint& point) {
  return {{"t", point.t},
          {"objective", point.solution.objective.value()},
          {"slope", point.slope},
          {"grade", to_string(point.grade)},
          {"value", point.solution.values},
          {"dual", point.solution.duals}};
}

}  // namespace

std::string explanation_json(const Model& model, const Result& result,
                             const Explanation& explanation,
                             const std::vector<std::string>& warnings) {
  Json json = {{"format", kExplanationFormat},
               {"status", to_string(result.status)},
               {"objective", result.status == Status::optimal ? Json(*result.objective) : Json()},
               {"proved", result.verification.proved}};
  if (explanation.stopped) json["stopped"] = to_string(*explanation.stopped);
  if (explanation.ranging)
    add_optimum(json, model, result, *explanation.ranging, explanation.uniqueness);
  if (explanation.conflict) json["subset"] = describe(model, *explanation.conflict);
  if (result.status == Status::unbounded) {
    json["columns"] = {
        {"name", array_of(model.columns(), [&](Index j) { return model.column_name(j); })},
        {"value", result.values},
        {"ray", result.column_ray}};
  }
  if (const auto& levels = explanation.perturbations; !levels.empty()) {
    json["perturbation"] = {
        {"of", explanation.perturbed == Perturbed::costs ? "costs" : "rhs"},
        {"levels", array_of(std::ssize(levels), [&](Index l) { return describe(levels[l]); })}};
  }
  if (const auto& path = explanation.path) {
    json["path"] = {{"beyond", to_string(path->beyond)},
                    {"breakpoints", array_of(std::ssize(path->breakpoints), [&](Index b) {
                       return describe(path->breakpoints[b]);
                     })}};
  }
  if (!warnings.empty()) json["warnings"] = warnings;
  return json_text(json);
}

}  // namespace denselp::io
