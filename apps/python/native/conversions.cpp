#include "apps/python/native/conversions.hpp"

#include "core/model/names.hpp"
#include "io/text/encoding.hpp"

namespace denselp::python {
namespace {

// In hexadecimal, which takes linear time and which Python sets no limit on.
Integer integer_of(nb::handle number) {
  const nb::object text = nb::steal(PyNumber_ToBase(number.ptr(), 16));
  if (!text.is_valid()) throw nb::python_error();
  return Integer(nb::cast<std::string>(text), 0);
}

nb::object int_of(const Integer& number) {
  nb::object made = nb::steal(PyLong_FromString(number.get_str(16).c_str(), nullptr, 16));
  if (!made.is_valid()) throw nb::python_error();
  return made;
}

template <class Number>
Number number_of(nb::handle number) {
  if constexpr (kIsExact<Number>) {
    return rational_of(number);
  } else {
    return nb::cast<double>(number);
  }
}

template <class Enum>
Enum enum_of(nb::handle word, const char* name) {
  const std::string text = nb::str(word).c_str();
  if (const std::optional<Enum> meant = meaning_of<Enum>(text)) return *meant;
  throw std::invalid_argument(
      std::string(name).append(" has the unknown word ").append(io::in_quotes(text)));
}

template <class Model, class Visit>
void for_model_vectors(Model& model, const Visit& visit) {
  visit("c", model.cost);
  visit("col_lower", model.column_lower);
  visit("col_upper", model.column_upper);
  visit("row_lower", model.row_lower);
  visit("row_upper", model.row_upper);
}

// Their keys are there only where the model has them.
template <class Model, class Visit>
void for_quadratic_parts(Model& model, const Visit& visit) {
  visit("Q", model.hessian);
  visit("Q_factor", model.hessian_factor);
}

template <class Solution, class Visit>
void for_solution_vectors(Solution& solution, const Visit& visit) {
  visit("values", solution.values);
  visit("activities", solution.activities);
  visit("duals", solution.duals);
  visit("reduced_costs", solution.reduced_costs);
  visit("row_ray", solution.row_ray);
  visit("column_ray", solution.column_ray);
}

template <class AnyVerification, class Visit>
void for_numbers_in(AnyVerification& verification, const Visit& visit) {
  visit("primal", verification.primal);
  visit("dual", verification.dual);
  visit("gap", verification.gap);
  visit("complementarity", verification.complementarity);
  visit("ray", verification.ray);
  visit("optimum_lower", verification.optimum_lower);
  visit("optimum_upper", verification.optimum_upper);
  visit("change", verification.change);
}

nb::object names_or_none(const std::vector<std::string>& names) {
  nb::list list;
  for (const std::string& name : names) list.append(to_python(name));
  return names.empty() ? nb::none() : nb::object(list);
}

nb::list words_for(const std::vector<BasisStatus>& statuses) {
  std::vector<nb::str> words;
  for (const std::string_view word : words_of<BasisStatus>()) words.push_back(to_python(word));
  nb::list list;
  for (const BasisStatus status : statuses) list.append(words[static_cast<std::size_t>(status)]);
  return list;
}

nb::dict details_of(const std::optional<PivotingRecord>& pivoting,
                    const std::optional<EllipsoidRecord>& ellipsoid) {
  nb::dict details;
  if (pivoting) {
    details["phase_one_pivots"] = pivoting->phase_one_pivots;
    details["redundant_rows"] = pivoting->redundant_rows;
    details["cycle_length"] =
        pivoting->cycle ? std::optional(pivoting->cycle->length) : std::nullopt;
  }
  if (ellipsoid) {
    details["cuts"] = ellipsoid->cuts;
    details["pivots"] = ellipsoid->pivots;
    details["precision"] = ellipsoid->precision;
    details["gap"] = ellipsoid->gap;
    details["bound"] = ellipsoid->bound;
    details["centre"] = to_python(ellipsoid->centre);
  }
  return details;
}

}  // namespace

Rational rational_of(nb::handle number) {
  if (PyFloat_Check(number.ptr()) != 0) return PyFloat_AsDouble(number.ptr());
  if (PyLong_Check(number.ptr()) != 0) return Rational(integer_of(number));
  return {integer_of(number.attr("numerator")), integer_of(number.attr("denominator"))};
}

nb::object to_python(const Rational& number) {
  if (is_infinite(number)) return to_python(to_double(number));
  return nb::module_::import_("fractions")
      .attr("Fraction")(int_of(number.numerator()), int_of(number.denominator()));
}

nb::str to_python(std::string_view text) {
  const std::string decoded = io::decode_name(text);
  return nb::str(decoded.data(), decoded.size());
}

template <class Number>
std::vector<Number> vector_of(nb::handle numbers) {
  std::vector<Number> vector;
  if (numbers.is_none()) return vector;
  if constexpr (kIsExact<Number>) {
    for (const nb::handle number : numbers) vector.push_back(rational_of(number));
  } else {
    const auto array = nb::cast<Doubles>(numbers);
    vector.assign(array.data(), array.data() + array.size());
  }
  return vector;
}

nb::object to_python(std::vector<double> numbers) {
  auto* const kept = new std::vector<double>(std::move(numbers));
  const nb::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<double>*>(vector); });
  return nb::cast(nb::ndarray<nb::numpy, double, nb::ndim<1>>(kept->data(), {kept->size()}, owner));
}

nb::object to_python(const std::vector<Rational>& numbers) {
  nb::list list;
  for (const Rational& number : numbers) list.append(to_python(number));
  return list;
}

template <class Number>
BasicModel<Number> model_of(const nb::dict& fields) {
  BasicModel<Number> model;
  model.matrix = nb::cast<const typename BasicModel<Number>::Matrix&>(fields["A"]);
  for_model_vectors(
      model, [&](const char* key, auto& vector) { vector = vector_of<Number>(fields[key]); });
  for_quadratic_parts(model, [&]<class Part>(const char* key, Part& part) {
    if (fields.contains(key)) part = nb::cast<const Part&>(fields[key]);
  });
  model.offset = number_of<Number>(fields["offset"]);
  model.sense = nb::cast<bool>(fields["maximize"]) ? Sense::maximize : Sense::minimize;
  model.row_names = nb::cast<std::vector<std::string>>(fields["row_names"]);
  model.column_names = nb::cast<std::vector<std::string>>(fields["col_names"]);
  return model;
}

template <class Number>
nb::dict to_python(const BasicModel<Number>& model) {
  nb::dict fields;
  fields["A"] = nb::cast(model.matrix, nb::rv_policy::copy);
  for_model_vectors(model,
                    [&](const char* key, const auto& vector) { fields[key] = to_python(vector); });
  for_quadratic_parts(model, [&](const char* key, const auto& part) {
    if (part.rows() > 0) fields[key] = nb::cast(part, nb::rv_policy::copy);
  });
  fields["offset"] = to_python(model.offset);
  fields["maximize"] = model.sense == Sense::maximize;
  fields["row_names"] = names_or_none(model.row_names);
  fields["col_names"] = names_or_none(model.column_names);
  return fields;
}

template <class Number>
BasicSolution<Number> solution_of(const nb::dict& fields) {
  BasicSolution<Number> solution{enum_of<Status>(fields["status"], "status")};
  if (!fields["objective"].is_none()) solution.objective = number_of<Number>(fields["objective"]);
  for_solution_vectors(
      solution, [&](const char* key, auto& vector) { vector = vector_of<Number>(fields[key]); });
  return solution;
}

nb::object to_python(const std::optional<Basis>& basis) {
  if (!basis) return nb::none();
  return nb::make_tuple(words_for(basis->columns), words_for(basis->rows));
}

Basis basis_of(nb::handle statuses) {
  Basis basis;
  for (const nb::handle word : statuses[0])
    basis.columns.push_back(enum_of<BasisStatus>(word, "basis"));
  for (const nb::handle word : statuses[1])
    basis.rows.push_back(enum_of<BasisStatus>(word, "basis"));
  return basis;
}

nb::dict to_python(const Verification& verification) {
  nb::dict fields;
  for_numbers_in(verification, [&](const char* key, double number) { fields[key] = number; });
  fields["proved"] = verification.proved;
  fields["reason"] = to_python(verification.reason);
  fields["grade"] = std::string(to_string(verification.grade));
  return fields;
}

template <class Number>
BasicResult<Number> result_of(const nb::dict& fields) {
  BasicResult<Number> result{solution_of<Number>(fields)};
  if (!fields["basis"].is_none()) result.basis = basis_of(fields["basis"]);
  const nb::object verification = fields["verification"];
  for_numbers_in(result.verification, [&](const char* key, double& number) {
    number = nb::cast<double>(verification.attr(key));
  });
  result.verification.proved = nb::cast<bool>(verification.attr("proved"));
  result.verification.reason = nb::cast<std::string>(verification.attr("reason"));
  result.verification.grade = enum_of<Grade>(verification.attr("grade"), "grade");
  result.method = enum_of<Method>(fields["method"], "method");
  result.iterations = nb::cast<std::int64_t>(fields["iterations"]);
  result.solve_seconds = nb::cast<double>(fields["seconds"]);
  for (const auto [method, iterations] : nb::cast<nb::dict>(fields["iterations_by_method"]))
    result.efforts.push_back(
        {enum_of<Method>(method, "method"), nb::cast<std::int64_t>(iterations)});
  for (const nb::handle stage : fields["stages"]) {
    result.stages.push_back({enum_of<Method>(stage[0], "method"),
                             enum_of<SolveStage::Form>(stage[1], "form"), nb::cast<bool>(stage[2]),
                             nb::cast<std::int64_t>(stage[3]), nb::cast<double>(stage[4]),
                             enum_of<SolveStage::End>(stage[5], "end")});
  }
  return result;
}

template <class Number>
nb::dict to_python(BasicResult<Number> result) {
  nb::dict fields;
  fields["status"] = to_string(result.status);
  fields["objective"] = result.objective ? to_python(*result.objective) : nb::none();
  for_solution_vectors(
      result, [&](const char* key, auto& vector) { fields[key] = to_python(std::move(vector)); });
  fields["basis"] = to_python(result.basis);
  fields["verification"] = to_python(result.verification);
  fields["method"] = to_string(result.method);
  fields["iterations"] = result.iterations;
  nb::dict by_method;
  for (const auto& [method, iterations] : result.efforts)
    by_method[to_python(to_string(method))] = iterations;
  fields["iterations_by_method"] = by_method;
  nb::list stages;
  for (const SolveStage& stage : result.stages) {
    stages.append(nb::make_tuple(to_string(stage.method), word_for(stage.form), stage.on_dual,
                                 stage.iterations, stage.seconds, word_for(stage.end)));
  }
  fields["stages"] = stages;
  fields["seconds"] = result.solve_seconds + result.verify_seconds;
  fields["details"] = details_of(result.pivoting, result.ellipsoid);
  return fields;
}

template std::vector<double> vector_of(nb::handle);
template BasicModel<double> model_of(const nb::dict&);
template nb::dict to_python(const BasicModel<double>&);
template BasicSolution<double> solution_of(const nb::dict&);
template nb::dict to_python(BasicResult<double>);
template Result result_of(const nb::dict&);
template ExactResult result_of(const nb::dict&);
template std::vector<Rational> vector_of(nb::handle);
template BasicModel<Rational> model_of(const nb::dict&);
template nb::dict to_python(const BasicModel<Rational>&);
template BasicSolution<Rational> solution_of(const nb::dict&);
template nb::dict to_python(BasicResult<Rational>);

}  // namespace denselp::python
