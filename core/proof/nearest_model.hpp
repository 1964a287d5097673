// The search for a model within 1e-14 of the one that was read, in which a witness holds. Each
// function tries the plain enclosure, then other units, then spreading.hpp, and stops at the first
// that earns a grade.
#pragma once

#include "core/proof/doubts.hpp"
#include "core/verify/ray_enclosure.hpp"

namespace denselp {

// Those in which the rows and the columns have like sizes.
Units even_units(const Model& model);

// By variable: how far its bounds may part for the rounding of computed numbers at that basis's
// point, within this change. Only a power of two or zero, which keeps exact fractions short.
inline constexpr double kChangeForRoom = kLargestChange / 2;
std::vector<double> room_for_rounding(const Model& model, const EnclosedBasis& basis);

// How hard to search. The last step is worth its solves only where no violation is open.
enum class Search { plain, thorough };

Enclosure nearest_optimum(const Model& model, const EnclosedBasis& basis, Search search);

// Of an unbounded model with that ray.
Enclosure nearest_point(const Model& model, const EnclosedBasis& basis, const EnclosedRay& ray,
                        Search search);

std::optional<EnclosedRay> nearest_ray(const Model& model, const BasisSystem& system,
                                       Witness witness, const Balls& entries, const Doubts& doubts);

}  // namespace denselp
