#include "core/methods/exact/q_simplex.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/methods/exact/exact_work.hpp"
#include "core/methods/exact/integer/integers.hpp"
#include "core/methods/exact/q_basis.hpp"
#include "core/model/properties.hpp"
#include "core/transform/completion.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp {
namespace {

double q_pivot_work(const ExactModel& model, Index determinant_bits) {
  const auto rows = static_cast<double>(model.rows());
  return long_products_work(3 * rows * rows, static_cast<double>(determinant_bits)) +
         long_products_work(static_cast<double>(model.matrix.nonzeros()), 64);
}

struct Entering {
  Index variable;
  int direction;
};

// Where a step ends, at the length numerator / denominator.
struct Block {
  Index row;  // -1 where the entering variable reaches its other bound
  Index variable;
  BasisStatus bound;
  Integer numerator;
  Integer denominator;
};

class QSimplex {
 public:
  QSimplex(const ExactModel& model, Monitor& monitor)
      : model_(model), monitor_(monitor), checkpoint_(monitor.checkpoint()), q_(model) {}

  ExactSolution run(const Basis* start) {
    try {
      if (start != nullptr) q_.move_to(*start, checkpoint_);
      return iterate();
    } catch (const Stopped& stopped) {
      return stopped_at(stopped.status);
    }
  }

 private:
  ExactSolution iterate() {
    for (bool stalled = false;;) {
      monitor_.afford(q_pivot_work(model_, bits(q_.determinant)));
      price();
      const std::optional<Entering> entering = choose_entering(stalled);
      if (!entering) return feasible_ ? optimum() : infeasibility();
      const std::vector<Integer> column = q_.column(entering->variable);
      const std::optional<Block> block = ratio_test(*entering, column);
      if (!block) return ray_along(*entering, column);
      monitor_.count(Method::q_simplex);
      if (monitor_.traces()) trace(describe_step(*entering, *block, column));
      stalled = block->numerator == 0;
      if (block->row < 0) {
        q_.variables[entering->variable].status = block->bound;
      } else {
        q_.pivot(entering->variable, block->row, block->bound, column, checkpoint_);
      }
    }
  }

  int sign() const { return sgn(q_.determinant); }
  // How far the basic variable of a row lies above that bound, times |det|.
  Integer above(Index row, const Integer& bound) const {
    return (values_[row] - bound * q_.determinant) * sign();
  }

  void price() {
    values_ = q_.basic_values();
    outside_.assign(q_.rows(), 0);
    for (Index i = 0; i < q_.rows(); ++i) {
      const QBasis::Variable& variable = q_.variables[q_.basic[i]];
      if (variable.lower && above(i, *variable.lower) < 0) outside_[i] = -1;
      if (variable.upper && above(i, *variable.upper) > 0) outside_[i] = 1;
    }
    const auto violated = q_.rows() - std::ranges::count(outside_, 0);
    feasible_ = violated == 0;
    std::vector<Integer> costs;
    for (Index i = 0; i < q_.rows(); ++i)
      costs.push_back(feasible_ ? q_.variables[q_.basic[i]].cost : Integer(outside_[i]));
    duals_ = q_.duals(costs);
    reduced_.assign(q_.size(), 0);
    parallel::for_task_ranges(q_.size(), 4000 / (q_.rows() + 1) + 1, [&](Range range) {
      for (Index k = range.begin; k < range.end; ++k) {
        if (q_.variables[k].status != BasisStatus::basic)
          reduced_[k] = q_.reduced_cost(k, feasible_ ? q_.variables[k].cost : Integer(0), duals_);
      }
    });
    if (monitor_.report_due())
      monitor_.report(feasible_ ? "q-simplex" : "q-simplex phase 1", std::nan(""),
                      static_cast<double>(violated));
  }

  std::optional<Entering> choose_entering(bool first_that_gains) const {
    std::optional<Entering> best;
    for (Index k = 0; k < q_.size() && !(best && first_that_gains); ++k) {
      const QBasis::Variable& variable = q_.variables[k];
      const int direction = -sgn(reduced_[k]) * sign();
      if (direction == 0 ||
          variable.status == (direction > 0 ? BasisStatus::upper : BasisStatus::lower))
        continue;
      if (variable.lower && variable.lower == variable.upper) continue;
      if (!best || mpz_cmpabs(reduced_[k].get_mpz_t(), reduced_[best->variable].get_mpz_t()) > 0)
        best = {k, direction};
    }
    return best;
  }

  // A variable outside its bounds blocks where it comes inside. Ties go to the lowest number.
  std::optional<Block> ratio_test(Entering entering, const std::vector<Integer>& column) const {
    std::optional<Block> first;
    if (const QBasis::Variable& own = q_.variables[entering.variable]; own.lower && own.upper) {
      first = {-1, entering.variable,
               entering.direction > 0 ? BasisStatus::upper : BasisStatus::lower,
               *own.upper - *own.lower, 1};
    }
    for (Index i = 0; i < q_.rows(); ++i) {
      const int way = -entering.direction * sgn(column[i]) * sign();
      if (way == 0 || way == outside_[i]) continue;
      const bool to_upper = outside_[i] != 0 ? outside_[i] > 0 : way > 0;
      const auto& bound =
          to_upper ? q_.variables[q_.basic[i]].upper : q_.variables[q_.basic[i]].lower;
      if (!bound) continue;
      Block block{i, q_.basic[i], to_upper ? BasisStatus::upper : BasisStatus::lower,
                  abs(above(i, *bound)), abs(column[i])};
      const int order =
          first ? cmp(block.numerator * first->denominator, first->numerator * block.denominator)
                : -1;
      if (order < 0 || (order == 0 && block.variable < first->variable)) first = std::move(block);
    }
    return first;
  }

  ExactSolution completed(ExactSolution solution) const {
    solution.basis = q_.model_basis();
    complete_solution(model_, solution);
    return solution;
  }

  ExactSolution optimum() const {
    if (monitor_.traces()) trace("optimal");
    return completed(
        {.status = Status::optimal,
         .values = q_.model_values(),
         .duals = q_.model_duals(
             duals_, model_.sense == Sense::minimize ? q_.cost_unit : Integer(-q_.cost_unit))});
  }

  ExactSolution infeasibility() const {
    if (monitor_.traces()) trace("infeasible");
    return completed({.status = Status::infeasible, .row_ray = q_.model_duals(duals_, 1)});
  }

  ExactSolution ray_along(Entering entering, const std::vector<Integer>& column) const {
    if (monitor_.traces())
      trace(fmt::format("{} meets no bound: unbounded", name_of(model_, entering.variable)));
    std::vector<Rational> ray(q_.size());
    ray[entering.variable] = entering.direction;
    for (Index i = 0; i < q_.rows(); ++i)
      ray[q_.basic[i]] = Rational(-entering.direction * column[i], q_.determinant);
    ray.resize(model_.columns());
    return completed(
        {.status = Status::unbounded, .values = q_.model_values(), .column_ray = std::move(ray)});
  }

  // A pivot may have been cut short, so the point is that of the last pricing.
  ExactSolution stopped_at(Status status) const {
    ExactSolution solution{.status = status, .duals = std::vector<Rational>(q_.rows())};
    for (Index j = 0; j < model_.columns(); ++j)
      solution.values.emplace_back(q_.nonbasic_value(j), q_.value_unit);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (q_.basic[i] < model_.columns())
        solution.values[q_.basic[i]] = Rational(values_[i], q_.determinant * q_.value_unit);
    }
    return completed(std::move(solution));
  }

  std::string describe_step(Entering entering, const Block& block,
                            const std::vector<Integer>& column) const {
    const std::string name = name_of(model_, entering.variable);
    if (block.row < 0) return fmt::format("{} moves to its other bound", name);
    return fmt::format("{} enters, {} leaves, pivot {}", name, name_of(model_, block.variable),
                       column[block.row].get_str());
  }

  void trace(const std::string& outcome) const {
    TraceStep step{
        fmt::format("phase {}, determinant {}{}: {}", feasible_ ? 2 : 1, q_.determinant.get_str(),
                    q_.value_unit == 1 ? "" : ", values times " + q_.value_unit.get_str(), outcome),
        {{"basis"}}};
    for (const Index k : q_.basic) step.table.push_back({name_of(model_, k)});
    step.table.push_back({feasible_ ? "reduced cost" : "phase 1 cost"});
    for (Index k = 0; k < q_.size(); ++k) {
      const std::vector<Integer> column = q_.column(k);
      step.table.front().push_back(name_of(model_, k));
      for (Index i = 0; i < q_.rows(); ++i) step.table[i + 1].push_back(column[i].get_str());
      step.table.back().push_back(reduced_[k].get_str());
    }
    step.table.front().emplace_back("value");
    for (Index i = 0; i < q_.rows(); ++i) step.table[i + 1].push_back(values_[i].get_str());
    monitor_.trace(step);
  }

  const ExactModel& model_;
  Monitor& monitor_;
  parallel::Checkpoint checkpoint_;
  QBasis q_;
  // As of the last pricing, and all but the first times det(B).
  std::vector<int> outside_;  // by row: -1 below its lower bound, +1 above its upper
  bool feasible_ = false;
  std::vector<Integer> values_;
  std::vector<Integer> duals_;
  std::vector<Integer> reduced_;
};

}  // namespace

ExactSolution solve_by_q_simplex(const ExactModel& model, const Basis* start, Monitor& monitor) {
  monitor.begin_stage({Method::q_simplex});
  // Each basic column of the start takes a pivot, and adds up to a word to the determinant.
  const Index pivots =
      start != nullptr ? std::ranges::count(start->columns, BasisStatus::basic) : 0;
  monitor.afford(static_cast<double>(pivots + 1) * q_pivot_work(model, 16 * pivots));
  return QSimplex(model, monitor).run(start);
}

}  // namespace denselp
