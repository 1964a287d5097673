// RHS, RANGES and BOUNDS may each hold several named sets, of which the first is the model's. That
// is certain only of alternatives: sets that give a value to the same place.
#pragma once

#include <map>
#include <vector>

#include "denselp/matrix.hpp"
#include "io/mps/fields.hpp"

namespace denselp::io::mps {

class NamedSets {
 public:
  // Begins a line, and returns whether it is of the first set. No name means the last one given.
  bool enter(Section section, std::string_view name);
  // The line gives a value to that place: a number for a row, or for one side of a column.
  void give(Index place) { current_->places.push_back(place); }

  struct Remark {
    const char* place;
    std::string text;
  };
  // Of the first few later sets. Throws TextFault for one that may be a part of the first.
  std::vector<Remark> ignored() const;

 private:
  struct Set {
    std::string_view name;
    std::vector<Index> places;
  };
  struct Sets {
    Set first;
    std::map<std::string_view, Set> later;
    std::string_view last_name;
  };
  std::map<Section, Sets> sections_;
  Set* current_ = nullptr;
};

}  // namespace denselp::io::mps
