// The choices and the records of the classical methods, which docs/classical.md describes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace denselp {

enum class Pricing {
  dantzig,
  bland,
  greatest_improvement,
  steepest_edge,
  devex,
  partial,
  stack,
  queue
};
enum class Start { artificial, single_artificial, big_m };
enum class InverseUpdate { outer_product, eta, fresh };

// For `tableau`, `revised` and `exterior`.
struct PivotingOptions {
  Pricing pricing = Pricing::dantzig;                   // `exterior` has a rule of its own
  Start start = Start::artificial;                      // `Options::basis` overrides it
  InverseUpdate update = InverseUpdate::outer_product;  // not for `tableau`
  int reinversion = 100;                                // pivots between two; zero for never
};

struct PivotingRecord {
  struct Cycle {
    std::int64_t closed_at;  // the pivot that returned to an earlier basis
    std::int64_t length;
  };
  std::int64_t phase_one_pivots = 0;
  std::int64_t redundant_rows = 0;
  std::optional<Cycle> cycle;  // Bland's rule went on from there
  double inverse_seconds = 0;  // spent on updating and renewing the inverse or the tableau
};

enum class CutKind { central, deep, parallel };
enum class CutRow { first, deepest };
enum class EllipsoidScheme { sliding, khachiyan };

struct EllipsoidOptions {
  EllipsoidScheme scheme = EllipsoidScheme::sliding;
  CutKind cut = CutKind::parallel;
  CutRow row = CutRow::deepest;
  bool blow_up = false;
  double radius = 0;   // of the first ball about the origin; zero takes it from the data
  double gap = 1e-7;   // the sliding objective's relative tolerance
  int precision = 53;  // bits to begin with; any more than a double's run in MPFR
};

struct EllipsoidRecord {
  std::int64_t cuts = 0;
  std::int64_t pivots = 0;  // spent afterwards, on rounding to a vertex
  int precision = 0;        // the most bits that were used
  // For a ray, of the search on an auxiliary model. None after a stop.
  std::optional<double> gap;
  // The sliding objective's bound on the optimum, given once the vertex has confirmed it.
  std::optional<double> bound;
  std::vector<double> centre;  // the best feasible one
};

}  // namespace denselp
