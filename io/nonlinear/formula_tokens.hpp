// Cuts a formula into numbers, names and signs. A typeset sign becomes its plain spelling.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace denselp::io {

struct FormulaError : std::invalid_argument {
  FormulaError(const std::string& message, std::string excerpt, std::size_t indent)
      : std::invalid_argument(message), excerpt(std::move(excerpt)), indent(indent) {}

  std::string excerpt;  // printable
  std::size_t indent;   // the characters in it before the fault
};

class FormulaTokens {
 public:
  enum class Kind { number, name, sign, end };
  struct Token {
    Kind kind;
    std::string_view word;
    std::size_t begin;  // in bytes
    std::size_t end;
  };

  // `subject` says what the text is, in a message.
  FormulaTokens(std::string_view subject, std::string_view text);

  const Token& peek() const { return tokens_[next_]; }
  Token take();
  bool take_if(std::string_view sign);
  // From that token to the last one taken.
  std::string_view text_since(const Token& first) const;

  [[noreturn]] void fail(std::size_t place, const std::string& cause) const;
  [[noreturn]] void fail_expecting(std::string_view wanted) const;

 private:
  Token scan(std::size_t at) const;

  std::string_view subject_;
  std::string_view text_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

}  // namespace denselp::io
