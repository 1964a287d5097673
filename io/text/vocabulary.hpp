// The words and signs that all text formats share.
#pragma once

#include <array>
#include <optional>

#include "denselp/model.hpp"
#include "io/text/words.hpp"

namespace denselp::io {

inline std::optional<Sense> sense_of(std::string_view word) {
  if (is_any_keyword(word, {"MIN", "MINIMIZE", "MINIMISE", "MINIMUM"})) return Sense::minimize;
  if (is_any_keyword(word, {"MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"})) return Sense::maximize;
  return std::nullopt;
}

enum class Relation { at_most, equal, at_least };

inline Relation reversed(Relation relation) {
  return static_cast<Relation>(2 - static_cast<int>(relation));
}

// Takes a relation off the front of the text. A strict one counts as weak.
inline std::optional<Relation> take_relation(std::string_view& text) {
  for (const std::string_view sign : {"<=", "=<", "<", "\u2264", "\u2266", "\u2A7D"}) {
    if (take_prefix(text, sign)) return Relation::at_most;
  }
  for (const std::string_view sign : {">=", "=>", ">", "\u2265", "\u2267", "\u2A7E"}) {
    if (take_prefix(text, sign)) return Relation::at_least;
  }
  return take_prefix(text, "==") || take_prefix(text, "=") ? std::optional(Relation::equal)
                                                           : std::nullopt;
}

// Applies `relation side` to a pair of bounds. Throws TextFault where no number could meet it.
template <class Number>
void impose(Relation relation, const Number& side, Number& lower, Number& upper,
            const char* place) {
  if (relation != Relation::at_most) lower = side;
  if (relation != Relation::at_least) upper = side;
  if (lower == kInfinity || upper == -kInfinity)
    throw TextFault{place, "nothing can be held at an infinite value"};
}

}  // namespace denselp::io
