// The whole public API.
#pragma once

#include "denselp/blocks.hpp"
#include "denselp/cases.hpp"
#include "denselp/classical.hpp"
#include "denselp/generation.hpp"
#include "denselp/matrix.hpp"
#include "denselp/minimize.hpp"
#include "denselp/model.hpp"
#include "denselp/options.hpp"
#include "denselp/oracle.hpp"
#include "denselp/path.hpp"
#include "denselp/read.hpp"
#include "denselp/solution.hpp"
#include "denselp/solve.hpp"
#include "denselp/solver.hpp"
#include "denselp/verify.hpp"
