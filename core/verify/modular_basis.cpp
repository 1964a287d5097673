#include "core/verify/modular_basis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ranges>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/number/meaning.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kWorkOfAResidue = 30;  // in entries read
constexpr int kUsualExponent = 160;
// A product of two residues is below 2^44, so a sum below this has room for one more.
constexpr std::int64_t kRoomySum = std::int64_t{1} << 61U;

}  // namespace

ModularBasis::Converter::Converter(parallel::Prime modulus)
    : prime(modulus), half_(prime.inverse(2)), tenth_(prime.inverse(10)) {
  for (int exponent = -kUsualExponent; exponent <= kUsualExponent; ++exponent) {
    twos_.push_back(power(2, half_, exponent));
    tens_.push_back(power(10, tenth_, exponent));
  }
}

std::int64_t ModularBasis::Converter::power(std::int64_t base, std::int64_t inverse,
                                            int exponent) const {
  std::int64_t result = 1;
  std::int64_t square = exponent < 0 ? inverse : base;
  for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result = prime.residue(result * square);
    square = prime.residue(square * square);
  }
  return result;
}

std::int64_t ModularBasis::Converter::operator()(double number) const {
  if (std::abs(number) <= 0x1p53) {
    const auto whole = static_cast<std::int64_t>(number);
    if (static_cast<double>(whole) == number)
      return 2 * std::abs(whole) < prime.value() ? whole : prime.residue(whole);
  }
  const std::optional<Decimal> decimal = decimal_meant_by(number);
  int exponent = decimal ? decimal->exponent : 0;
  const std::int64_t digits =
      decimal ? decimal->digits : static_cast<std::int64_t>(0x1p53 * std::frexp(number, &exponent));
  if (!decimal) exponent -= 53;
  const std::int64_t scale = std::abs(exponent) <= kUsualExponent
                                 ? (decimal ? tens_ : twos_)[exponent + kUsualExponent]
                             : decimal ? power(10, tenth_, exponent)
                                       : power(2, half_, exponent);
  return prime.residue(prime.residue(digits) * scale);
}

std::optional<ModularBasis> ModularBasis::of(const Matrix& matrix, const BasisSystem& system) {
  // A regular basis is singular modulo one prime in eight million, so two are asked.
  static const std::array converters{Converter(parallel::Prime::largest()),
                                     Converter(parallel::Prime::largest().previous())};
  const Peeling& peeling = system.peeling();
  for (const Converter& residue_of : converters) {
    const auto vanishes = [&](const Singleton& pivot) { return residue_of(pivot.entry) == 0; };
    if (std::ranges::any_of(peeling.column_singletons, vanishes) ||
        std::ranges::any_of(peeling.row_singletons, vanishes))
      continue;
    parallel::DenseMatrix core =
        dense_copy(submatrix(matrix, peeling.core_rows, peeling.core_columns));
    parallel::for_each_index(core.columns(), 10 * core.rows(), [&](Index j) {
      for (Index i = 0; i < core.rows(); ++i)
        core(i, j) = static_cast<double>(residue_of(core(i, j)));
    });
    if (auto lu = parallel::SparseModularLu::of(residue_of.prime, std::move(core),
                                                parallel::AmbientCheckpoint::poll))
      return ModularBasis(matrix, system, residue_of, std::move(*lu));
  }
  return std::nullopt;
}

bool ModularBasis::is_congruent(std::int64_t residue, double number) const {
  return residue_of_.prime.residue(residue - residue_of_(number)) == 0;
}

std::int64_t ModularBasis::quotient(std::int64_t residue, double entry) const {
  const parallel::Prime prime = residue_of_.prime;
  return prime.residue(prime.residue(residue) * prime.inverse(residue_of_(entry)));
}

std::int64_t ModularBasis::dot(Entries numbers, const Residues& residues) const {
  std::int64_t sum = 0;
  numbers.for_nonzeros([&](Index i, double number) {
    if (residues[i] != 0) sum += residue_of_(number) * residues[i];
    if (std::abs(sum) > kRoomySum) sum = residue_of_.prime.residue(sum);
  });
  return residue_of_.prime.residue(sum);
}

ModularBasis::Residues ModularBasis::prices(const std::vector<bool>& is_wanted,
                                            const Residues& duals) const {
  return ColumnPass(
             matrix_, [&](Index j) { return is_wanted[j]; }, kWorkOfAResidue)
      .map([&](Index /*j*/, Entries column) { return dot(column, duals); });
}

void ModularBasis::add_column(Entries column, std::int64_t value, std::int64_t* activities) const {
  column.for_nonzeros([&](Index i, double entry) {
    activities[i] += residue_of_(entry) * value;
    if (std::abs(activities[i]) > kRoomySum)
      activities[i] = residue_of_.prime.residue(activities[i]);
  });
}

ModularBasis::Residues ModularBasis::values(std::span<const double> independent) const {
  const Index n = matrix_.columns();
  const parallel::Prime prime = residue_of_.prime;
  const Peeling& peeling = system_.peeling();
  Residues found(n + matrix_.rows());
  const auto set_columns = [&](const Residues& values) {
    const auto add = [&](Index j, Entries column, std::int64_t* sums) {
      add_column(column, values[j], sums);
    };
    const auto join = [&](std::int64_t a, std::int64_t b) {
      return prime.residue(a) + prime.residue(b);
    };
    const Residues sums = ColumnPass(
                              matrix_, [&](Index j) { return values[j] != 0; }, kWorkOfAResidue)
                              .fold<std::int64_t>(matrix_.rows(), add, join);
    for (Index j = 0; j < n; ++j) found[j] += values[j];
    for (Index i = 0; i < matrix_.rows(); ++i) found[n + i] = join(found[n + i], sums[i]);
  };
  const auto lacking = [&](Index i) {
    return prime.residue(residue_of_(independent[n + i]) - found[n + i]);
  };
  const auto substitute = [&](const Singleton& pivot) {
    found[pivot.column] = quotient(lacking(pivot.row), pivot.entry);
    const Entries column = peeling.entries.storage().column(pivot.column);
    if (found[pivot.column] != 0) add_column(column, found[pivot.column], &found[n]);
    parallel::count_work(column.size);
  };
  Residues given(n);
  for (Index j = 0; j < n; ++j) {
    if (system_.basis().columns[j] != BasisStatus::basic) given[j] = residue_of_(independent[j]);
  }
  set_columns(given);
  std::ranges::for_each(peeling.row_singletons, substitute);
  std::vector<double> solved;
  for (const Index i : peeling.core_rows) solved.push_back(static_cast<double>(lacking(i)));
  core_.solve(parallel::Op::plain, solved);
  std::ranges::fill(given, 0);
  for (Index p = 0; const Index j : peeling.core_columns)
    given[j] = static_cast<std::int64_t>(solved[p++]);
  set_columns(given);
  std::ranges::for_each(std::views::reverse(peeling.column_singletons), substitute);
  for (std::int64_t& entry : found) entry = prime.residue(entry);
  return found;
}

ModularBasis::Residues ModularBasis::duals(std::span<const double> independent) const {
  const Peeling& peeling = system_.peeling();
  Residues y(matrix_.rows());
  const auto lacking = [&](Index j, std::int64_t price) {
    return residue_of_.prime.residue(residue_of_(independent[j]) - price);
  };
  const auto substitute = [&](const Singleton& pivot) {
    const std::int64_t price = dot(peeling.entries.storage().column(pivot.column), y);
    y[pivot.row] = quotient(lacking(pivot.column, price), pivot.entry);
  };

  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (system_.basis().rows[i] == BasisStatus::basic)
      y[i] = residue_of_(independent[matrix_.columns() + i]);
  }
  std::ranges::for_each(peeling.column_singletons, substitute);
  std::vector<double> solved;
  std::vector<bool> is_in_core(matrix_.columns());
  for (const Index j : peeling.core_columns) is_in_core[j] = true;
  const Residues known = prices(is_in_core, y);
  for (const Index j : peeling.core_columns)
    solved.push_back(static_cast<double>(lacking(j, known[j])));
  core_.solve(parallel::Op::transposed, solved);
  for (Index p = 0; const Index i : peeling.core_rows)
    y[i] = static_cast<std::int64_t>(solved[p++]);
  std::ranges::for_each(std::views::reverse(peeling.row_singletons), substitute);
  return y;
}

}  // namespace denselp
