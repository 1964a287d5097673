// One simplex iteration after the pricing: the two lines of the tableau, the ratio test between
// them, and the update. pivoting.hpp says what its words mean in each method.
//
// Threads share each pass over a line, and a pass does all that can be done in it. So the pass that
// loads the candidate's line also scans the ratios, and the update also prices.
#pragma once

#include <optional>

#include "core/methods/simplex/error_probe.hpp"
#include "core/methods/simplex/pricer.hpp"

namespace denselp {

class Iteration {
 public:
  // The tableau must be flushed.
  Iteration(Tableau& tableau, Space repaired, Pricer& pricer);

  // Loads the candidate's line, runs the ratio test on it, and loads the blocking variable's line.
  // Null where nothing blocks. The functions below speak of this step.
  const Step* find_step(const Candidate& candidate, const RatioRule& rule);

  double pivot_size() const;  // infinite for a step without a pivot
  // Whether the pivot is too small beside `safety_factor` times the largest entry of its row and
  // column.
  bool has_poor_pivot(double safety_factor = 1) const;
  // Whether rounding has spoilt the lines, so that the tableau should be built afresh.
  bool is_inaccurate() const;
  double squared_length_of_line() const { return line_.squared_length; }  // the candidate's

  // Makes the flips and the exchange, and updates the coordinates, the weights and the pricing.
  void take_step();
  // Tableau::flush, with all that is numbered by the tableau's slots.
  void flush();

 private:
  struct LineSummary {
    parallel::StepLimit limit;
    double squared_length;
    double probe_product;
  };

  Slots& repaired_slots() { return tableau_.slots(repaired_); }
  Slots& kept_slots() { return tableau_.slots(kept_); }
  // A variable's line runs along the slots of the other space.
  const double* candidate_line() const { return tableau_.pivot_line(kept_); }
  const double* blocking_line() const { return tableau_.pivot_line(repaired_); }
  LineSummary load_candidate_line(const RatioRule& rule);
  void list_flipped_lines();
  double load_blocking_line();
  bool pivot_is_tiny_relative_to(double size) const;
  double error_of_line() const;
  void make_independent(VariableIndex k, Space space, int position, double coordinate);
  void move_without_pivot();
  void exchange();
  parallel::Violation update_and_price(const Pivot& pivot, std::array<double, 2> move);

  Tableau& tableau_;
  Vertex& vertex_;
  Space repaired_;
  Space kept_;
  Pricer& pricer_;
  RatioTest ratio_test_;
  std::optional<ErrorProbe> probe_;  // only a dense tableau gathers errors that it cannot see

  Candidate candidate_{};
  LineSummary line_{};
  const Step* step_ = nullptr;
  double largest_entry_ = 0;  // of both lines
  std::vector<parallel::WeightedLine> flipped_lines_;
  std::vector<double> change_by_flips_;  // of the repaired space's coordinates
};

}  // namespace denselp
