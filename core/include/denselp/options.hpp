// What a solve may be asked, and how it reports while it runs.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "denselp/classical.hpp"
#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

// `crossover` cannot be asked for; in a Result it names the pivots that follow the barrier, PDHG
// or the ellipsoid.
enum class Method {
  automatic,
  dual,
  primal,
  barrier,
  crossover,
  q_simplex,
  ellipsoid,
  tableau,
  revised,
  exterior,
  pdhg
};

std::string_view to_string(Method method);

// `rigorous` goes on until the answer is `nearby` or better. `residual` accepts small residuals.
enum class Proof { rigorous, residual };

struct Progress {
  std::string_view phase;
  std::int64_t iterations = 0;
  double seconds = 0;
  double objective = 0;         // an estimate; NaN in a phase that has none
  double infeasibility = 0;     // what the phase is driving to zero, in the solver's scaling
  std::optional<double> bound;  // on the optimum, where the method has one
  // From a classical method on two columns: its point, and the matrix P of an ellipsoid
  // (x - point)' inverse(P) (x - point) <= 1. They are valid during the call.
  std::span<const double> point;
  std::span<const double> shape;
};

struct TraceStep {
  std::string caption;
  std::vector<std::vector<std::string>> table;  // by rows, the first of them its header
};

// Called on the thread that called `solve`. An exception from it ends the solve and is passed on.
class Observer {
 public:
  virtual ~Observer() = default;
  // About ten times a second, or as `Options::detailed_progress` asks.
  virtual void progress(const Progress& /*progress*/) {}
  // A decision or a difficulty worth a line in a log.
  virtual void note(std::string_view /*text*/) {}
  // Each step in full, where `Options::trace` is set and the method has such steps.
  virtual void trace(const TraceStep& /*step*/) {}
  // Asked at every iteration; true ends the solve as `interrupted`.
  virtual bool interrupted() { return false; }
};

class SnapshotKeeper;

struct Options {
  Method method = Method::automatic;
  int threads = 0;  // zero, or more than the process may use, means all that it may use
  double time_limit = kInfinity;  // seconds
  std::int64_t iteration_limit = std::numeric_limits<std::int64_t>::max();
  // A warm start. It may be singular, or have too many or too few basic entries. The barrier
  // and PDHG ignore it, and `automatic` takes a simplex for it.
  std::optional<Basis> basis;
  Observer* observer = nullptr;
  // Whether the barrier goes on to a basis. Without, its answer may lie inside the optimal face.
  bool crossover = true;
  bool presolve = true;
  bool trace = false;
  // Progress at each of the first iterations, and then whenever their count has grown by a 64th.
  bool detailed_progress = false;
  PivotingOptions pivoting;
  EllipsoidOptions ellipsoid;
  SnapshotKeeper* keeper = nullptr;  // for denselp's own use; the type is not public
  Proof proof = Proof::rigorous;
  double tolerance = 1e-7;  // of the residuals, where a proof rests on them
};

}  // namespace denselp
