// A program on some of another's variables, with the rest held where they are.
#pragma once

#include <utility>
#include <vector>

#include "core/simplex/simplex.hpp"

namespace denselp {

using Candidates = std::vector<std::pair<double, Index>>;  // the least number is the most wanted

// Marks that many of the most wanted, or all. Returns how many.
Index mark_most_wanted(Candidates& candidates, Index count, std::vector<bool>& marks);

struct Subprogram {
  // Starts from the members' part of those coordinates and of the whole's basis. The answer is in
  // the subprogram's variables, and a ray in it proves nothing about the whole.
  Answer solve(const Coordinates& from, const Point& whole, const SimplexSettings& settings,
               Monitor& monitor) const;
  void copy_back(const Point& part, Point& whole) const;

  Program program;
  std::vector<Index> members;  // of the whole, for each variable
  Coordinates offsets;         // what the whole adds to each variable's coordinates
};

}  // namespace denselp
