// One model of the differential run: each floating-point way against the exact solver.
#pragma once

#include <string>

#include "tests/support/delicate_models.hpp"
#include "tests/support/hard_models.hpp"
#include "tests/support/judge.hpp"
#include "tests/support/rounding_models.hpp"

namespace denselp::testing {

struct Trial {
  std::string kind;
  Model model;
  bool is_large;  // above 200 x 200
  std::optional<ExactModel> meant;
};

// One chain in twenty has over 200 states, and one in 200 has up to 2,000.
inline Trial rounding_trial(Index number) {
  RandomSource random(number);
  const RoundingKind& kind = kRoundingKinds.at(number % kRoundingKinds.size());
  const double rarity = random.uniform();
  const Index size = !kind.is_chain   ? 1 + random.below(10)
                     : rarity < 0.005 ? 400 + random.below(1595)
                     : rarity < 0.05  ? 200 + random.below(200)
                                      : random.below(80);
  auto [model, meant] = rounding_model(kind, number + 1, size);
  return {std::string(kind.name), std::move(model), size >= 200, std::move(meant)};
}

// One seed in twenty is large, one in five is delicate, and one in five turns on rounding.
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
  if (seed % 5 == 1) return rounding_trial(seed / 5);
  if (seed % 5 == 3) {
    return {std::string(kDelicateKinds.at(seed / 5 % kDelicateKinds.size()).name),
            delicate_model(seed / 5, 2 + random.below(30)), false};
  }
  return {std::string(kHardKinds.at(seed % kHardKinds.size())), HardModel(seed).model(), false};
}

// The classical methods take too long on a large model, and the ellipsoid on any but a few.
inline bool takes_part(const NamedWay& way, const Trial& trial, Index seed) {
  if (trial.is_large) return way.name == "auto" || (way.name == "pdhg" && !trial.meant);
  return way.options.method != Method::ellipsoid || seed % 10 == 0;
}

}  // namespace denselp::testing
