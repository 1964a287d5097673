// A model's table, with one certain role for each line and each column. Faults throw TextFault.
#pragma once

#include "io/table/cells.hpp"
#include "io/text/vocabulary.hpp"

namespace denselp::io::table {

struct ModelGrid {
  ModelGrid(std::vector<Line> lines, char separator);

  // The line's labels as one text.
  std::string label_of(const Line& line) const;

  std::vector<Line> titles;
  Line header;             // or none
  std::vector<Line> body;  // the objective, and then the constraints and the bounds
  std::size_t labels = 0;  // columns at the left
  std::vector<std::size_t> variables;
  // The rows have a side, with or without a relation, or else columns of bounds.
  std::optional<std::size_t> side;
  std::optional<std::size_t> relation;
  std::optional<std::size_t> lower;
  std::optional<std::size_t> upper;
};

// All of the cell, which may begin with the apostrophe that keeps = from being a formula.
std::optional<Relation> relation_in(std::string_view cell);
// The sense that a label names, as in `max`, `Max profit` or `Profit (maximise)`.
std::optional<Sense> sense_in(std::string_view text);
// at_least for the label or the heading of lower bounds, and at_most for that of upper bounds.
std::optional<Relation> bound_named(std::string_view text);

}  // namespace denselp::io::table
