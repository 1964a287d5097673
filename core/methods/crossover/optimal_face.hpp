// An interior point ends in the middle of the optimal face, where ties may leave most variables
// between their breakpoints. Each would take a push. So the barrier runs once more, on that face
// alone and with random costs, and ends near one of its vertices (Ge, Wang, Xiong and Ye, "From an
// interior point to a corner point: smart crossover", 2021).
#pragma once

#include "core/methods/barrier/barrier.hpp"

namespace denselp {

// Moves the values there, where that saves over a basis's worth of pushes. The prices stay, and
// are optimal for the whole face. It throws Stopped.
void move_to_vertex_of_face(const Program& program, Point& point, Monitor& monitor);

}  // namespace denselp
