// The tokens of CPLEX LP text. A number ends where it can no longer be one, so `3x1` and `2.5e-1x3`
// are a number and a name. Keywords are names here; only their place tells them apart.
#pragma once

#include <string_view>

#include "io/text/vocabulary.hpp"

namespace denselp::io::lp {

struct Token {
  enum class Kind {
    name,
    number,
    plus,
    minus,
    times,
    colon,
    relation,
    open,
    close,
    power,
    slash,
    end_of_text
  };

  bool is_sign() const { return kind == Kind::plus || kind == Kind::minus; }
  const char* place() const { return text.data(); }
  const char* end() const { return text.data() + text.size(); }

  Kind kind = Kind::end_of_text;
  std::string_view text;
  bool starts_line = false;
  Relation relation = Relation::equal;
};

// Of what stands between a bracket and its mate, with both; one where it has no mate. Writers put
// indices there as they come, and a square bracket's may even hold blanks.
std::size_t length_of_index(std::string_view text);

// A copy looks ahead.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) {
    take();
    next_.starts_line = true;
  }

  const Token& peek() const { return next_; }
  Token second() const {
    Tokens ahead = *this;
    ahead.take();
    return ahead.peek();
  }
  // Throws TextFault where what follows is no token.
  Token take();
  // Whether an odd number of them are minus signs.
  bool take_signs() {
    bool negative = false;
    while (next_.is_sign()) negative ^= take().kind == Token::Kind::minus;
    return negative;
  }
  // To the first token after that place, which must lie between two.
  void skip_to(const char* place) {
    rest_ = {place, rest_.end()};
    take();
  }

 private:
  bool skip_space();
  Token::Kind scan();
  void scan_decimal();
  void scan_name();

  std::string_view rest_;
  Token next_;
  bool in_bracket_ = false;  // of quadratic terms, where `^` and `]` are tokens
};

}  // namespace denselp::io::lp
