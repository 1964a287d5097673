// Examines one claim in floating point, and changes nothing. It asks three things:
//
//     Does the claim hold, in the model as read or in one nearby?     nearest_model.hpp
//     Is each of its violations a tie, or excused by rounding?         doubts.hpp
//     Does its answer rest on rounding?                                reliance.hpp
//
// A claim's own numbers are never trusted. For an optimum only its basis is read. For a ray they
// say which one is meant: it is tried as it stands, and then as a basis determines it: its
// own, or else that of supporting_basis.hpp.
#pragma once

#include "core/proof/nearest_model.hpp"
#include "core/proof/reliance.hpp"

namespace denselp {

struct Certified {
  // Of an optimum's interval, over the widest that keeps the duality gap within the tolerance. An
  // answer above one does not say what the optimum is. `constant` counts with the objective's size.
  double bluntness(double constant = 0) const;

  Solution solution;
  Verification verdict;  // without its residuals
};

struct Finding {
  // Whether the answer is the right one under the rules of docs/proofs.md.
  bool is_right() const { return answer && is_confirmed && rests_on == NumberKind::exact; }

  std::optional<Certified> answer;  // where the claim has earned a grade
  bool is_confirmed = false;        // no violation is open
  bool may_be_noise = false;        // all that is open
  // What was excused may hide a different answer of the stored doubles that rests on no rounding.
  bool is_suspect = false;
  bool is_blunt = false;  // the change moves the optimum so far that the duality gap shows it
  NumberKind rests_on = NumberKind::exact;
  double sensitivity = 0;  // of an optimum
  Doubts of_point;
  Doubts of_multipliers;
};

// The model must outlive it. Its bounds must not cross.
class Examiner {
 public:
  Examiner(const Model& model, Factoriser factoriser)
      : model_(model), rounding_(model), factoriser_(std::move(factoriser)) {}

  // Once an improving ray has been found right, no optimum is left to look for. A claim of one is
  // then taken for that ray, and its basis for the feasible point that the ray lacks.
  Finding examine(const Solution& claim);
  Finding examine_optimum(const EnclosedBasis& basis, Search at_most = Search::thorough);
  bool lacks_only_a_point() const { return improving_ray_.has_value(); }

  // Of an answer that is certain already.
  Reliance reliance_of_answer(const Solution& answer);

  // The latest is kept. Null unless the basis is proved regular.
  const EnclosedBasis* enclosed(const std::optional<Basis>& basis);

 private:
  struct ExaminedRay {
    std::optional<EnclosedRay> ray;
    Finding finding;  // without an answer
  };

  void settle_objective(const EnclosedBasis& basis, const Witnesses& vertex, double sensitivity,
                        DoubtWeigher& weigher, Finding& finding) const;
  ExaminedRay examine_ray(Witness witness, const Solution& claim);
  ExaminedRay examine_determined_ray(Witness witness, const Solution& claim);
  ExaminedRay examine_ray_of(const BasisSystem& system, Witness witness,
                             const Determined& determined) const;
  bool has_cancelled_decimals(Witness witness, const Balls& entries) const;
  NumberKind reliance_of_ray(Witness witness, const Balls& entries, double amount,
                             const std::optional<Basis>& basis);
  Finding examine_conflict(const Solution& claim);
  Finding examine_unbounded(const Solution& claim);
  Finding examine_start_of(const EnclosedRay& ray, const Solution& claim);
  Finding examine_point_of(const EnclosedBasis& basis, const EnclosedRay& ray) const;
  void answer_unbounded(const EnclosedRay& ray, Enclosure start, Witnesses point,
                        Finding& finding) const;

  const Model& model_;
  Rounding rounding_;
  Factoriser factoriser_;
  std::optional<Basis> latest_basis_;
  std::optional<EnclosedBasis> latest_;
  std::optional<EnclosedRay> improving_ray_;
};

}  // namespace denselp
