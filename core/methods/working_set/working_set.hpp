// The simplex's partial pricing: the rows and columns on which a round pivots. Pivots then cost
// what the set does, which follows the optimum's kernel and not the model. With columns alone this
// is sifting (Bixby, Gregory, Lustig, Marsten and Shanno, "Very large-scale linear programming",
// 1992), and with rows alone constraint generation. On rows with breakpoints it is Portnoy and
// Koenker's preprocessing ("The Gaussian hare and the Laplacian tortoise", 1997).
//
// A variable's margin is how far its dependent coordinate lies inside its feasible interval. A set
// takes three kinds of variable:
//
//   - all of the worst violators, and a thinning sample of the rest. Neighbouring rows or columns
//     are often nearly parallel and violate alike, so the worst alone would have no variety;
//   - those with the least margins, which would be the next to violate;
//   - those that entered or left the basis lately, and those that once did and violate again.
//
// The quota of the first two kinds follows the number of exchanges in a round, and grows when
// rounds stop lessening the violators. So the sets cannot cycle: at worst they become the whole.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control/thresholds.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"

namespace denselp {

// Whether a set would be under half of the long side, whatever the optimum.
bool is_thin(const Program& program);
// Not a sparse program, whose revised pivots are cheap and whose degeneracy shows new violators in
// each round, unless it is thin.
bool suits_working_set(const Program& program);

class WorkingSet {
 public:
  WorkingSet(const Program& program, const Vertex& vertex, double tolerance)
      : program_(program), vertex_(vertex), tolerance_(tolerance), marks_(vertex.size()) {}

  // Returns the number of violators.
  Index measure_margins(Monitor& monitor);
  // A point near the optimum tells more than the basis identified from it.
  void measure_margins_at_interior_point();

  // Chooses the members from the margins just measured.
  void choose();
  int rounds() const { return round_; }
  // None where they would be much of the tableau, or too many to hold beside such a kernel.
  std::optional<std::vector<VariableIndex>> members(Index kernel) const;

  // The set has a ray in that space. Takes in enough outsiders to stop it, in the order in which it
  // meets them. False if it meets none.
  bool add_blockers(Space space, std::span<const double> ray);
  // After the set was solved. False if no member has moved.
  bool update_quota();

 private:
  using Candidates = std::vector<std::pair<double, VariableIndex>>;  // the least is the most wanted

  struct Mark {
    float margin = 0;
    int position = 0;  // on its curve when the set was chosen
    // The last round that it began off its baseline role, or violated after having been so.
    std::int16_t last_active_round = -1;
    Role baseline_role = kNonbasic;
    bool is_member = false;
    bool is_forced = false;  // into the set, whatever its margin
  };

  struct Pool {  // by role
    std::array<Candidates, 2> violators;
    std::array<Candidates, 2> others;
  };

  Index measure();
  void set_first_quota_and_baseline();
  Pool keep_members_and_pool_others(Range variables);
  void take_least(Candidates& candidates, Index count);
  void take_stratified_sample(Candidates& candidates);
  double noise(VariableIndex k) const;

  const Program& program_;
  const Vertex& vertex_;
  double tolerance_;
  std::vector<Mark> marks_;
  std::int16_t round_ = 0;
  Index violators_ = 0;
  Index fewest_violators_ = 0;
  int stalled_rounds_ = 0;
  double quota_ = 0;  // for each role and kind
  double least_quota_ = threshold::kMinQuota;
};

}  // namespace denselp
