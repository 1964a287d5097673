// Dense models as their users formulate them, for benchmarks and examples.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/model/properties.hpp"

namespace denselp {

struct Size {
  Index rows;
  Index columns;
};

struct Family {
  std::string_view name;
  std::string_view description;  // says what its rows and columns count
  Size size;                     // at scale one
  Model (*make)(Size size, std::uint64_t seed);
};

std::span<const Family> families();

// The family `random` in full: whole numbers drawn evenly from closed ranges.
struct RandomShape {
  Size size{1000, 1000};
  double density = 1;
  Interval entries{-1000, 1000};
  Interval costs{-400, 900};
  Interval at_most_sides{200, 8000};
  Interval other_sides{10, 100};
  std::string row_senses = "LG";  // each row draws one of these letters: L, G, E, or R for ranged
  Sense sense = Sense::minimize;
};
Model random_model(const RandomShape& shape, std::uint64_t seed);

// The cube on which Dantzig's rule visits all 2^n vertices. Its maximum is 5^n.
Model klee_minty(Index dimension);

}  // namespace denselp
