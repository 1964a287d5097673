#include "core/simplex/sifting.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/curve_algebra.hpp"
#include "core/model/rearranging.hpp"
#include "core/simplex/basis_state.hpp"
#include "core/simplex/crossover.hpp"
#include "core/simplex/sampled_curve.hpp"
#include "core/simplex/subprogram.hpp"
#include "parallel/hash.hpp"

namespace denselp {
namespace {

class Sifting {
 public:
  Sifting(const Program& program, const SimplexSettings& settings, Monitor& monitor)
      : program_(program),
        settings_(settings),
        monitor_(monitor),
        n_(program.columns()),
        quota_(sifting_quota(program.rows())),
        in_set_(n_) {}

  Answer run(Point start) {
    try {
      settings_.crossover ? begin_at_interior_point(std::move(start))
                          : begin_at_basis(std::move(start));
    } catch (const Stopped& stopped) {
      return {stopped.status, std::move(vertex_)};
    }
    SimplexSettings inner = settings_;
    for (double least = kInfinity;; ++round_) {
      Answer answer = solve_set(inner);
      if (answer.status == Status::numerical_failure &&
          static_cast<double>(monitor_.iterations()) + 1 > settings_.iteration_budget)
        return {Status::numerical_failure, std::move(vertex_)};
      inner.crossover = false;
      inner.lead.reset();
      if (answer.status == Status::optimal) {
        const double objective = program_.objective(vertex_.at[kPrimal]);
        const bool fell = objective < least - 1e-12 * std::abs(objective);
        least = std::min(least, objective);
        if (!has_violator()) return {Status::optimal, std::move(vertex_)};
        choose_set(fell);
      } else if (answer.status == Status::infeasible) {
        if (answer.ray_space == kDual && take_in_columns_along(answer.ray)) continue;
        const bool is_final = answer.ray_space != settings_.user_values;
        if (!is_final || !settings_.convinces(answer.ray_space, answer.ray)) break;
        return {Status::infeasible, std::move(vertex_), std::move(answer.ray), answer.ray_space};
      } else if (answer.status == Status::numerical_failure) {
        break;
      } else {
        return {answer.status, std::move(vertex_)};
      }
    }
    inner = settings_;
    inner.crossover = false;
    return solve_by_simplex(program_, std::move(vertex_), inner, monitor_);
  }

 private:
  void begin_at_basis(Point start) {
    BasisState state(program_, std::move(start), monitor_.checkpoint());
    state.adopt(program_.curves);
    try {
      state.recompute();
    } catch (const Stopped&) {
      vertex_ = std::move(state.vertex());
      vertex_.force_basic_count(program_.rows());
      throw;
    }
    vertex_ = std::move(state.vertex());
    const auto columns = std::span(vertex_.pinned).first(n_);
    const bool is_cold = std::ranges::count(columns, kDual) == 0;
    is_cold&& samples_a_curve(program_.matrix.unscaled) ? choose_coarse_grid() : choose_set(true);
  }

  // The stride is odd, so that it meets both sides of an absolute value where they take turns.
  void choose_coarse_grid() {
    const Index stride = n_ / coarse_grid_size(program_.rows()) | 1;
    for (Index j = 0; j < n_; ++j) in_set_[j] = j % stride == 0 || vertex_.curves[j].is_line();
  }

  void begin_at_interior_point(Point start) {
    vertex_ = {std::move(start), program_.curves, std::vector<int>(program_.variables())};
    Candidates others;
    const Index stride = n_ / quota_ + 1;
    for (Index j = 0; j < n_; ++j) {
      const double odds =
          basic_odds(program_.curves[j], vertex_.at[kPrimal][j], vertex_.at[kDual][j]);
      // Likely columns cluster where they sample a curve, and alone they are ill-conditioned.
      in_set_[j] = vertex_.pinned[j] == kDual || odds > 1 || j % stride == 0;
      if (!in_set_[j]) others.emplace_back(-odds, j);
    }
    mark_most_wanted(others, quota_, in_set_);
    for (Index j = 0; j < n_; ++j) {
      if (!in_set_[j]) vertex_.seat(j);
    }
  }

  bool has_violator() const {
    for (Index j = 0; j < n_; ++j) {
      if (!in_set_[j] && vertex_.violation(j) > settings_.feasibility) return true;
    }
    return false;
  }

  // Neighbouring columns are often nearly parallel and violate alike, so chance spreads the choice.
  void choose_set(bool afresh) {
    Candidates violators;
    Candidates others;
    for (Index j = 0; j < n_; ++j) {
      in_set_[j] = vertex_.pinned[j] == kDual || (in_set_[j] && !afresh);
      if (in_set_[j] || vertex_.is_inert(j)) continue;
      const auto [lower, upper] = vertex_.room(j);
      const double price = vertex_.at[kDual][j];
      const double margin = std::min(price - lower, upper - price);
      const double luck = std::pow(parallel::unit_noise(round_ * n_ + j), 2);
      if (margin < -settings_.feasibility) {
        violators.emplace_back(margin * luck, j);
      } else {
        others.emplace_back(margin - 1e-9 * luck, j);
      }
    }
    const Index taken =
        std::min(std::ssize(violators), std::max(3 * quota_ / 5, quota_ - std::ssize(others)));
    mark_most_wanted(violators, taken, in_set_);
    mark_most_wanted(others, quota_ - taken, in_set_);
  }

  // Those that would block the prices first as they move that way. False if none ever would.
  bool take_in_columns_along(const std::vector<double>& direction) {
    Candidates blocking;
    for (Index j = 0; j < n_; ++j) {
      if (in_set_[j] || std::abs(direction[j]) <= 1e-14) continue;
      const auto [lower, upper] = vertex_.room(j);
      const double step =
          ((direction[j] > 0 ? upper : lower) - vertex_.at[kDual][j]) / direction[j];
      if (step < kInfinity) blocking.emplace_back(step, j);
    }
    mark_most_wanted(blocking, std::max<Index>(quota_, std::ranges::count(in_set_, true)), in_set_);
    return !blocking.empty();
  }

  // Solves over the set and prices the rest. A ray comes back in the whole program's variables.
  Answer solve_set(const SimplexSettings& settings) {
    std::vector<Index> columns;
    std::vector<Index> outside;
    for (Index j = 0; j < n_; ++j) (in_set_[j] ? columns : outside).push_back(j);
    const Subprogram part = restricted(columns);
    Answer answer = part.solve(vertex_.at, vertex_, settings, monitor_);

    std::vector<double> ray(answer.ray.empty() ? 0 : program_.variables());
    part.copy_back(answer.point, vertex_);
    for (std::size_t place = 0; place < part.members.size(); ++place) {
      vertex_.seat(part.members[place]);
      if (!ray.empty()) ray[part.members[place]] = answer.ray[place];
    }
    program_.derive_prices(outside, vertex_.at[kDual]);
    if (!ray.empty() && answer.ray_space == kDual) program_.derive_prices(outside, ray);
    answer.ray = std::move(ray);
    return answer;
  }

  Subprogram restricted(const std::vector<Index>& columns) const {
    Program part{
        ScaledMatrix(with_columns(program_.matrix.unscaled, columns)), {}, program_.offset};
    part.matrix.row_scale = program_.matrix.row_scale;
    std::vector<double> outside(vertex_.at[kPrimal].begin(), vertex_.at[kPrimal].begin() + n_);
    for (std::size_t place = 0; place < columns.size(); ++place) {
      part.matrix.column_scale[place] = program_.matrix.column_scale[columns[place]];
      part.curves.append(program_.curves[columns[place]]);
      outside[columns[place]] = 0;
    }
    for (Index j = 0; j < n_; ++j)
      part.offset += outside[j] != 0 ? program_.curves[j].cost(outside[j]) : 0;
    std::vector<Index> members = columns;
    const std::vector<double> zeros(columns.size() + program_.rows());
    Coordinates offsets{zeros, zeros};
    const auto held = std::span(offsets[kPrimal]).last(program_.rows());
    program_.matrix.add_product(outside, held, Precision::doubled);
    CurveBuffer shifted;
    for (Index i = 0; i < program_.rows(); ++i) {
      shifted.assign_shifted(program_.curves[n_ + i], kPrimal, -held[i]);
      part.curves.append(shifted.view());
      part.offset += program_.curves[n_ + i].cost(held[i]);
      members.push_back(n_ + i);
    }
    return {std::move(part), std::move(members), std::move(offsets)};
  }

  const Program& program_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  Index n_;
  Index quota_;  // of nonbasic columns in a set
  Index round_ = 0;
  Vertex vertex_;
  std::vector<bool> in_set_;
};

}  // namespace

Answer solve_by_sifting(const Program& program, Point start, const SimplexSettings& settings,
                        Monitor& monitor) {
  return Sifting(program, settings, monitor).run(std::move(start));
}

}  // namespace denselp
