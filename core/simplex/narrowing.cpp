#include "core/simplex/narrowing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/model/curve_algebra.hpp"
#include "core/simplex/basis_state.hpp"
#include "core/simplex/crossover.hpp"
#include "core/simplex/subprogram.hpp"

namespace denselp {
namespace {

constexpr int kMostNarrowRounds = 8;
constexpr double kShareWithoutGuess = 0.3;

class Narrowing {
 public:
  Narrowing(const Program& program, Point start, const SimplexSettings& settings, Monitor& monitor)
      : program_(program),
        settings_(settings),
        monitor_(monitor),
        state_(program, std::move(start), monitor.checkpoint()),
        vertex_(state_.vertex()),
        in_doubt_(program.variables()) {}

  // None where too much is in doubt.
  std::optional<Status> run() {
    try {
      if (settings_.memory != nullptr) {
        settings_.memory->tableau.reset();  // which would not follow the basis here
        state_.recall(*settings_.memory);
      }
      const bool solved = solve();
      if (settings_.memory != nullptr) state_.remember(*settings_.memory);
      return solved ? std::optional(Status::optimal) : std::nullopt;
    } catch (const Stopped& stopped) {
      guess_ = {};
      monitor_.grant_grace();
      state_.settle();
      return stopped.status;
    }
  }

  bool has_guess() const { return !guess_[kPrimal].empty(); }
  Point last_point() { return {has_guess() ? guess_ : vertex_.at, vertex_.pinned}; }

 private:
  bool solve() {
    if (settings_.crossover) guess_ = vertex_.at;
    state_.adopt(program_.curves);
    if (has_guess()) {
      if (!doubt_more(1)) return false;
      state_.repair(kLeastGuessedPivot);
    }
    for (int round = 0; round < kMostNarrowRounds; ++round) {
      state_.adopt(program_.curves);
      state_.recompute();
      if (std::max(state_.worst_violation(kPrimal), state_.worst_violation(kDual)) <=
          settings_.feasibility) {
        guess_ = {};
        return true;
      }
      // A guess has had its quota, and only the variables that the repair moved are new.
      if (!doubt_more(has_guess() ? 0 : kShareWithoutGuess)) return false;
      for (double share = 1;; share *= 2) {
        const Status status = solve_doubtful();
        if (status == Status::optimal) break;
        if (status == Status::numerical_failure || !doubt_more(share)) return false;
      }
      guess_ = {};
    }
    return false;
  }

  // How far each floating coordinate is inside its room. A guess's own are the better measure,
  // since a basis that is slightly wrong can be far from feasible.
  double margin(Index k) const {
    const double coordinate = (has_guess() ? guess_ : vertex_.at)[other(vertex_.pinned[k])][k];
    const auto [lower, upper] = vertex_.room(k);
    return std::min(coordinate - lower, upper - coordinate);
  }

  // Takes in those at or past their margins, and that share of a quota of the nearest in each
  // space. False where that makes too many.
  bool doubt_more(double share) {
    std::array<Candidates, 2> others;
    std::array<Index, 2> doubtful{};
    Index wrong = 0;
    for (Index k = 0; k < vertex_.size(); ++k) {
      if (vertex_.is_inert(k)) continue;
      const bool is_wrong = margin(k) <= (has_guess() ? 0 : -settings_.feasibility);
      wrong += is_wrong ? 1 : 0;
      in_doubt_[k] = in_doubt_[k] || is_wrong;
      if (in_doubt_[k]) {
        ++doubtful[vertex_.pinned[k]];
      } else {
        others[vertex_.pinned[k]].emplace_back(margin(k), k);
      }
    }
    const Index whole_tableau = (doubtful[kPrimal] + std::ssize(others[kPrimal])) *
                                (doubtful[kDual] + std::ssize(others[kDual]));
    const auto quota =
        static_cast<Index>(share * (4 * std::sqrt(static_cast<double>(program_.variables())) +
                                    1.5 * static_cast<double>(wrong)));
    for (const Space space : {kPrimal, kDual})
      doubtful[space] += mark_most_wanted(others[space], quota, in_doubt_);
    return 3 * doubtful[kPrimal] * doubtful[kDual] < whole_tableau;
  }

  // Its matrix gives a part of each floating coordinate, and the other variables add the rest.
  Subprogram condense() {
    std::array<std::vector<Index>, 2> pinned_in;
    Coordinates pinned_at;
    for (Index k = 0; k < vertex_.size(); ++k) {
      if (!in_doubt_[k]) continue;
      pinned_in[vertex_.pinned[k]].push_back(k);
      pinned_at[vertex_.pinned[k]].push_back(sign_of(vertex_.pinned[k]) *
                                             vertex_.pinned_coordinate(k));
    }
    const auto& [nonbasic, basic] = pinned_in;
    const Matrix block = MatrixStorage::adopt(state_.block_of_tableau(basic, nonbasic));
    const Coordinates given{times_with_magnitude(block, pinned_at[kPrimal]).value,
                            transposed_times_with_magnitude(block, pinned_at[kDual]).value};

    Subprogram part{{ScaledMatrix(block), {}, program_.objective(vertex_.at[kPrimal])}};
    CurveBuffer shifted;
    for (const Space pinned : {kPrimal, kDual}) {
      const Space floating = other(pinned);
      for (std::size_t place = 0; const Index k : pinned_in[pinned]) {
        const double offset = vertex_.at[floating][k] - given[floating][place++];
        part.members.push_back(k);
        part.offsets[pinned].push_back(0);
        part.offsets[floating].push_back(offset);
        shifted.assign_shifted(program_.curves[k], floating, -offset);
        part.program.curves.append(shifted.view());
        part.program.offset -=
            shifted.view().cost(vertex_.at[kPrimal][k] - part.offsets[kPrimal].back());
      }
    }
    return part;
  }

  // Moves the basis to the small program's optimum, if it has one.
  Status solve_doubtful() {
    const Subprogram part = condense();
    SimplexSettings inner = settings_;
    inner.crossover = has_guess();
    const Answer answer = part.solve(has_guess() ? guess_ : vertex_.at, vertex_, inner, monitor_);
    if (answer.status == Status::optimal || was_stopped(answer.status))
      part.copy_back(answer.point, vertex_);
    if (was_stopped(answer.status)) throw Stopped{answer.status};
    return answer.status;
  }

  const Program& program_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  BasisState state_;
  Vertex& vertex_;
  Coordinates guess_;  // until the first optimum
  std::vector<bool> in_doubt_;
};

}  // namespace

Answer solve_by_narrowing(const Program& program, Point start, const SimplexSettings& settings,
                          Monitor& monitor, decltype(&solve_by_simplex) whole) {
  SimplexSettings rest = settings;
  {
    Narrowing narrowing(program, std::move(start), settings, monitor);
    if (const auto status = narrowing.run()) return {*status, narrowing.last_point()};
    rest.crossover = narrowing.has_guess();
    start = narrowing.last_point();
  }
  return whole(program, std::move(start), rest, monitor);
}

}  // namespace denselp
