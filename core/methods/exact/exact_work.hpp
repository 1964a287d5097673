// Estimates each step of exact arithmetic before it is taken, in the unit of core/control/work.hpp.
// The steps are charged to the monitor's budget, so no error of an estimate adds up.
#pragma once

#include <optional>

#include "core/model/exact_model.hpp"

namespace denselp {

// Of making the model's fractions, and of one elimination of the basis's kernel. Without a
// basis, that is taken to be as large as it can be.
double least_exact_work(const Model& model, const std::optional<Basis>& basis);

// Of finding a basis's values and multipliers.
double exact_basis_work(const ExactModel& model, const Basis& basis,
                        std::optional<Index> factor_entries = std::nullopt);

// Of that many products of numbers with that many bits.
double long_products_work(double count, double bits);

}  // namespace denselp
