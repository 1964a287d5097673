// Steps along the central path. Each has the predictor and corrector of Mehrotra ("On the
// implementation of a primal-dual interior point method", 1992). The centrality correctors of
// Gondzio
// ("Multiple centrality corrections in a primal-dual method for linear programming", 1996) follow,
// more of them where a solve is cheap beside a factorisation.
//
// It starts infeasible. Prices always satisfy their equations, and slacks and multipliers are
// always positive. A program without an optimum has no such path, but its homogeneous embedding has
// (Xu, Hung and Ye, "A simplified homogeneous and self-dual linear programming algorithm", 1996).
// There all breakpoints are multiplied by tau, and kappa is the gap's own slack. That takes one
// more solve for each step, after which the point is divided by tau. So it diverges along a ray if
// there is one.
#pragma once

#include "core/methods/barrier/newton_system.hpp"
#include "core/methods/barrier/segments.hpp"

namespace denselp {

struct Iterate {
  Point point;
  Pairs pairs;
  // The rows' values less A x. It and the prices are only ever updated, so either may hold a
  // constant.
  std::vector<double> residual;
};

struct KktErrors {
  double largest() const { return std::max({infeasibility[kPrimal], infeasibility[kDual], gap}); }

  double objective;
  std::array<double, 2> infeasibility;  // relative, like the gap
  double gap;                           // infinite where any number is not finite
};

class PathFollower {
 public:
  // Steps are refined to a hundredth of the tolerance at most.
  PathFollower(const Program& program, const EliminationPlan& plan, const Segments& segments,
               double tolerance, const parallel::Checkpoint& checkpoint);

  // From the points nearest to the curves' centres that satisfy the equations.
  void start();
  // An empty residual is computed.
  void start_from(Iterate iterate);
  // This must come before each step.
  KktErrors measure();
  void step();
  // Until kappa has fallen so far that there seems to be an optimum after all.
  void embed() {
    if (!is_embedded() && program_.curvature.empty()) kappa_ = first_kappa_ = mean_product_;
  }

  bool is_embedded() const { return kappa_ > 0; }
  const Iterate& iterate() const { return at_; }
  double mean_product() const { return mean_product_; }
  const Segments& segments() const { return segments_; }
  const NewtonSystem& system() const { return system_; }
  // The whole of the last one, of which it went a share.
  const Coordinates& last_step() const { return step_.at; }

 private:
  struct Direction : NewtonStep {
    void add(double factor, const Direction& more);

    Pairs pairs;
    std::array<double, 2> scale{};   // the steps of tau and of kappa
    std::array<double, 2> length{};  // that each space can go, at most one
  };

  template <class Body>
  void for_pairs(const Body& body) const;
  double mean_of(double total) const;
  double product_after(const Direction& direction, std::array<double, 2> length, Index p) const;
  double scale_product_after(const Direction& direction, std::array<double, 2> length) const;
  std::vector<double> share_of_residual(double share) const;

  void solve_at_fixed_tau(double share, std::span<const double> residual,
                          std::span<const double> price_error, Direction& direction) const;
  void solve(double share, double scale_change, Direction& direction) const;
  void find_step_per_tau();
  void find_lengths(Direction& direction) const;
  double predict_and_correct();
  int most_correctors() const;
  bool centre(double target);
  bool refine();
  void move();

  const Program& program_;
  Segments segments_;
  NewtonSystem system_;
  double tolerance_;

  Iterate at_;
  double kappa_ = 0;  // zero outside the embedding
  double first_kappa_ = 0;
  double mean_product_ = 0;
  double price_error_ = 0;
  double infeasibility_ = 0;  // of either space

  std::vector<double> change_;  // of each product, that a solve asks for
  double share_ = 1;            // of the errors, that the step removes
  Direction step_;
  Direction trial_;
  std::vector<double> step_error_;  // what the step adds to the residual, by its inexactness
  Direction per_tau_;
  double gap_error_ = 0;
  double gap_per_tau_ = 0;
  std::optional<Need> needs_precision_;
};

}  // namespace denselp
