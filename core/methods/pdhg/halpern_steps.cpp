#include "core/methods/pdhg/halpern_steps.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/methods/pdhg/curve_point.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp {
namespace {

// Steps between two passes over every column, and the shortest cycle.
constexpr Index kFullPassInterval = 8;
// Lu and Yang restart at this share of the residual, or when a cycle has that share of all steps.
constexpr double kSufficientDecay = 0.2;
constexpr double kArtificialRestart = 0.36;
constexpr double kMomentum = 0.7;
constexpr double kLargestCorrection = 2.3;  // of the primal weight's logarithm
constexpr double kReach = 1.5;  // of a price in such an interval, over the mean move in the last
constexpr Index kWorkOfAVariable = 150;  // in entries of the matrix
constexpr Index kHandsOfAShare = 8;

}  // namespace

class HalpernSteps::Steps {
  // One coordinate of z.
  struct Iterate {
    // Returns the move to the image.
    double reflect(double image, double pull) {
      const double move = image - now;
      now = (1 - pull) * (image + move) + pull * anchor;
      return move;
    }
    void restart(double image) { now = anchor = image; }

    double now = 0;
    double anchor = 0;
  };

  struct Variable {
    CurvePoint image;  // its part of T(z), with the other coordinate
    Iterate iterate;   // a column's value or a row's price
    int anchor_position = 0;
    float last_price = 0;  // a column's, at the last look at them all
  };

  // What a cycle has done to the variables.
  struct Survey {
    friend Survey operator+(const Survey& a, const Survey& b) {
      return {{a.travel[kPrimal] + b.travel[kPrimal], a.travel[kDual] + b.travel[kDual]},
              a.looking_basic + b.looking_basic,
              a.moved + b.moved};
    }

    std::array<double, 2> travel{1e-30, 1e-30};  // squared, from the anchor
    Index looking_basic = 0;
    Index moved = 0;  // to another breakpoint
  };

  // A thread's columns.
  struct alignas(128) Share {
    std::vector<Index> all;
    std::vector<Index> awake;
    std::vector<float> change;  // of Q x+
  };

 public:
  Steps(const CoarseProgram& program, double patience, Monitor& monitor)
      : program_(program),
        patience_(patience),
        monitor_(monitor),
        n_(std::ssize(program.variables)),
        m_(program.curves.size() - n_),
        shares_(parallel::parts_for((program.entries() + n_ * kWorkOfAVariable) / 8)),
        product_(m_),
        products_(m_),
        y_(program.height()) {
    variables_.reserve(n_ + m_);
    for (Index k = 0; k < n_ + m_; ++k) variables_.push_back({CurvePoint(program.curves[k])});
    // Neighbours sleep alike, so they are dealt out, in hands small enough to come out even.
    const Index strips = n_ / (CoarseProgram::kStrip * kHandsOfAShare * std::ssize(shares_));
    const Index hand = CoarseProgram::kStrip * std::clamp<Index>(strips, 1, 4);
    for (Index j = program.own.begin; j < program.own.end; ++j)
      shares_[j / hand % shares_.size()].all.push_back(j);
    for (Share& share : shares_) share.awake = share.all;
  }

  Ending advance(double until) {
    Ending ending = Ending::paused;
    parallel::with_team(program_.entries(), [&] {
      do {
        const double residual = step();
        if (age_ == 1) first_residual_ = residual;
        if (is_cycle_over(residual / first_residual_)) ending = end_cycle(residual);
      } while (ending == Ending::paused && monitor_.work() < until);
    });
    return ending;
  }

  double passes() const { return static_cast<double>(visits_) / static_cast<double>(n_); }

  Coordinates image() const {
    Coordinates at;
    for (const Space space : {kPrimal, kDual}) {
      for (Index k = 0; k < n_ + m_; ++k)
        at[space].push_back(is_own(k) ? variables_[k].image.at(space) : 0);
      if (program_.processes != nullptr) program_.processes->sum(at[space]);
    }
    return at;
  }

 private:
  // Every process moves the rows, and the first speaks for them.
  bool is_own(Index k) const {
    return program_.processes == nullptr ||
           (k < n_ ? program_.own.contains(k) : program_.processes->rank() == 0);
  }

  // The basis is trusted once the breakpoints have settled, and not because one side's steps are
  // too short.
  Ending end_cycle(double residual) {
    const Survey cycle = survey();
    const double error = weight_error(cycle);
    if (breakpoints_have_settled(cycle, error)) return Ending::near_optimum;
    update_primal_weight(error);
    if (!std::isfinite(residual + primal_weight_) || passes() > 30 * patience_)
      return Ending::broke_down;
    // Without an optimum, one side's travel grows from cycle to cycle.
    if (std::abs(std::log(primal_weight_)) > threshold::kPdhgDivergedWeight &&
        std::abs(error) > 2 && breakpoints_have_settled(cycle, 0))
      return Ending::near_ray;
    // A lasting surplus shows nearly parallel columns, or a large optimal face.
    if (passes() > patience_ && surplus(cycle) > threshold::kPdhgHopelessSurplus * few())
      return Ending::broke_down;
    restart();
    return Ending::paused;
  }

  bool is_cycle_over(double fall) const {
    return age_ % kFullPassInterval == 0 &&
           (!(fall > kSufficientDecay) ||
            static_cast<double>(age_) >= kArtificialRestart * static_cast<double>(steps_));
  }

  double few() const {
    return threshold::kPdhgWrongRolesOverRoot * std::sqrt(static_cast<double>(n_ + m_));
  }

  Survey survey() const {
    const auto of_range = [&](Range range) {
      Survey found;
      for (Index k = range.begin; k < range.end; ++k) {
        if (!is_own(k)) continue;
        const auto& [image, iterate, anchor_position, last_price] = variables_[k];
        const Space space = k < n_ ? kPrimal : kDual;
        found.travel[space] +=
            std::pow(image.at(space) - iterate.anchor, 2) / (k < n_ ? program_.weights[k] : 1);
        found.looking_basic += image.looks_basic() ? 1 : 0;
        found.moved += image.position() != anchor_position ? 1 : 0;
      }
      return found;
    };
    Survey found = parallel::reduce_ranges(n_ + m_, kWorkOfAVariable / 16, of_range, std::plus());
    if (program_.processes != nullptr) program_.processes->fold(std::span(&found, 1), std::plus());
    return found;
  }

  // How many more variables look basic than a basis holds.
  double surplus(const Survey& cycle) const {
    return static_cast<double>(cycle.looking_basic - m_);
  }

  // Few changed in this cycle, and about a basis of them look basic. Fewer do at a degenerate
  // optimum, but also far from any, so then the evidence must be stronger.
  bool breakpoints_have_settled(const Survey& cycle, double weight_error) const {
    const auto changed = static_cast<double>(cycle.moved);
    if (surplus(cycle) > few()) return false;
    return changed <= few() / 8 ||
           (changed <= few() && -surplus(cycle) <= few() && std::abs(weight_error) < 1);
  }

  // Returns the length of T(z) - z.
  double step() {
    monitor_.count(Method::pdhg);
    ++steps_;
    const double pull = 1 / static_cast<double>(++age_ + 1);
    const bool looks_at_all = age_ % kFullPassInterval == 0;
    Index visits = 0;
    for (const Share& share : shares_) visits += std::ssize(looks_at_all ? share.all : share.awake);
    double columns = parallel::reduce_parts(
        static_cast<int>(shares_.size()),
        [&](int part) { return step_columns(shares_[part], looks_at_all, pull); }, std::plus());
    if (program_.processes != nullptr) sum_over_processes(columns, visits);
    visits_ += visits;
    monitor_.spend(static_cast<double>(visits) / static_cast<double>(n_ * monitor_.processes()) *
                       (work::coarse_entries(static_cast<double>(program_.entries())) +
                        work::pdhg_variables(static_cast<double>(n_))) +
                   work::pdhg_variables(static_cast<double>(m_)));
    const int parts = parallel::parts_for(m_ * (kWorkOfAVariable / 8 + std::ssize(shares_)));
    const double rows = parallel::reduce_parts(
        parts, [&](int part) { return step_rows(parallel::share(m_, part, parts), pull); },
        std::plus());
    const double residual = std::sqrt(primal_weight_ * columns + rows / primal_weight_);
    if (monitor_.report_due()) monitor_.report("pdhg", objective(), residual);
    return residual;
  }

  // The first share is left with all of the change.
  void sum_over_processes(double& squares, Index& visits) {
    std::vector<double> sums(m_);
    for (Share& share : shares_) {
      for (Index i = 0; i < m_; ++i) sums[i] += std::exchange(share.change[i], 0);
    }
    sums.insert(sums.end(), {squares, static_cast<double>(visits)});
    program_.processes->sum(sums);
    std::copy_n(sums.begin(), m_, shares_[0].change.begin());
    squares = sums[m_];
    visits = static_cast<Index>(sums[m_ + 1]);
  }

  double objective() const {
    if (program_.processes != nullptr) return std::nan("");  // one alone reports
    double total = program_.offset;
    for (Index k = 0; k < n_ + m_; ++k)
      total += program_.curves[k].cost(variables_[k].image.at(kPrimal));
    return total;
  }

  // Each returns the sum of its squared moves. Q x+ changes only by the columns whose x+ has.
  double step_columns(Share& share, bool looks_at_all, double pull) {
    const std::span<const Index> columns = looks_at_all ? share.all : share.awake;
    const double tau = 1 / (program_.norm * primal_weight_);
    share.change.assign(y_.size(), 0);
    std::array<float, CoarseProgram::kStrip> numbers;
    double squares = 0;
    for (std::size_t first = 0; first < columns.size(); first += numbers.size()) {
      const auto strip = columns.subspan(first, std::min(numbers.size(), columns.size() - first));
      program_.dots(strip, y_.data(), numbers.data());
      for (std::size_t c = 0; const Index j : strip) {
        auto& [image, value, anchor_position, last_price] = variables_[j];
        const double own_tau = tau * program_.weights[j];
        const double before = steps_ > 1 ? image.at(kPrimal) : 0;
        image.move(program_.curves, j, own_tau, value.now + own_tau * numbers[c]);
        numbers[c++] = static_cast<float>(image.at(kPrimal) - before);
        const double move = value.reflect(image.at(kPrimal), pull);
        squares += move * move;
      }
      program_.add_columns(strip, numbers.data(), share.change.data());
    }
    if (looks_at_all) choose_awake(share);
    return squares;
  }

  double step_rows(Range rows, double pull) {
    const double step = program_.norm / primal_weight_;  // one over sigma
    for (const Share& share : shares_) {
      for (Index i = rows.begin; i < rows.end; ++i) product_[i] += share.change[i];
    }
    double squares = 0;
    for (Index i = rows.begin; i < rows.end; ++i) {
      Variable& row = variables_[n_ + i];
      row.image.move(program_.curves, n_ + i, step,
                     2 * product_[i] - products_[i].now + step * row.iterate.now);
      products_[i].reflect(product_[i], pull);
      const double move = row.iterate.reflect(row.image.at(kDual), pull);
      y_[i] = static_cast<float>(-row.iterate.now);
      squares += move * move;
    }
    return squares;
  }

  // A column sleeps if it is at rest on a breakpoint, and prices move too slowly to take it off
  // before the next full pass.
  void choose_awake(Share& share) {
    double squares = 0;
    double count = 1e-30;
    for (const Index j : share.all) {
      Variable& column = variables_[j];
      const auto price = static_cast<float>(column.image.at(kDual));
      if (!column.image.looks_basic()) squares += std::pow(price - column.last_price, 2), ++count;
      column.last_price = price;
    }
    const double reach = kReach * std::sqrt(squares / count);
    share.awake.clear();
    for (const Index j : share.all) {
      const Variable& column = variables_[j];
      if (column.image.looks_basic() || column.image.margin() <= reach ||
          column.image.position() != column.anchor_position)
        share.awake.push_back(j);
    }
  }

  // The logarithm of the primal weight that this cycle's travel asks for, over the present one.
  double weight_error(const Survey& cycle) const {
    return std::log(cycle.travel[kDual] / cycle.travel[kPrimal]) / 2 - std::log(primal_weight_);
  }

  void update_primal_weight(double error) {
    // Short steps understate how far they had to go, so a correction that repeats is enlarged.
    const double momentum = error * last_error_ > 0 ? kMomentum * last_error_ : 0;
    primal_weight_ *=
        std::exp(std::clamp(error + momentum, -kLargestCorrection, kLargestCorrection));
    last_error_ = error;
  }

  void restart() {
    parallel::for_each_index(n_ + m_, kWorkOfAVariable / 16, [&](Index k) {
      Variable& variable = variables_[k];
      variable.iterate.restart(variable.image.at(k < n_ ? kPrimal : kDual));
      variable.anchor_position = variable.image.position();
    });
    for (Index i = 0; i < m_; ++i) {
      products_[i].restart(product_[i]);
      y_[i] = static_cast<float>(-variables_[n_ + i].iterate.now);
    }
    age_ = 0;
  }

  const CoarseProgram& program_;
  double patience_;
  Monitor& monitor_;
  Index n_;
  Index m_;
  std::vector<Variable> variables_;
  std::vector<Share> shares_;
  std::vector<double> product_;    // Q x+
  std::vector<Iterate> products_;  // Q x
  std::vector<float> y_;           // minus the rows' iterates
  double primal_weight_ = 1;       // the root of sigma / tau
  double last_error_ = 0;
  double first_residual_ = 0;  // of the cycle
  Index steps_ = 0;
  Index age_ = 0;     // of the cycle
  Index visits_ = 0;  // to columns
};

HalpernSteps::HalpernSteps(const CoarseProgram& program, double patience, Monitor& monitor)
    : steps_(std::make_unique<Steps>(program, patience, monitor)) {}
HalpernSteps::~HalpernSteps() = default;

Ending HalpernSteps::advance(double until) { return steps_->advance(until); }
double HalpernSteps::passes() const { return steps_->passes(); }
Coordinates HalpernSteps::image() const { return steps_->image(); }

}  // namespace denselp
