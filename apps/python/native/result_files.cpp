// A result's files: the solution in each form, the basis, the report and the VIPR proof.
#include "apps/python/native/request.hpp"
#include "core/analysis/path.hpp"
#include "core/driver/audit.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/model/quadratic.hpp"
#include "core/transform/completion.hpp"
#include "core/verify/verify_valid.hpp"
#include "io/mps/basis_file.hpp"
#include "io/report/reports.hpp"
#include "io/solution/formats.hpp"
#include "io/text/file_endings.hpp"
#include "io/vipr/vipr_file.hpp"

namespace denselp::python {
namespace {

template <class Number>
void check_fit(const BasicModel<Number>& model, const BasicResult<Number>& result) {
  const auto fits = [](const auto& vector, Index length, bool is_needed) {
    return std::ssize(vector) == length || (vector.empty() && !is_needed);
  };
  const Index n = model.columns();
  const Index m = model.rows();
  const bool is_optimal = result.status == Status::optimal;
  const bool is_unbounded = result.status == Status::unbounded;
  if (!fits(result.values, n, is_optimal || is_unbounded) ||
      !fits(result.reduced_costs, n, false) || !fits(result.column_ray, n, is_unbounded) ||
      !fits(result.activities, m, false) || !fits(result.duals, m, false) ||
      !fits(result.row_ray, m, false) ||
      (result.basis &&
       (!fits(result.basis->columns, n, true) || !fits(result.basis->rows, m, true))))
    throw std::invalid_argument("the result is not of this model: their lengths differ");
  if (is_optimal && !result.objective) throw std::invalid_argument("the result has no objective");
}

void write_report(const Model& model, const Result& result, std::vector<io::Fact> facts,
                  const std::optional<Options>& options, History history, io::OutputFile& file) {
  if (options && model.columns() == 2 && history.path.empty() && !result.ellipsoid)
    history.path = replay_path(model, *options, result);
  const char* const title = is_quadratic(model) ? "Quadratic program" : "Linear program";
  file.write(io::solve_report({title, model, result, std::move(facts), history}));
}

void write_proof(const ExactModel& model, const ExactResult& result, io::OutputFile& file) {
  const bool has_form = result.status == Status::optimal || result.status == Status::infeasible;
  if (!has_form || !verify_exactly(model, result).proved)
    throw std::invalid_argument("VIPR holds exact proofs of optimality and infeasibility alone");
  io::write_vipr(model, result, file);
}
void write_proof(const Model& /*model*/, const Result& /*result*/, io::OutputFile& /*file*/) {
  throw std::invalid_argument("VIPR needs the result of a solve with exact=True");
}

// Returns a warning of a misleading name. The request is that of the solve, where it is at hand.
template <class Number>
std::optional<std::string> write_result(const nb::dict& model_fields, const nb::dict& result_fields,
                                        const std::string& path, std::string_view format,
                                        Request* request) {
  const BasicModel<Number> model = model_of<Number>(model_fields);
  const BasicResult<Number> result = result_of<Number>(result_fields);
  check_fit(model, result);
  std::optional<Options> options;
  if (request != nullptr) (options = request->options())->observer = nullptr;
  return without_gil(0, [&] {
    const auto in_doubles = [](const auto& thing) {
      if constexpr (kIsExact<Number>)
        return rounded(thing);
      else
        return thing;
    };
    io::OutputFile file(path);
    if (format == "HTML") {
      write_report(in_doubles(model), in_doubles(result), io::facts_of(result), options,
                   request != nullptr ? request->history() : History(), file);
    } else if (format == "VIPR") {
      write_proof(model, result, file);
    } else if (format == "BAS") {
      if (!result.basis || std::ranges::count(result.basis->columns, BasisStatus::basic) +
                                   std::ranges::count(result.basis->rows, BasisStatus::basic) !=
                               model.rows())
        throw std::invalid_argument("this result has no basis");
      io::write_basis(in_doubles(model), *result.basis, file);
    } else {
      file.write(format == "CSV"   ? io::solution_csv(model, result)
                 : format == "TXT" ? io::solution_table(model, result)
                                   : io::solution_json(model, result, 0));
    }
    file.commit();
    return io::misleading_ending(path, format);
  });
}

template <class Number>
BasicResult<Number> audited(const BasicModel<Number>& model, const std::string& path,
                            double tolerance) {
  io::StoredSolution stored = io::read_solution(io::TextFile::read(path));
  if (const std::string mismatch = io::match_to_model(stored, model); !mismatch.empty())
    throw io::FileError(path, mismatch);
  if constexpr (kIsExact<Number>) {
    if (!stored.exact) throw io::FileError(path, "holds no fractions; read it without exact=True");
    return {*stored.exact, audit_exactly(model, *stored.exact)};
  } else {
    Result result{stored.solution,
                  audit_claim(model, stored.solution, tolerance, stored.rounding())};
    if (std::ssize(result.values) != model.columns()) return result;
    // The claim keeps what it states, and gains only what follows from that.
    const bool has_duals = std::ssize(result.duals) == model.rows();
    Solution derived{.status = Status::optimal,
                     .values = result.values,
                     .duals = has_duals ? result.duals : std::vector<double>(model.rows())};
    complete_solution(model, derived);
    if (result.activities.empty()) result.activities = derived.activities;
    if (has_duals && result.reduced_costs.empty()) result.reduced_costs = derived.reduced_costs;
    return result;
  }
}

template <class Number>
nb::dict read_result(const nb::dict& fields, const std::string& path, double tolerance) {
  const BasicModel<Number> model = model_of<Number>(fields);
  return to_python(without_gil(0, [&] { return audited(model, path, tolerance); }));
}

}  // namespace

void bind_result_files(nb::module_& module) {
  module.def("check_writable",
             [](const nb::bytes& path) { io::OutputFile::check_writable(path_of(path)); });
  module.def(
      "write_result",
      [](const nb::dict& model, const nb::dict& result, bool exact, const nb::bytes& path,
         std::string_view format, Request* request) {
        return (exact ? write_result<Rational> : write_result<double>)(model, result, path_of(path),
                                                                       format, request);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("read_result", [](const nb::dict& model, bool exact, const nb::bytes& path,
                               double tolerance) {
    return (exact ? read_result<Rational> : read_result<double>)(model, path_of(path), tolerance);
  });
}

}  // namespace denselp::python
