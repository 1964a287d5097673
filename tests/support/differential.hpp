// One model of the differential run: each floating-point way against the exact solver.
#pragma once

#include <string>

#include "tests/support/delicate_models.hpp"
#include "tests/support/hard_models.hpp"

namespace denselp::testing {

struct Trial {
  std::string kind;
  Model model;
  bool is_large;  // above 200 x 200
};

// One seed in twenty is large, and one in five of the others is delicate.
inline Trial trial_of(Index seed) {
  RandomSource random(seed);
  if (seed % 20 == 19) {
    // Of whole numbers. Entries of one sign keep PDHG from running first, and bring a working set.
    constexpr std::array kKinds{0, 1, 2, 5, 6};
    const Index kind = kKinds.at(seed / 20 % kKinds.size());
    if (seed / 20 % 7 == 0) {
      Model game(
          MatrixStorage::adopt(filled(420, 420, [&, strength = random.below(99)](Index i, Index j) {
            return 40 + static_cast<double>((i * 7 + strength) % 20 - (j * 11) % 20) +
                   random.whole(-3, 3);
          })));
      std::ranges::fill(game.cost, -1);
      std::ranges::fill(game.row_upper, 1);
      return {"game", std::move(game), true};
    }
    return {std::string(kHardKinds.at(kind)),
            HardModel(seed / 20 * kHardKinds.size() + kind, 201 + random.below(30)).model(), true};
  }
  if (seed % 5 == 3) {
    return {std::string(kDelicateKinds.at(seed / 5 % kDelicateKinds.size()).name),
            delicate_model(seed / 5, 2 + random.below(30)), false};
  }
  return {std::string(kHardKinds.at(seed % kHardKinds.size())), HardModel(seed).model(), false};
}

// The classical methods take too long on a large model, and the ellipsoid on any but a few.
inline bool takes_part(const NamedWay& way, const Trial& trial, Index seed) {
  if (trial.is_large) return way.name == "auto" || way.name == "pdhg";
  return way.options.method != Method::ellipsoid || seed % 10 == 0;
}

// Whether an `enclosed` or `exact` answer is false. The other grades speak of other models.
inline bool is_refuted(const Result& claim, const ExactResult& truth) {
  const Verification& verdict = claim.verification;
  if (verdict.grade == Grade::nearby) return !(verdict.change <= 1e-14);
  const bool has_optimum = truth.status == Status::optimal;
  if (verdict.grade >= Grade::enclosed && claim.status != truth.status) return true;
  return has_optimum && (truth.objective.value() < verdict.optimum_lower ||
                         truth.objective.value() > verdict.optimum_upper);
}

}  // namespace denselp::testing
