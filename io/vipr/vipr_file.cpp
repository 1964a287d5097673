#include "io/vipr/vipr_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/matrix/exact_products.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"

namespace denselp::io {
namespace {

// A count, then pairs of a number and a value.
class Sparse {
 public:
  void add(Index number, const Rational& value) {
    if (value == 0) return;
    ++count_;
    pairs_ += fmt::format(" {} {}", number, to_text(value));
  }
  std::string text() const { return std::to_string(count_) + pairs_; }

 private:
  Index count_ = 0;
  std::string pairs_;
};

std::string sparse_text(const std::vector<Rational>& entries) {
  Sparse sparse;
  for (Index k = 0; k < std::ssize(entries); ++k) sparse.add(k, entries[k]);
  return sparse.text();
}

// One word, which cannot begin a comment.
std::string word_for(std::string name) {
  std::ranges::replace_if(name, [](unsigned char c) { return c <= ' ' || c == '%'; }, '_');
  return name.empty() ? "_" : name;
}

struct Constraint {
  Index variable;
  char sense;
};

// The columns' bounds come first, as the format asks.
std::vector<Constraint> constraints_of(const ExactModel& model) {
  std::vector<Constraint> constraints;
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const bool equality = k >= model.columns() && lower == upper;
    if (!is_infinite(lower)) constraints.push_back({k, equality ? 'E' : 'G'});
    if (!is_infinite(upper) && !equality) constraints.push_back({k, 'L'});
  }
  return constraints;
}

std::string derivation(const ExactModel& model, const ExactSolution& solution,
                       const std::vector<Constraint>& constraints) {
  const bool optimal = solution.status == Status::optimal;
  const std::vector<Rational>& y = optimal ? solution.duals : solution.row_ray;
  std::vector<Rational> multipliers =
      optimal ? solution.reduced_costs : transposed_times_with_magnitude(model.matrix, y).value;
  if (!optimal) std::ranges::transform(multipliers, multipliers.begin(), std::negate());
  multipliers.insert(multipliers.end(), y.begin(), y.end());

  const bool from_below = !optimal || model.sense == Sense::minimize;
  const Index crossed = first_crossed(model);
  Sparse combination;
  Rational bound;
  for (Index c = 0; c < std::ssize(constraints); ++c) {
    const auto [k, sense] = constraints[c];
    const Rational multiplier = crossed < 0 ? multipliers[k]
                                            : Rational(k != crossed   ? 0
                                                       : sense == 'G' ? 1
                                                                      : -1);
    if (sense != 'E' && (sense == 'G') != ((multiplier > 0) == from_below)) continue;
    combination.add(c, multiplier);
    bound += multiplier * (sense == 'L' ? bounds_of(model, k).upper : bounds_of(model, k).lower);
  }
  return fmt::format("DER 1\nproof {} {} {} {{ lin {} }} -1\n", from_below ? 'G' : 'L',
                     to_text(bound), optimal ? "OBJ" : "0", combination.text());
}

}  // namespace

void write_vipr(const ExactModel& model, const ExactSolution& solution, OutputFile& file) {
  require_linear(model, "VIPR");
  const Index n = model.columns();
  std::string text =
      model.offset == 0
          ? ""
          : fmt::format("% The model's objective is this one plus {}.\n", to_text(model.offset));
  text += fmt::format("VER 1.0\nVAR {}\n", n);
  std::vector<Sparse> forms(n + model.rows());
  for (Index j = 0; j < n; ++j) {
    text += word_for(model.column_name(j)) + "\n";
    forms[j].add(j, 1);
    model.matrix.storage().column(j).for_nonzeros(
        [&](Index i, const Rational& entry) { forms[n + i].add(j, entry); });
  }
  const std::vector<Constraint> constraints = constraints_of(model);
  text +=
      fmt::format("INT 0\nOBJ {}\n{}\nCON {} {}\n", model.sense == Sense::minimize ? "min" : "max",
                  sparse_text(model.cost), constraints.size(),
                  std::ranges::count_if(constraints, [&](Constraint c) { return c.variable < n; }));
  for (const auto [k, sense] : constraints) {
    text +=
        fmt::format("{}_{} {} {} {}\n", word_for(name_of(model, k)), sense, sense,
                    to_text(sense == 'L' ? bounds_of(model, k).upper : bounds_of(model, k).lower),
                    forms[k].text());
  }
  if (solution.status == Status::optimal) {
    text += fmt::format("RTP range {0} {0}\nSOL 1\noptimum {1}\n",
                        to_text(*solution.objective - model.offset), sparse_text(solution.values));
  } else {
    text += "RTP infeas\nSOL 0\n";
  }
  file.write(text + derivation(model, solution, constraints));
}

}  // namespace denselp::io
