#include "core/quadratic/convexity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/matrix/dense_copy.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/number/meaning.hpp"
#include "core/quadratic/exact_inertia.hpp"
#include "core/quadratic/hessian_factor.hpp"
#include "core/verify/nearby.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Shares of the trace.
constexpr double kShiftOfRounding = 0.4 * kLargestChange;
constexpr double kShiftOfASquareRoot = 1e-14;
constexpr double kRoundingOfAMean = 0x1p-52;
// A probe sees the Frobenius norm of an error, of which only the 2-norm counts.
constexpr double kMarginOfAProbe = 3;
// Fractions grow too long beyond this order, unless the factor is sparse.
constexpr Index kLargestExactOrder = 40;
constexpr Index kSparseEntriesOfALine = 4;
constexpr Index kLargestModularOrder = 15'000;  // its residues are dense

[[noreturn]] void refuse(const Model& model, std::vector<double> direction) {
  constexpr Index kMostShown = 10;
  const double largest = parallel::largest_magnitude(std::ssize(direction), direction.data());
  for (double& entry : direction) entry /= largest;
  std::vector<Index> shown =
      indices_where(model.columns(), [&](Index j) { return direction[j] != 0; });
  std::ranges::stable_sort(shown, std::greater(), [&](Index j) { return std::abs(direction[j]); });
  const Index more = std::max<Index>(0, std::ssize(shown) - kMostShown);
  shown.resize(shown.size() - more);
  std::ranges::sort(shown);
  std::string text =
      model.sense == Sense::minimize
          ? "the objective is not convex: it curves down"
          : "the problem is not convex, as its objective is not concave: it curves up";
  text += " along the direction ";
  for (const Index j : shown)
    text += fmt::format("{}{} = {}", j == shown[0] ? "" : ", ", model.column_name(j), direction[j]);
  if (more > 0) text += fmt::format(" and {} smaller entries", more);
  throw NotConvex(text, std::move(direction));
}

// Q on some columns that share no entry with the others.
struct Part {
  Part(const Matrix& whole, double own_sign, std::vector<Index> chosen)
      : columns(std::move(chosen)), q(submatrix(whole, columns, columns)), sign(own_sign) {
    for (Index j = 0; j < q.columns(); ++j) diagonal.push_back(sign * q(j, j));
  }

  bool is_definite() const {
    if (columns.empty()) return true;
    if (!(std::ranges::min(diagonal) > 1e-290 && std::ranges::max(diagonal) < 1e290)) return false;
    HessianFactor factor(q, sign, diagonal);
    // So are the decimals that it stands for.
    return factor.factor(-factor.error_bound() - 2 * kNearADecimal * factor.trace());
  }

  // What each line's rounding is relative to. A line of residues has the size of its neighbours.
  std::vector<double> sizes() const {
    const double largest = parallel::largest_magnitude(std::ssize(diagonal), diagonal.data());
    std::vector<double> found;
    for (Index j = 0; j < q.columns(); ++j) {
      const Entries line = q.storage().column(j);
      const double own = std::abs(diagonal[j]);
      const bool may_be_residue =
          own <= 0x1p-47 * largest && (own == 0 || kind_of(own) != NumberKind::decimal);
      const double size =
          may_be_residue ? parallel::largest_magnitude(line.size, line.values) : own;
      const bool is_residue = may_be_residue && size <= 0x1p-47 * largest &&
                              size >= 0x1p-62 * largest && size != std::trunc(size);
      found.push_back(std::max(is_residue ? largest : own > 0 ? own : size, 1e-290));
    }
    return found;
  }

  std::vector<double> spread(const std::vector<double>& own, Index length) const {
    std::vector<double> whole(length);
    for (std::size_t c = 0; c < columns.size(); ++c) whole[columns[c]] = own[c];
    return whole;
  }

  std::vector<Index> columns;
  Matrix q;
  double sign;
  std::vector<double> diagonal;
};

Part nonempty_part(const Matrix& q, double sign) {
  return {q, sign,
          indices_where(q.columns(), [&](Index j) { return q.storage().nonzeros(j) > 0; })};
}

// By column: whether entries link it to a computed one.
std::vector<bool> reached_by_rounding(const Matrix& q, Index nonempty) {
  std::vector<bool> is_reached(q.columns());
  std::vector<Index> reached;
  const auto reach = [&](Index j, double /*entry*/) {
    if (!is_reached[j]) is_reached[j] = true, reached.push_back(j);
  };
  for (Index j = 0, visited = 0; j < q.columns(); ++j) {
    const Entries column = q.storage().column(j);
    if (is_reached[j] || std::none_of(column.values, column.values + column.size, [](double x) {
          return !has_short_mantissa(x) && kind_of(x) == NumberKind::computed;
        }))
      continue;
    for (reach(j, 0); visited < std::ssize(reached) && std::ssize(reached) < nonempty; ++visited)
      q.storage().column(reached[visited]).for_nonzeros(reach);
  }
  return is_reached;
}

void grant(const Part& part, const HessianFactor& factor, double change, Convexity& found) {
  found.change = std::max(found.change, change);
  found.slack.resize(found.given.columns());
  for (std::size_t c = 0; c < part.columns.size(); ++c)
    found.slack[part.columns[c]] += change * factor.trace() / std::pow(factor.scales()[c], 2);
}

void check_up_to_rounding(const Model& model, const Part& part, Convexity& found) {
  HessianFactor factor(part.q, part.sign, part.sizes());
  if (!factor.factor(kShiftOfRounding * factor.trace()))
    refuse(model, part.spread(factor.direction(), model.columns()));
  const double allowed = (kLargestChange - kShiftOfRounding) * factor.trace();
  const double error = factor.error_bound() <= allowed ? factor.error_bound()
                                                       : kMarginOfAProbe * factor.probe_error();
  grant(part, factor, kShiftOfRounding + error / factor.trace(), found);
  found.rounded = part.columns;
}

// `exact` makes the part's matrix in rationals. It is called only where doubles do not decide.
template <class Exact>
void check_exactly(const Model& model, const Part& part, const Exact& exact) {
  HessianFactor factor(part.q, part.sign, part.sizes());
  if (!factor.factor(2 * factor.error_bound() + 2 * kNearADecimal * factor.trace()))
    refuse(model, part.spread(factor.direction(), model.columns()));
  const std::optional<ExactMatrix> q = exact(factor);
  if (!q) return;
  if (const auto direction = direction_of_descent(*q, part.sign, part.q))
    refuse(model, part.spread(*direction, model.columns()));
}

void check_as_meant(const Model& model, const Part& part, Convexity& found) {
  check_exactly(model, part, [&](const HessianFactor& factor) -> std::optional<ExactMatrix> {
    const MeantModel meant = as_meant(Model(part.q));
    const Index n = part.q.columns();
    bool has_its_rank = false;
    if (n > kLargestExactOrder && n <= kLargestModularOrder &&
        factor.entries() > kSparseEntriesOfALine * n)
      has_its_rank = Part(part.q, part.sign, independent_columns(meant.model.matrix)).is_definite();
    if (meant.differs || has_its_rank) grant(part, factor, 2 * kNearADecimal, found);
    return has_its_rank ? std::nullopt : std::optional(meant.model.matrix);
  });
}

}  // namespace

double Convexity::slack_at(std::span<const double> x) const {
  double sum = 0;
  for (std::size_t j = 0; j < slack.size(); ++j) sum += slack[j] * x[j] * x[j];
  return parallel::rounded_up(sum);
}

std::vector<double> Convexity::room_at(std::span<const double> x) const {
  double mean = 0;
  for (const Index j : rounded)
    mean += slack[j] * x[j] * x[j] / static_cast<double>(rounded.size());
  std::vector<double> room(rounded.empty() ? 0 : slack.size());
  for (const Index j : rounded) room[j] = std::sqrt(slack[j]) * std::sqrt(mean);
  return room;
}

Matrix Convexity::definite_neighbour() const {
  const Index n = symmetric.columns();
  std::vector<double> diagonal(n);
  for (const Index j : rounded) diagonal[j] = sense == Sense::minimize ? slack[j] : -slack[j];
  return matrix_of_columns<double>(n, n, [&](Index j, const auto& add) {
    const Entries column = symmetric.storage().column(j);
    column.within({0, j}).for_nonzeros(add);
    add(j, symmetric(j, j) + diagonal[j]);
    column.for_nonzeros([&](Index i, double entry) {
      if (i > j) add(i, entry);
    });
  });
}

Convexity check_convexity(const Model& model) {
  Convexity found{model.hessian, model.sense, model.hessian};
  if (model.hessian.nonzeros() == 0) return found;
  const bool is_mirrored = is_symmetric(model.hessian);
  if (!is_mirrored) found.symmetric = symmetric_part<double>(model.hessian);
  const Matrix& q = found.symmetric;
  const Part whole = nonempty_part(q, minimising_sign(model));
  if (!is_mirrored)
    grant(whole, HessianFactor(whole.q, whole.sign, whole.sizes()), kRoundingOfAMean, found);
  if (whole.is_definite()) return found;
  const std::vector<bool> is_rounded = reached_by_rounding(q, std::ssize(whole.columns));
  for (const bool rounded : {false, true}) {
    std::vector<Index> columns = whole.columns;
    std::erase_if(columns, [&](Index j) { return is_rounded[j] != rounded; });
    const Part part(q, whole.sign, std::move(columns));
    if (part.columns.size() < whole.columns.size() && part.is_definite()) continue;
    rounded ? check_up_to_rounding(model, part, found) : check_as_meant(model, part, found);
  }
  return found;
}

void check_convexity(const ExactModel& model) {
  const Model near = rounded(model);
  check_hessian(near);
  const ExactMatrix q = symmetric_part<Rational>(model.hessian);
  const auto is_used = [&](Index j) { return !q.storage().column(j).rows.empty(); };
  const Part part(rounded(ExactModel(q)).matrix, minimising_sign(model),
                  indices_where(q.columns(), is_used));
  if (part.is_definite()) return;
  const Index n = std::ssize(part.columns);
  check_exactly(near, part, [&](const HessianFactor& /*factor*/) {
    return std::optional(matrix_of_columns<Rational>(n, n, [&](Index c, const auto& add) {
      q.storage().column(part.columns[c]).for_nonzeros([&](Index i, const Rational& entry) {
        add(std::ranges::lower_bound(part.columns, i) - part.columns.begin(), entry);
      });
    }));
  });
}

Matrix square_root_of_hessian(const Model& model) {
  const Part part = nonempty_part(model.hessian, minimising_sign(model));
  if (part.columns.empty()) return Matrix::from_triplets(0, model.columns(), {});
  HessianFactor factor(part.q, part.sign, part.sizes());
  for (double shift = kShiftOfASquareRoot * std::min(factor.trace(), 1e3); !factor.factor(shift);)
    shift *= 10;
  const Matrix rows = factor.rows();
  return matrix_of_columns<double>(rows.rows(), model.columns(), [&](Index j, const auto& add) {
    const auto place = std::ranges::lower_bound(part.columns, j);
    if (place != part.columns.end() && *place == j)
      rows.storage().column(place - part.columns.begin()).for_nonzeros(add);
  });
}

}  // namespace denselp
