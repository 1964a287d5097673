#include "core/model/names.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "core/number/numbers.hpp"
#include "denselp/verify.hpp"

namespace denselp {
namespace {

using Words = std::vector<std::string_view>;

Words list(Status /*of*/) {
  return {"optimal",         "infeasible",  "unbounded",        "time_limit",
          "iteration_limit", "interrupted", "numerical_failure"};
}
Words list(BasisStatus /*of*/) { return {"basic", "lower", "upper", "free", "superbasic"}; }
Words list(Method /*of*/) {
  return {"auto",      "dual",    "primal",  "barrier",  "crossover", "q-simplex",
          "ellipsoid", "tableau", "revised", "exterior", "pdhg"};
}
Words list(SolveStage::Form /*of*/) {
  return {"plain",      "working_set", "sparse_factor", "sparse_border", "distributed",
          "refinement", "exact",       "blands_rule",   "active_set",    "compact"};
}
Words list(SolveStage::End /*of*/) {
  return {"finished", "too_slow", "not_converged", "not_proved", "stopped"};
}
Words list(Proof /*of*/) { return {"rigorous", "residual"}; }
Words list(Grade /*of*/) { return {"none", "residual", "nearby", "enclosed", "exact"}; }
Words list(Pricing /*of*/) {
  return {"dantzig", "bland", "greatest-improvement", "steepest-edge", "devex", "partial",
          "stack",   "queue"};
}
Words list(Start /*of*/) { return {"artificial", "single-artificial", "big-m"}; }
Words list(InverseUpdate /*of*/) { return {"outer-product", "eta", "fresh"}; }
Words list(CutKind /*of*/) { return {"central", "deep", "parallel"}; }
Words list(CutRow /*of*/) { return {"first", "deepest"}; }
Words list(EllipsoidScheme /*of*/) { return {"sliding", "khachiyan"}; }

}  // namespace

template <class Enum>
std::span<const std::string_view> words_of() {
  static const Words words = list(Enum());
  return words;
}

template std::span<const std::string_view> words_of<Status>();
template std::span<const std::string_view> words_of<BasisStatus>();
template std::span<const std::string_view> words_of<Method>();
template std::span<const std::string_view> words_of<SolveStage::Form>();
template std::span<const std::string_view> words_of<SolveStage::End>();
template std::span<const std::string_view> words_of<Proof>();
template std::span<const std::string_view> words_of<Grade>();
template std::span<const std::string_view> words_of<Pricing>();
template std::span<const std::string_view> words_of<Start>();
template std::span<const std::string_view> words_of<InverseUpdate>();
template std::span<const std::string_view> words_of<CutKind>();
template std::span<const std::string_view> words_of<CutRow>();
template std::span<const std::string_view> words_of<EllipsoidScheme>();

std::string name_of(const SolveStage& stage) {
  const bool has_side = stage.method == Method::dual || stage.method == Method::primal;
  std::string method =
      stage.method == Method::automatic
          ? "simplex"
          : fmt::format("{}{}{}", word_for(stage.method), has_side ? " simplex" : "",
                        stage.on_dual ? " on the dual" : "");
  switch (stage.form) {
    case SolveStage::Form::plain: break;
    case SolveStage::Form::working_set: return method + " on a working set";
    case SolveStage::Form::sparse_factor: return method + " with a sparse factor";
    case SolveStage::Form::sparse_border: return method + " with a sparse border";
    case SolveStage::Form::distributed: return method + " across the ranks";
    case SolveStage::Form::refinement: return "iterative refinement";
    case SolveStage::Form::exact: return "exact refinement";
    case SolveStage::Form::active_set: return "active set method";
    case SolveStage::Form::compact: return method + " on an explicit inverse";
    case SolveStage::Form::blands_rule: return method + " under Bland's rule";
  }
  return method;
}

std::string_view phrase_for(SolveStage::End end) {
  constexpr std::array kPhrases{"finished", "was too slow", "did not converge", "led to no proof",
                                "was stopped"};
  return kPhrases.at(static_cast<std::size_t>(end));
}

std::string to_text(double x) { return fmt::format("{}", x); }
std::string_view to_string(Status status) { return word_for(status); }
std::string_view to_string(BasisStatus status) { return word_for(status); }
std::string_view to_string(Grade grade) { return word_for(grade); }
std::string_view to_string(Method method) { return word_for(method); }

}  // namespace denselp
