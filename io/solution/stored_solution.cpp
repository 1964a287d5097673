#include "io/solution/stored_solution.hpp"

#include <charconv>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "core/model/exact_model.hpp"
#include "core/model/quadratic.hpp"
#include "io/solution/formats.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

constexpr Index kAbsent = -1;

StoredSolution read_any_format(const TextFile& file) {
  std::string_view rest = trimmed(file.text());
  const std::string_view first = trimmed(take_line(rest));
  if (first == "Model status" || first.starts_with("HiGHS"))
    return read_highs_solution(file.text());
  if (first == "Columns") return read_highs_table(file.text());
  if (first.starts_with("Problem:")) return read_glpk_report(file.text());
  if (first.starts_with('<')) return read_cplex_solution(file);
  if (!first.starts_with('{') && begins_value_list(first)) return read_value_list(file.text());
  if (first.starts_with("c ") || first.starts_with("s ") || first == "c")
    return read_glpk_solution(file.text());
  if (first.starts_with("kind") || first.starts_with("\"kind"))
    return read_solution_csv(file.text());
  if (first.starts_with('{') || first.starts_with('[')) return read_solution_json(file);
  if (first.find("objective value") != std::string_view::npos)
    return read_clp_solution(file.text());
  if (is_by_soplex(file.text())) return read_soplex_solution(file.text());
  throw TextFault{file.text().data(),
                  "is not a solution in denselp's JSON or CSV, nor one of HiGHS, Clp, GLPK, "
                  "Gurobi, CPLEX, SCIP, SoPlex or MIPLIB"};
}

// For each of the model's names, its place in the file.
template <class NameOf>
std::vector<Index> places_of(const std::vector<std::string>& in_file, Index count,
                             const NameOf& name_of) {
  std::unordered_map<std::string_view, Index> by_name;
  for (Index p = 0; p < std::ssize(in_file); ++p) by_name.emplace(in_file[p], p);
  std::vector<Index> places(count, kAbsent);
  for (Index k = 0; k < count; ++k) {
    const std::string name = name_of(k);
    if (k < std::ssize(in_file) && in_file[k] == name) {
      places[k] = k;  // also where the model repeats a name
    } else if (const auto found = by_name.find(name); found != by_name.end()) {
      places[k] = found->second;
    }
  }
  return places;
}

struct NumberedName {
  std::string_view stem;
  Index number;
};

// Such as `C12` or `x[12]`.
std::optional<NumberedName> as_numbered(std::string_view name) {
  if (name.ends_with(']')) name.remove_suffix(1);
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  Index number = 0;
  if (std::from_chars(name.data() + digits, name.data() + name.size(), number).ec != std::errc())
    return std::nullopt;
  return NumberedName{name.substr(0, digits), number};
}

// A solver numbers what the model's file leaves unnamed, so even a list of nonzeros tells the
// places. Returns the given ones unless that accounts for every name in the file.
template <class NameOf>
std::vector<Index> places_by_number(const StoredSolution& stored, bool rows,
                                    std::vector<Index> given, bool model_has_names,
                                    const NameOf& name_of) {
  const std::vector<std::string>& names = rows ? stored.row_names : stored.column_names;
  const Index count = std::ssize(given);
  if (count - std::ranges::count(given, kAbsent) == std::ssize(names)) return given;
  std::vector<Index> places = model_has_names ? given : std::vector(given.size(), kAbsent);
  std::vector<bool> is_placed(names.size());
  for (const Index place : places) {
    if (place != kAbsent) is_placed[place] = true;
  }
  const Index first = stored.writer == "SoPlex" || stored.writer == "CPLEX" ? 1 : 0;
  std::optional<std::string_view> stem;
  for (Index p = 0; p < std::ssize(names); ++p) {
    if (is_placed[p]) continue;
    const std::optional<NumberedName> name = as_numbered(names[p]);
    if (!name || stem.value_or(name->stem) != name->stem) return given;
    stem = name->stem;
    const Index k = name->number - first;
    if (k < 0 || k >= count || places[k] != kAbsent) return given;
    // The readers of LP text and of tables make up names too.
    const auto is_made_up = [&](char letter) {
      return name_of(k) == fmt::format("{}{}", letter, k + 1);
    };
    const bool is_unnamed =
        !model_has_names || (rows ? is_made_up('c') || is_made_up('r')
                                  : is_made_up('x') && (stem == "C" || stem->ends_with('[')));
    if (!is_unnamed) return given;
    places[k] = p;
  }
  return places;
}

// An array of another length is left for `verify` to reject.
template <class T>
void reorder(std::vector<T>& entries, const std::vector<Index>& places, std::size_t length) {
  if (entries.size() != length || length == 0) return;
  std::vector<T> ordered(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (places[k] != kAbsent) ordered[k] = entries[places[k]];
  }
  entries = std::move(ordered);
}

template <class Number>
void reorder_side(BasicSolution<Number>& solution, bool rows, const std::vector<Index>& places,
                  std::size_t length) {
  reorder(rows ? solution.activities : solution.values, places, length);
  reorder(rows ? solution.duals : solution.reduced_costs, places, length);
  reorder(rows ? solution.row_ray : solution.column_ray, places, length);
  if (solution.basis)
    reorder(rows ? solution.basis->rows : solution.basis->columns, places, length);
}

template <class NameOf>
std::string match_side(StoredSolution& stored, bool rows, Index count, bool model_has_names,
                       const NameOf& name_of) {
  const std::vector<std::string>& names = rows ? stored.row_names : stored.column_names;
  if (names.empty()) return "";
  const char* const kind = rows ? "row" : "column";
  std::vector<Index> places = places_of(names, count, name_of);
  // HiGHS writes a blank inside a name as an underscore, and Clp leaves it out.
  if (stored.writer != "denselp" && std::ranges::count(places, kAbsent) > 0) {
    places = places_of(names, count, [&](Index k) {
      std::string name = name_of(k);
      if (places[k] != kAbsent) return name;
      if (stored.writer == "Clp") std::erase(name, ' ');
      std::ranges::replace(name, ' ', '_');
      return name;
    });
  }
  // Each solver makes up its own names for what the model's file leaves unnamed.
  const bool made_up = !model_has_names || (rows && stored.writer != "denselp");
  if (made_up && std::ssize(names) == count && std::ranges::count(places, kAbsent) > 0) return "";

  if (stored.omits_zeros)
    places = places_by_number(stored, rows, std::move(places), model_has_names, name_of);

  if (std::ranges::count(places, kAbsent) > 0 && stored.omits_zeros) {
    stored.solution.basis.reset();
    // Gurobi lists the rows that the user has tagged, whatever their duals.
    if (rows && stored.writer == "Gurobi") stored.solution.duals.clear();
  }
  std::vector<bool> used(names.size());
  for (Index k = 0; k < count; ++k) {
    if (places[k] != kAbsent) {
      used[places[k]] = true;
    } else if (!stored.omits_zeros) {
      return fmt::format("the solution is of another model: it has no {} {}", kind,
                         in_quotes(name_of(k)));
    }
  }
  for (std::size_t p = 0; p < names.size(); ++p) {
    // Other solvers list the objective and free rows, which have no dual.
    const bool idle = rows && stored.writer != "denselp" &&
                      (p >= stored.solution.duals.size() || stored.solution.duals[p] == 0);
    const bool is_range = !rows && stored.writer == "Gurobi" &&
                          (names[p].starts_with("MPS_Rg") || names[p].starts_with("Rg"));
    if (is_range && !used[p]) stored.solution.basis.reset();  // a ranged row's own slack
    if (!used[p] && !idle && !is_range)
      return fmt::format(
          "the solution is of another model: its {} {} {}", kind, in_quotes(names[p]),
          std::ranges::count(names, names[p]) > 1 ? "is listed twice" : "is not in this one");
  }
  reorder_side(stored.solution, rows, places, names.size());
  if (stored.exact) reorder_side(*stored.exact, rows, places, names.size());
  return "";
}

template <class Wanted, class Number>
BasicModel<Wanted> in_numbers(const BasicModel<Number>& model) {
  if constexpr (kIsExact<Wanted> == kIsExact<Number>)
    return model;
  else if constexpr (kIsExact<Wanted>)
    return exactly(model);
  else
    return rounded(model);
}

// How far the stated activities and reduced costs are from the model's, without that row.
template <class Number>
double misfit_without(Index dropped, const Solution& solution, const BasicModel<Number>& model,
                      const std::vector<double>& q_times_x) {
  std::vector<double> activities = solution.activities;
  activities[dropped] = 0;
  double misfit = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    double reduced_cost = to_double(model.cost[j]) + q_times_x[j];
    model.matrix.storage().column(j).for_nonzeros([&](Index i, const Number& entry) {
      const Index place = i < dropped ? i : i + 1;
      activities[place] -= to_double(entry) * solution.values[j];
      reduced_cost -= to_double(entry) * solution.duals[place];
    });
    misfit += std::abs(reduced_cost - solution.reduced_costs[j]);
  }
  for (const double error : activities) misfit += std::abs(error);
  return misfit;
}

// GLPK's formats may count the objective as a row, wherever the model's file has it.
template <class Number>
void drop_objective_row(StoredSolution& stored, const BasicModel<Number>& model) {
  constexpr std::size_t kMostTried = 50;
  Solution& solution = stored.solution;
  const Index rows = model.rows();
  if (std::ssize(solution.duals) != rows + 1 || std::ssize(solution.values) != model.columns())
    return;
  const std::unordered_set<std::string_view> known(model.row_names.begin(), model.row_names.end());
  const double objective = solution.objective.value_or(0);
  const auto distance = [&](Index i) {
    const double apart = objective - solution.activities[i];
    return std::min(std::abs(apart), std::abs(apart - to_double(model.offset)));
  };
  // The last row and the first come before others that are as likely.
  std::vector<Index> candidates(rows + 1);
  std::iota(candidates.begin() + 1, candidates.end(), 0);
  candidates[0] = rows;
  std::erase_if(candidates, [&](Index i) {
    return solution.duals[i] != 0 ||
           (!stored.row_names.empty() && known.contains(stored.row_names[i]));
  });
  std::ranges::stable_sort(candidates, {}, distance);
  candidates.resize(std::min(candidates.size(), kMostTried));
  std::vector<double> q_times_x(model.columns());
  if (is_quadratic(model))
    q_times_x = hessian_times(in_numbers<double>(model), solution.values).value;
  std::vector<double> misfits;
  for (const Index i : candidates) misfits.push_back(misfit_without(i, solution, model, q_times_x));
  if (candidates.empty()) return;
  const Index dropped = candidates[std::ranges::min_element(misfits) - misfits.begin()];

  std::vector<Index> places(rows);
  for (Index i = 0; i < rows; ++i) places[i] = i < dropped ? i : i + 1;
  reorder_side(solution, true, places, rows + 1);
  reorder(stored.row_names, places, rows + 1);
}

template <class Number>
void choose_sides_of_rows(Solution& solution, const BasicModel<Number>& model) {
  if (!solution.basis) return;
  if (std::ssize(solution.basis->rows) != model.rows() ||
      std::ssize(solution.basis->columns) != model.columns())
    return solution.basis.reset();
  for (Index i = 0; i < model.rows(); ++i) {
    BasisStatus& status = solution.basis->rows[i];
    if (status == BasisStatus::basic) continue;
    const double dual = i < std::ssize(solution.duals) ? solution.duals[i] : 0;
    const bool pushes_up = model.sense == Sense::minimize ? dual < 0 : dual > 0;
    status = is_infinite(model.row_lower[i]) || (pushes_up && !is_infinite(model.row_upper[i]))
                 ? BasisStatus::upper
                 : BasisStatus::lower;
  }
}

// What a list of nonzeros leaves unsaid.
template <class Number, class Stored>
void complete_list(BasicSolution<Stored>& solution, const BasicModel<Number>& model) {
  if (solution.status != Status::optimal) return;
  if (solution.values.empty()) solution.values.resize(model.columns());
  if (solution.objective || std::ssize(solution.values) != model.columns()) return;
  const auto as_stored = [](const Number& x) -> Stored {
    if constexpr (kIsExact<Number> && !kIsExact<Stored>)
      return to_double(x);
    else
      return x;
  };
  solution.objective = as_stored(model.offset);
  for (Index j = 0; j < model.columns(); ++j)
    *solution.objective += as_stored(model.cost[j]) * solution.values[j];
  if (is_quadratic(model))
    *solution.objective += quadratic_term(in_numbers<Stored>(model), solution.values);
}

}  // namespace

Status status_in_words(std::string_view words) {
  const std::string_view all = trimmed(words);
  std::string_view first = take_word(words);
  if (is_keyword(first, "PRIMAL")) first = take_word(words);
  if (is_keyword(first, "OPTIMAL")) return Status::optimal;
  if (all.find(" or ") != std::string_view::npos) return Status::numerical_failure;
  if (is_keyword(first, "INFEASIBLE") && all.find("INTERMEDIATE") == std::string_view::npos)
    return Status::infeasible;
  return is_keyword(first, "UNBOUNDED") ? Status::unbounded : Status::numerical_failure;
}

StoredSolution read_solution(const TextFile& file) {
  try {
    return read_any_format(file);
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

template <class Number>
std::string match_to_model(StoredSolution& stored, const BasicModel<Number>& model) {
  Solution& solution = stored.solution;
  std::string reason = match_side(stored, false, model.columns(), !model.column_names.empty(),
                                  [&](Index j) { return model.column_name(j); });
  if (reason.empty() && stored.writer == "GLPK") drop_objective_row(stored, model);
  if (reason.empty())
    reason = match_side(stored, true, model.rows(), !model.row_names.empty(),
                        [&](Index i) { return model.row_name(i); });
  if (!stored.tells_sides_of_rows) choose_sides_of_rows(solution, model);
  if (stored.omits_zeros && reason.empty()) {
    complete_list(solution, model);
    if (stored.exact) complete_list(*stored.exact, model);
    if (stored.exact && solution.status == Status::optimal && stored.exact->duals.empty())
      stored.exact->duals.resize(model.rows());
  }
  if (stored.ray_follows_sense && model.sense == Sense::maximize) {
    for (double& entry : solution.row_ray) entry = 0 - entry;
    if (stored.exact)
      std::ranges::transform(stored.exact->row_ray, stored.exact->row_ray.begin(), std::negate());
  }
  // With no ray, other solvers write whichever point they stopped at.
  if (stored.writer != "denselp" && solution.status == Status::unbounded &&
      solution.column_ray.empty())
    solution.values.clear();
  // These follow from the rest, and other solvers round them apart from it.
  if (stored.writer != "denselp") solution.activities = solution.reduced_costs = {};
  return reason;
}

template std::string match_to_model(StoredSolution&, const BasicModel<double>&);
template std::string match_to_model(StoredSolution&, const BasicModel<Rational>&);

}  // namespace denselp::io
