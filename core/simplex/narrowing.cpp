#include "core/simplex/narrowing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/model/curve_algebra.hpp"
#include "core/simplex/basis_state.hpp"
#include "core/simplex/crossover.hpp"

namespace denselp {
namespace {

constexpr int kMostNarrowRounds = 8;
constexpr double kLaterShare = 0.3;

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
      if (settings_.memory != nullptr) state_.recall(*settings_.memory);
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
      const double first_share = has_guess() ? 0 : 1;
      if (!doubt_more(round == 0 ? first_share : kLaterShare)) return false;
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
    std::array<std::vector<std::pair<double, Index>>, 2> others;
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
    const auto quota =
        static_cast<Index>(share * (4 * std::sqrt(static_cast<double>(program_.variables())) +
                                    1.5 * static_cast<double>(wrong)));
    for (const Space space : {kPrimal, kDual}) {
      auto& candidates = others[space];
      const auto last = candidates.begin() + std::min(quota, std::ssize(candidates));
      std::nth_element(candidates.begin(), last, candidates.end());
      for (auto candidate = candidates.begin(); candidate != last; ++candidate)
        in_doubt_[candidate->second] = true;
      doubtful[space] += last - candidates.begin();
    }
    return 3 * doubtful[kPrimal] * doubtful[kDual] < program_.rows() * program_.columns();
  }

  // The members are its columns and then its rows. In the small program a row's value and a
  // column's price are what the matrix gives, and `offsets` are what the whole adds to them.
  struct Part {
    Program program;
    std::vector<Index> members;
    std::vector<double> offsets;
  };

  Part condense() {
    std::array<std::vector<Index>, 2> pinned_in;
    for (Index k = 0; k < vertex_.size(); ++k) {
      if (in_doubt_[k]) pinned_in[vertex_.pinned[k]].push_back(k);
    }
    const auto& [nonbasic, basic] = pinned_in;
    Part part{{ScaledMatrix(MatrixStorage::adopt(state_.block_of_tableau(basic, nonbasic)))},
              nonbasic};
    part.members.insert(part.members.end(), basic.begin(), basic.end());

    std::vector<double> values;
    std::vector<double> duals;
    for (const Index k : nonbasic) values.push_back(vertex_.at[kPrimal][k]);
    for (const Index k : basic) duals.push_back(-vertex_.at[kDual][k]);
    const Matrix& block = part.program.matrix.unscaled;
    std::vector<double> given = transposed_times_with_magnitude(block, duals).value;
    const std::vector<double> activities = times_with_magnitude(block, values).value;
    given.insert(given.end(), activities.begin(), activities.end());
    values.insert(values.end(), activities.begin(), activities.end());

    CurveBuffer shifted;
    for (std::size_t place = 0; place < given.size(); ++place) {
      const Index k = part.members[place];
      part.offsets.push_back(vertex_.floating_coordinate(k) - given[place]);
      shifted.assign_shifted(program_.curves[k], other(vertex_.pinned[k]), -part.offsets.back());
      part.program.curves.append(shifted.view());
    }
    part.program.offset = program_.objective(vertex_.at[kPrimal]) - part.program.objective(values);
    return part;
  }

  // Moves the basis to the small program's optimum, if it has one.
  Status solve_doubtful() {
    const Part part = condense();
    const auto offset = [&](std::size_t place, Space space) {
      const bool is_row = static_cast<Index>(place) >= part.program.columns();
      return is_row == (space == kPrimal) ? part.offsets[place] : 0;
    };
    Point start;
    for (std::size_t place = 0; const Index k : part.members) {
      for (const Space space : {kPrimal, kDual})
        start.at[space].push_back((has_guess() ? guess_ : vertex_.at)[space][k] -
                                  offset(place, space));
      start.pinned.push_back(vertex_.pinned[k]);
      ++place;
    }
    const auto copy_back = [&](const Point& from, Point& whole) {
      for (std::size_t place = 0; const Index k : part.members) {
        for (const Space space : {kPrimal, kDual})
          whole.at[space][k] = from.at[space][place] + offset(place, space);
        whole.pinned[k] = from.pinned[place++];
      }
    };
    SimplexSettings inner = settings_.for_a_part();
    inner.crossover = has_guess();
    inner.keep = [&](const Point& point) {
      Point whole = static_cast<const Point&>(vertex_);
      copy_back(point, whole);
      settings_.keep(whole);
    };
    const Answer answer = solve_by_simplex(part.program, std::move(start), inner, monitor_);
    if (answer.status == Status::optimal || was_stopped(answer.status))
      copy_back(answer.point, vertex_);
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
