// Cells in aligned columns, for people to read. The first column is flush left, and all text is
// made printable.
#pragma once

#include <string>
#include <vector>

#include "core/model/rational.hpp"

namespace denselp::io {

using TextRow = std::vector<std::string>;

std::string aligned_table(std::vector<TextRow> rows);

// A double to nine digits, and a rational in full.
std::string readable(double x);
inline std::string readable(const Rational& x) { return to_text(x); }

}  // namespace denselp::io
