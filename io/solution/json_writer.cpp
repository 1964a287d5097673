#include "core/model/exact_model.hpp"
#include "core/model/names.hpp"
#include "io/solution/formats.hpp"
#include "io/text/json_text.hpp"

namespace denselp::io {
namespace {

template <class Number, class NameOf>
Json describe_side(Index count, const NameOf& name_of,
                   std::initializer_list<std::pair<const char*, const std::vector<Number>*>> arrays,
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
  if (verification.proved) json["grade"] = to_string(verification.grade);
  if (std::isfinite(verification.optimum_lower)) json["optimum_lower"] = verification.optimum_lower;
  if (std::isfinite(verification.optimum_upper)) json["optimum_upper"] = verification.optimum_upper;
  if (verification.grade >= Grade::nearby) json["change"] = verification.change;
  if (!verification.proved) json["reason"] = verification.reason;
  return json;
}

Json describe(const PivotingRecord& record) {
  Json json = {{"phase_one_pivots", record.phase_one_pivots},
               {"redundant_rows", record.redundant_rows}};
  if (record.cycle)
    json["cycle"] = {{"closed_at", record.cycle->closed_at}, {"length", record.cycle->length}};
  return json;
}

Json describe(const EllipsoidRecord& record) {
  Json json = {{"cuts", record.cuts}, {"pivots", record.pivots}, {"precision", record.precision}};
  if (record.gap) json["gap"] = *record.gap;
  if (record.bound) json["bound"] = *record.bound;
  if (!record.centre.empty()) json["centre"] = record.centre;
  return json;
}

template <class Number>
Json describe(const BasicModel<Number>& model, const BasicResult<Number>& result,
              double read_seconds) {
  const bool infeasible = result.status == Status::infeasible;
  const bool unbounded = result.status == Status::unbounded;
  const auto only_if = [](bool applies, const std::vector<Number>& values) {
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
  // Without their times, so that all but `seconds` is the same in every run.
  json["stages"] = Json::array();
  for (const SolveStage& stage : result.stages) {
    json["stages"].push_back({{"method", to_string(stage.method)},
                              {"form", word_for(stage.form)},
                              {"on_dual", stage.on_dual},
                              {"iterations", stage.iterations},
                              {"end", word_for(stage.end)}});
  }
  if (result.pivoting) json["pivoting"] = describe(*result.pivoting);
  if (result.ellipsoid) json["ellipsoid"] = describe(*result.ellipsoid);
  json["columns"] = describe_side<Number>(
      model.columns(), [&](Index j) { return model.column_name(j); },
      {{"value", only_if(!infeasible, result.values)},
       {"reduced_cost", only_if(!infeasible && !unbounded, result.reduced_costs)},
       {"ray", only_if(unbounded, result.column_ray)}},
      result.basis ? &result.basis->columns : nullptr);
  json["rows"] = describe_side<Number>(
      model.rows(), [&](Index i) { return model.row_name(i); },
      {{"activity", only_if(!infeasible, result.activities)},
       {"dual", only_if(!infeasible && !unbounded, result.duals)},
       {"ray", only_if(infeasible, result.row_ray)}},
      result.basis ? &result.basis->rows : nullptr);
  json["verification"] = describe(result.verification);
  json["seconds"] = {
      {"read", read_seconds}, {"solve", result.solve_seconds}, {"verify", result.verify_seconds}};
  if (result.pivoting) json["seconds"]["inverse"] = result.pivoting->inverse_seconds;
  return json;
}

}  // namespace

template <class Number>
std::string solution_json(const BasicModel<Number>& model, const BasicResult<Number>& result,
                          double read_seconds, const Warnings& warnings) {
  Json json = describe(model, result, read_seconds);
  json["warnings"] = warnings;
  return json_text(json);
}

template std::string solution_json(const BasicModel<double>&, const BasicResult<double>&, double,
                                   const Warnings&);
template std::string solution_json(const BasicModel<Rational>&, const BasicResult<Rational>&,
                                   double, const Warnings&);

}  // namespace denselp::io
