// The simplex's own factor, offered to the enclosure as a hint that it does not trust.
#pragma once

#include "core/verify/inverse_bound.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {

Factoriser simplex_factoriser(parallel::Checkpoint checkpoint);

}  // namespace denselp
