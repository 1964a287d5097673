// The search for a model within 1e-14 of the one that was read, in which a witness holds. Each
// function tries the plain enclosure, then other units, then spreading.hpp, and stops at the first
// that earns a grade.
#pragma once

#include "core/proof/doubts.hpp"
#include "core/verify/ray_enclosure.hpp"

namespace denselp {

// Those in which the rows and the columns have like sizes.
Units even_units(const Model& model);

// How hard to search. The last step is worth its solves only where no violation is open.
enum class Search { plain, thorough };

Enclosure nearest_optimum(const Model& model, const EnclosedBasis& basis, Search search);

// Of an unbounded model with that ray.
Enclosure nearest_point(const Model& model, const EnclosedBasis& basis, const EnclosedRay& ray,
                        Search search);

std::optional<EnclosedRay> nearest_ray(const Model& model, const BasisSystem& system,
                                       Witness witness, const Balls& entries, const Doubts& doubts);

}  // namespace denselp
