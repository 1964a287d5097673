// The dual of a Program is the same problem with values and prices swapped. Its matrix is -A', its
// columns are the rows and its rows the columns, and each curve is mirrored. So the map is a
// renumbering, and is its own inverse; a basis goes over to its complement.
#pragma once

#include <optional>

#include "core/program/program.hpp"

namespace denselp {

// Its least objective is minus the program's.
Program dual_of(const Program& program);

// Takes an answer of a program with that many columns over to its dual.
void mirror(Answer& answer, Index columns);

// A program and, from when a method first asks for it, its dual.
class Orientations {
 public:
  explicit Orientations(const Program& primal) : primal_(primal) {}
  const Program& program(bool dual) {
    if (dual && !dual_) dual_ = dual_of(primal_);
    return dual ? *dual_ : primal_;
  }

 private:
  const Program& primal_;
  std::optional<Program> dual_;
};

}  // namespace denselp
