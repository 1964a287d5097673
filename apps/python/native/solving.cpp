#include <fmt/format.h>

#include <atomic>
#include <future>

#include "apps/python/native/request.hpp"
#include "apps/python/native/without_gil.hpp"
#include "core/analysis/explain.hpp"
#include "core/driver/audit.hpp"
#include "core/driver/solve_exactly.hpp"
#include "denselp/denselp.hpp"
#include "io/explanation/explanation_file.hpp"
#include "io/model/model_file.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp::python {
namespace {

Result solved(const Model& model, const Options& options) { return solve(model, options); }
ExactResult solved(const ExactModel& model, const Options& options) {
  return solve_exactly(model, options);
}

template <class Number>
nb::dict solve_one(const nb::dict& fields, Request& request) {
  const BasicModel<Number> model = model_of<Number>(fields);
  const Options options = request.options();
  return to_python(without_gil(options.threads, [&] { return solved(model, options); }));
}

// The models run on other threads, so that this one is free to notice a signal.
template <class Number>
nb::list solve_many(const nb::list& all_fields, Request& request) {
  std::vector<BasicModel<Number>> models;
  for (const nb::handle fields : all_fields)
    models.push_back(model_of<Number>(nb::cast<nb::dict>(fields)));
  std::vector<BasicResult<Number>> results(models.size());
  struct : Observer {
    bool interrupted() override { return stop; }
    std::atomic<bool> stop = false;
  } flag;
  Options options = request.options();
  options.observer = &flag;
  const auto solve_if = [&](Index k, bool large) {
    try {
      if (!flag.stop && deserves_all_threads(models[k]) == large)
        results[k] = solved(models[k], options);
    } catch (const NotConvex& fault) {
      throw NotConvex(fmt::format("models[{}]: {}", k, fault.what()), fault.direction);
    } catch (const std::invalid_argument& fault) {
      throw std::invalid_argument(fmt::format("models[{}]: {}", k, fault.what()));
    }
  };
  without_gil(options.threads, [&] {
    std::future<void> work = std::async(std::launch::async, [&, threads = parallel::threads()] {
      const parallel::ThreadBudget budget(threads);
      parallel::for_tasks(std::ssize(models), [&](Index k) { solve_if(k, false); });
      for (Index k = 0; k < std::ssize(models); ++k) solve_if(k, true);
    });
    try {
      while (work.wait_for(std::chrono::duration<double>(kSecondsBetweenSignalChecks)) !=
             std::future_status::ready)
        raise_pending_signals();
    } catch (...) {
      flag.stop = true;
      throw;
    }
    work.get();
  });
  nb::list list;
  for (BasicResult<Number>& result : results) list.append(to_python(std::move(result)));
  return list;
}

nb::tuple solve_with_oracle(const nb::dict& fields, const nb::object& ask, Request& request) {
  const Model model = model_of<double>(fields);
  const Oracle oracle = [&](std::span<const double> point) -> std::optional<Row> {
    const HeldGil held;
    const nb::object row = call_back(ask, to_python(std::vector(point.begin(), point.end())));
    if (row.is_none()) return std::nullopt;
    return Row{vector_of<double>(row[0]), nb::cast<double>(row[1]), nb::cast<double>(row[2])};
  };
  const Options options = request.options();
  const OracleResult result =
      without_gil(options.threads, [&] { return solve(model, oracle, options); });
  return nb::make_tuple(to_python(static_cast<const Result&>(result)), to_python(result.model));
}

template <class Number>
nb::dict verify_one(const nb::dict& model_fields, const nb::dict& solution_fields,
                    double tolerance) {
  const BasicModel<Number> model = model_of<Number>(model_fields);
  const BasicSolution<Number> solution = solution_of<Number>(solution_fields);
  return to_python(without_gil(0, [&] {
    if constexpr (kIsExact<Number>) {
      return audit_exactly(model, solution);
    } else {
      return audit_claim(model, solution, tolerance, 0);
    }
  }));
}

template <class Number>
nb::tuple read_one(const nb::bytes& path, bool relax) {
  std::vector<std::string> warnings;
  const std::string name = path_of(path);
  const BasicModel<Number> model = without_gil(0, [&] {
    return io::read_model<Number>(
        name, {relax, [&](const std::string& text) { warnings.push_back(text); }});
  });
  nb::list texts;
  for (const std::string& text : warnings) texts.append(to_python(text));
  return nb::make_tuple(to_python(model), texts);
}

std::vector<std::string> write_one(const nb::dict& fields, const nb::bytes& path) {
  const Model model = model_of<double>(fields);
  const std::string name = path_of(path);
  return without_gil(0, [&] {
    validate(model);
    return io::write_model(model, name);
  });
}

nb::tuple explain_one(const nb::dict& fields, std::optional<bool> of_costs, int trials,
                      std::uint64_t seed) {
  constexpr Index kMaxLines = 30;
  const Model model = model_of<double>(fields);
  PerturbationPlan plan{std::nullopt, trials, seed};
  if (of_costs) plan.of = *of_costs ? Perturbed::costs : Perturbed::sides;
  const auto [json, text] = without_gil(0, [&] {
    const Result result = solve(model);
    const Explanation explanation = explain(model, result, plan);
    return std::pair(io::explanation_json(model, result, explanation),
                     io::plain_text(io::explanation_text(model, result, explanation, kMaxLines)));
  });
  return nb::make_tuple(to_python(json), to_python(text));
}

// The package holds a lock around each call.
void bind_solver(nb::module_& module) {
  using Indices = const std::vector<Index>&;
  nb::class_<Solver>(module, "Solver")
      .def("__init__", [](Solver* self,
                          const nb::dict& fields) { new (self) Solver(model_of<double>(fields)); })
      .def("model", [](const Solver& self) { return to_python(self.model()); })
      .def_prop_ro("rows", [](const Solver& self) { return self.model().rows(); })
      .def_prop_ro("columns", [](const Solver& self) { return self.model().columns(); })
      .def("set_costs",
           [](Solver& self, Indices at, const Doubles& cost) {
             for (std::size_t k = 0; k < at.size(); ++k) self.set_cost(at[k], cost(k));
           })
      .def("set_bounds",
           [](Solver& self, bool of_rows, Indices at, const Doubles& lower, const Doubles& upper) {
             for (std::size_t k = 0; k < at.size(); ++k)
               of_rows ? self.set_row_bounds(at[k], lower(k), upper(k))
                       : self.set_column_bounds(at[k], lower(k), upper(k));
           })
      .def("add_rows",
           [](Solver& self, const Matrix& rows, const Doubles& lower, const Doubles& upper) {
             self.add_rows(rows, span_of(lower), span_of(upper));
           })
      .def("add_columns",
           [](Solver& self, const Matrix& columns, const Doubles& cost, const Doubles& lower,
              const Doubles& upper) {
             self.add_columns(columns, span_of(cost), span_of(lower), span_of(upper));
           })
      .def("delete", [](Solver& self, bool of_rows,
                        Indices at) { of_rows ? self.delete_rows(at) : self.delete_columns(at); })
      .def("set_hessian", &Solver::set_hessian)
      .def("set_hessian_factor", &Solver::set_hessian_factor)
      .def("set_entry", &Solver::set_entry)
      .def("index_of",
           [](const Solver& self, bool of_rows, std::string_view name) {
             return of_rows ? self.row_named(name) : self.column_named(name);
           })
      .def("basis", [](const Solver& self) { return to_python(self.basis()); })
      .def("set_basis", [](Solver& self, nb::handle basis) { self.set_basis(basis_of(basis)); })
      .def("tableau_line",
           [](const Solver& self, bool is_row, Index variable) {
             return to_python(is_row ? self.tableau_row(variable) : self.tableau_column(variable));
           })
      .def("solve", [](Solver& self, Request& request) {
        const Options options = request.options();
        return to_python(without_gil(options.threads, [&] { return self.solve(options); }));
      });
}

}  // namespace

void bind_solving(nb::module_& module) {
  nb::class_<Request>(module, "Request")
      .def(nb::init<const std::map<std::string, std::string>&, nb::handle, nb::object, nb::object,
                    nb::object>(),
           nb::arg("options"), nb::arg("basis").none(), nb::arg("log").none(),
           nb::arg("callback").none(), nb::arg("progress").none())
      .def("keep_history", &Request::keep_history);
  module.def("solve", [](const nb::dict& fields, Request& request, bool exact) {
    return exact ? solve_one<Rational>(fields, request) : solve_one<double>(fields, request);
  });
  module.def("solve_many", [](const nb::list& fields, Request& request, bool exact) {
    return exact ? solve_many<Rational>(fields, request) : solve_many<double>(fields, request);
  });
  module.def("verify",
             [](const nb::dict& model, const nb::dict& solution, double tolerance, bool exact) {
               return exact ? verify_one<Rational>(model, solution, tolerance)
                            : verify_one<double>(model, solution, tolerance);
             });
  module.def("read", [](const nb::bytes& path, bool relax, bool exact) {
    return exact ? read_one<Rational>(path, relax) : read_one<double>(path, relax);
  });
  module.def("write", write_one);
  module.def("solve_with_oracle", solve_with_oracle);
  module.def("explain", explain_one, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  bind_solver(module);
}

}  // namespace denselp::python
