// What only exact arithmetic can tell of a symmetric matrix that is singular or nearly so.
#pragma once

#include <optional>
#include <vector>

#include "core/matrix/exact_matrix.hpp"

namespace denselp {

// A d for which sign d'Qd is negative, rounded, or none. It eliminates in rationals, in an order
// that suits `pattern`, and polls the ambient checkpoint.
std::optional<std::vector<double>> direction_of_descent(const ExactMatrix& q, double sign,
                                                        const Matrix& pattern);

// The first columns that span the others modulo a prime.
std::vector<Index> independent_columns(const ExactMatrix& q);

}  // namespace denselp
