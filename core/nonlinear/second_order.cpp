#include "core/nonlinear/second_order.hpp"

#include <cfenv>

#include "core/generate/random_source.hpp"
#include "core/nonlinear/convex_models.hpp"
#include "parallel/blas.hpp"
#include "parallel/cholesky.hpp"
#include "parallel/symmetric.hpp"

namespace denselp::nonlinear {
namespace {

using parallel::Op;

constexpr double kFlat = 1e-4;  // of the largest curvature
constexpr Index kMostEigenvectors = 200;
constexpr int kMixtures = 32;
constexpr int kRadii = 10;

Table product(Op op, const Table& a, const Table& b) {
  Table c(op == Op::plain ? a.rows : a.columns, b.columns);
  parallel::gemm(1, op, a.view(), Op::plain, b.view(), 0, c.view());
  return c;
}

class Prober {
 public:
  Prober(Smooth& objective, Constraints& constraints, Span x, Span multipliers, double radius)
      : objective_(objective),
        constraints_(constraints),
        x_(x),
        radius_(radius),
        values_(constraints.values(x)),
        multipliers_(multipliers.begin(), multipliers.end()),
        offset_(x.size()),
        hessian_(objective.hessian(x)),
        has_exact_slopes_(objective.has_exact_gradient()) {
    for (const double entry : x) units_.push_back(1 + std::abs(entry));
    find_binding();
    constraints_.add_curvature(x, multipliers_, hessian_);
    if (!all_finite(hessian_.entries)) hessian_ = Table(size(), size());
    level_ = lagrangian(x);
    value_noise_ = kValueNoise * std::abs(level_);
    slope_noise_.resize(size());
    const Vector gradient = objective_.gradient(x);
    for (Index j = 0; j < size(); ++j) {
      if (tangents_) slope_noise_[j] = 1e4 * kValueNoise * std::abs(gradient[j]);
      for (Index i = 0; i < size(); ++i) {
        const double curvature = std::abs(hessian_(i, j));
        slope_noise_[j] += curvature * (kValueNoise * std::abs(x[i]) + 2 * offset_[i]);
        value_noise_ +=
            curvature * (kValueNoise * std::abs(x[i] * x[j]) + 2 * offset_[i] * radius * units_[j]);
        hessian_(i, j) *= units_[i] * units_[j];
      }
    }
  }

  std::optional<Vector> find() {
    Table reduced =
        tangents_ ? product(Op::transposed, *tangents_, product(Op::plain, hessian_, *tangents_))
                  : hessian_;
    if (reduced.rows == 0) return std::nullopt;
    Vector downhill = in_units(scaled(-1, slopes(x_)));
    if (tangents_) downhill = tangents_->transposed_times(downhill);
    if (auto end = probe(downhill, false)) return end;
    if (reduced.rows > kMostEigenvectors) {
      // Eigenvectors cost ten times as much, and a Hessian well clear of singular needs none.
      Table lessened = reduced;
      lessened.add_to_diagonal(-kFlat * norm(reduced.entries));
      if (cholesky_factor(std::move(lessened))) {
        parallel::solve_cholesky(cholesky_factor(reduced)->view(), downhill.data());
        return probe(downhill, false);
      }
    }
    const Vector curvatures = parallel::decompose_spectrally(reduced.view());
    const double flat = kFlat * std::max(norm(curvatures), norm(hessian_.entries));
    for (Index k = 0; k < std::min(reduced.rows, kMostEigenvectors); ++k) {
      for (const double side : {1, -1}) {
        if (auto end = probe(scaled(side, reduced.column(k)), curvatures[k] < -flat)) return end;
      }
    }
    RandomSource random(1);
    for (int mixture = 0; mixture < kMixtures && reduced.rows > 1 && curvatures[1] <= flat;
         ++mixture) {
      Vector weights(reduced.rows);
      for (Index k = 0; k < reduced.rows && curvatures[k] <= flat; ++k)
        weights[k] = random.uniform(-1, 1);
      if (auto end = probe(reduced.times(weights), false)) return end;
    }
    return std::nullopt;
  }

 private:
  enum class Trend { falls, level, rises };

  Index size() const { return std::ssize(x_); }

  Vector in_units(Vector v) const {
    for (Index j = 0; j < size(); ++j) v[j] *= units_[j];
    return v;
  }

  // An inequality binds if it is near and carries a share of the gradient. The others' multipliers
  // become zero.
  void find_binding() {
    const double pull = norm(in_units(objective_.gradient(x_)));
    std::optional<Table> across;
    for (Index i = 0; i < constraints_.size(); ++i) {
      const Vector normal = in_units(constraints_[i].gradient(x_));
      const double length = std::sqrt(dot(normal, normal));
      const bool binds = constraints_.equalities()[i] || (-values_[i] <= radius_ * length &&
                                                          multipliers_[i] * length > 1e-6 * pull);
      if (!binds) multipliers_[i] = 0;
      binding_.push_back(binds);
      if (!binds || !(length > 0 && length < kInfinity)) continue;
      has_exact_slopes_ &= constraints_[i].has_exact_gradient();
      offset_ = along(offset_, std::abs(values_[i]) / length, units_);
      if (!across) across.emplace(size(), size());
      across->add_outer_product(1, scaled(1 / length, normal));
    }
    if (!across) return;
    const Vector squares = parallel::decompose_spectrally(across->view());
    tangents_.emplace(size(), std::ranges::lower_bound(squares, 1e-12) - squares.begin());
    for (Index k = 0; k < tangents_->columns; ++k) tangents_->set_column(k, across->column(k));
  }

  double lagrangian(Span x) {
    double sum = objective_.value(x);
    for (Index i = 0; i < constraints_.size(); ++i) {
      if (multipliers_[i] != 0) sum += multipliers_[i] * constraints_[i].value(x);
    }
    return sum;
  }

  Vector slopes(Span x) {
    Vector sum = objective_.gradient(x);
    for (Index i = 0; i < constraints_.size(); ++i) {
      if (multipliers_[i] != 0) sum = along(sum, multipliers_[i], constraints_[i].gradient(x));
    }
    return sum;
  }

  bool is_open(Span x) {
    if (!objective_.contains(x)) return false;
    for (Index i = 0; i < constraints_.size(); ++i) {
      if (!binding_[i] && !(constraints_[i].value(x) <= std::max(values_[i], 0.0))) return false;
    }
    return !std::isnan(lagrangian(x));
  }

  // The values decide, so that a wrong gradient is not believed. The slope sees finer differences.
  Trend trend_at(Span x, Span direction) {
    const double change = lagrangian(x) - level_;
    if (!(change <= value_noise_)) return Trend::rises;
    if (change < -value_noise_) return Trend::falls;
    if (has_exact_slopes_) {
      const Vector gradient = slopes(x);
      double noise = 0;
      for (Index j = 0; j < size(); ++j)
        noise += std::abs(direction[j]) * (slope_noise_[j] + 1e-6 * std::abs(gradient[j]));
      const double slope = dot(gradient, direction);
      if (std::abs(slope) > noise) return slope < 0 ? Trend::falls : Trend::rises;
    }
    return Trend::level;
  }

  std::optional<Vector> probe(const Vector& reduced, bool bends_down) {
    const Vector way = tangents_ ? tangents_->times(reduced) : reduced;
    if (!(norm(way) > 1e-300 && norm(way) < kInfinity)) return std::nullopt;
    const Vector direction = in_units(scaled(radius_ / norm(way), way));
    const Vector end = along(x_, 1, direction);
    std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
    if (!is_open(end)) return std::nullopt;
    const bool left_the_doubles = std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
    if (bends_down) return end;
    const Trend far = trend_at(end, direction);
    if (far == Trend::level && left_the_doubles) return end;  // such as exp(-x) at 800
    if (far != Trend::falls) return std::nullopt;
    for (int k = 1; k < kRadii; ++k) {
      if (trend_at(along(x_, std::ldexp(1, -2 * k), direction), direction) == Trend::rises)
        return std::nullopt;
    }
    return end;
  }

  Smooth& objective_;
  Constraints& constraints_;
  Span x_;
  double radius_;
  Vector values_;
  Vector multipliers_;
  Vector offset_;  // bounds how far each coordinate is from the binding constraints
  Table hessian_;  // of the Lagrangian, in the units
  bool has_exact_slopes_;
  Vector units_;
  std::vector<bool> binding_;
  std::optional<Table> tangents_;  // orthonormal; none where every direction is one
  double level_ = 0;
  double value_noise_ = 0;
  Vector slope_noise_;
};

}  // namespace

std::optional<Vector> find_way_down(Smooth& objective, Constraints& constraints, Span x,
                                    Span multipliers, double radius) {
  return Prober(objective, constraints, x, multipliers, radius).find();
}

}  // namespace denselp::nonlinear
