// Chooses the members of each working set, by the same rules for basic and nonbasic variables.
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
#include "core/methods/working_set/subprogram.hpp"

namespace denselp {

class Selection {
 public:
  Selection(const Vertex& vertex, Index columns, double tolerance)
      : vertex_(vertex), columns_(columns), tolerance_(tolerance), marks_(vertex.size()) {}

  // Measures the margins, and returns the number of violators.
  Index measure_margins();
  // Measures them at a point near the optimum, which tells more than the basis identified from it.
  void measure_margins_at(const Coordinates& interior);

  // Chooses the members from the margins just measured.
  void choose();
  // The set has a ray in that space, which is given for the whole. Takes in enough outsiders to
  // stop it, in the order in which it meets them. False if it meets none.
  bool add_blockers(Space space, std::span<const double> ray);
  Members members() const;

  // After the set was solved, and cheaply or not beside a pricing of the whole program. False if no
  // member has moved.
  bool update_quota(bool was_cheap);

 private:
  using Candidates = std::vector<std::pair<double, Index>>;  // the least is the most wanted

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

  void set_first_quota_and_baseline();
  Pool keep_members_and_pool_others(Range variables);
  void take_least(Candidates& candidates, Index count);
  void take_stratified_sample(Candidates& candidates);
  double noise(Index k) const;

  const Vertex& vertex_;
  Index columns_;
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
