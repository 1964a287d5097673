// Further families, written as their fields and modelling layers write them.
#pragma once

#include "core/generate/families.hpp"

namespace denselp::applications {

Model least_deviations(Size size, std::uint64_t seed);
Model chebyshev_fit(Size size, std::uint64_t seed);
Model support_vectors(Size size, std::uint64_t seed);
Model dantzig_selector(Size size, std::uint64_t seed);
Model sparse_recovery(Size size, std::uint64_t seed);
Model mean_absolute_deviation(Size size, std::uint64_t seed);
Model tail_risk_budget(Size size, std::uint64_t seed);
Model named_residuals(Size size, std::uint64_t seed);
Model least_peak(Size size, std::uint64_t seed);
Model envelopment(Size size, std::uint64_t seed);
Model markov_decisions(Size size, std::uint64_t seed);

}  // namespace denselp::applications
