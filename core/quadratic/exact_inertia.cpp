#include "core/quadratic/exact_inertia.hpp"

#include <map>

#include "core/quadratic/hessian_factor.hpp"
#include "parallel/modular/modular.hpp"

namespace denselp {

std::optional<std::vector<double>> direction_of_descent(const ExactMatrix& q, double sign,
                                                        const Matrix& pattern) {
  constexpr Index kWorkOfAFraction = 200;
  const Index n = q.columns();
  const EliminationOrder order = EliminationOrder::with_dense_core(pairs_of(pattern), n);
  std::vector<Rational> pivots(n);
  std::vector<std::map<Index, Rational>> below(n);
  for (Index p = 0; p < n; ++p) {
    q.storage().column(order.node_at[p]).for_nonzeros([&](Index i, const Rational& entry) {
      const Index place = order.place_of[i];
      if (place >= p) (place == p ? pivots[p] : below[p][place]) = entry * sign;
    });
  }
  Index p = 0;
  for (; p < n; ++p) {
    std::erase_if(below[p], [](const auto& entry) { return entry.second == 0; });
    if (pivots[p] < 0 || (pivots[p] == 0 && !below[p].empty())) break;
    for (auto left = below[p].begin(); left != below[p].end(); ++left) {
      const Rational factor = left->second / pivots[p];
      pivots[left->first] -= factor * left->second;
      for (auto right = std::next(left); right != below[p].end(); ++right)
        below[left->first][right->first] -= factor * right->second;
      parallel::count_work(kWorkOfAFraction * std::ssize(below[p]));
    }
  }
  if (p == n) return std::nullopt;
  std::vector<Rational> by_place(n);
  by_place[p] = 1;
  if (pivots[p] == 0) {
    const auto& [partner, entry] = *below[p].begin();
    by_place[partner] = pivots[partner] > 0 ? -entry / pivots[partner] : -entry;
  }
  while (--p >= 0) {
    for (const auto& [place, entry] : below[p]) by_place[p] -= entry * by_place[place] / pivots[p];
  }
  std::vector<double> direction;
  for (const Index place : order.place_of) direction.push_back(to_double(by_place[place]));
  return direction;
}

std::vector<Index> independent_columns(const ExactMatrix& q) {
  const parallel::Prime prime = parallel::Prime::largest();
  const auto residue = [&](const Integer& whole) {
    return static_cast<std::int64_t>(mpz_fdiv_ui(whole.get_mpz_t(), prime.value()));
  };
  parallel::DenseMatrix residues(q.rows(), q.columns());
  for (Index j = 0; j < q.columns(); ++j) {
    q.storage().column(j).for_nonzeros([&](Index i, const Rational& entry) {
      const std::int64_t divisor = residue(entry.denominator());
      residues(i, j) = static_cast<double>(
          prime.residue(residue(entry.numerator()) * (divisor == 1 ? 1 : prime.inverse(divisor))));
    });
    parallel::count_work(q.rows());
  }
  return parallel::eliminate(prime, residues.view(), parallel::AmbientCheckpoint::poll).columns;
}

}  // namespace denselp
