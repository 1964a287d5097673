// Quantile regressions on one table, as cases. With weights w and the quantile q, a fit's terms are
// the duals of
//
//     maximise y'd   subject to   w (q - 1) <= d <= w q,   |X'd| <= penalty sum(w)
//
// (Koenker and Bassett, "Regression quantiles", 1978). A case's bounds are made when it is solved,
// and only its duals are kept, so a bootstrap takes the memory of one fit for each thread.
#pragma once

#include <functional>
#include <span>

#include "denselp/solve.hpp"

namespace denselp {

struct QuantileProblem {
  Matrix transposed_design;  // a row for each term, and a column for each sample
  std::vector<double> responses;
  std::vector<double> weights;
  std::vector<double> penalties;  // by term
};

struct QuantileFit {
  Status status = Status::interrupted;
  Grade grade = Grade::none;
  std::int64_t iterations = 0;
  std::vector<double> terms;  // or empty
};

// The limits of the options hold for each fit apart. Both throw as `solve` does.
std::vector<QuantileFit> fit_quantiles(const QuantileProblem& problem,
                                       std::span<const double> quantiles, const Options& options);

// Multiplies the weights by that draw's factors. Several threads call it at once.
using Reweigh = std::function<void(Index draw, std::span<double> weights)>;
std::vector<QuantileFit> fit_draws(const QuantileProblem& problem, double quantile, Index draws,
                                   const Reweigh& reweigh, const Options& options);

}  // namespace denselp
