#include "io/lp/lp_tokens.hpp"

#include <fmt/format.h>

#include "io/text/numbers.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io::lp {
namespace {

bool starts_number(std::string_view text) {
  take_prefix(text, ".");
  return !text.empty() && is_digit(text[0]);
}

bool take_times(std::string_view& text) {
  return take_prefix(text, "*") || take_prefix(text, "\u00D7") || take_prefix(text, "\u00B7");
}

bool ends_name(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) < 0x80) {
    return is_blank(text[0]) ||
           std::string_view("+-*:<>=\\^").find(text[0]) != std::string_view::npos;
  }
  return take_sign(text) != 0 || take_times(text) || take_relation(text);
}

}  // namespace

std::size_t length_of_index(std::string_view text) {
  constexpr std::size_t kLongestName = 255;
  const char open = text[0];
  const char close = open == '[' ? ']' : open == '(' ? ')' : '}';
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), kLongestName); ++at) {
    if (text[at] == '\n' ||
        (open != '[' && (is_blank(text[at]) || text[at] == '*' || text[at] == '^')))
      break;
    depth += text[at] == open ? 1 : text[at] == close ? -1 : 0;
    if (depth == 0) return at + 1;
  }
  return 1;
}

// True where it passed the end of a line.
bool Tokens::skip_space() {
  bool new_line = false;
  while (!rest_.empty()) {
    std::size_t length = 1;
    if (rest_[0] == '\\') {
      // Only the very next backslash can close a block, since people also begin line comments so.
      const std::size_t next =
          rest_.starts_with("\\*") ? rest_.find('\\', 1) : std::string_view::npos;
      const bool closes = next != std::string_view::npos && next > 2 && rest_[next - 1] == '*';
      length = closes ? next + 1 : std::min(rest_.find('\n'), rest_.size());
    } else if (!is_blank(rest_[0])) {
      break;
    }
    new_line = new_line || rest_[0] == '\n';
    rest_.remove_prefix(length);
    if (length > 1) parallel::count_work(static_cast<std::ptrdiff_t>(length));
  }
  return new_line;
}

void Tokens::scan_decimal() {
  while (!rest_.empty() && (is_digit(rest_[0]) || rest_[0] == '.')) rest_.remove_prefix(1);
  std::string_view ahead = rest_;
  if (!take_prefix(ahead, "e") && !take_prefix(ahead, "E")) return;
  take_sign(ahead);
  if (ahead.empty() || !is_digit(ahead[0])) return;
  rest_ = {std::ranges::find_if_not(ahead, is_digit), ahead.end()};
}

void Tokens::scan_name() {
  const char* const start = rest_.data();
  if (rest_[0] == '^') {
    throw TextFault{start,
                    "rows must be linear, and a quadratic term of the objective stands in "
                    "brackets, as in [ 2 x ^ 2 ] / 2"};
  }
  if (rest_[0] == ',')
    throw TextFault{start,
                    "a comma cannot stand here: write a decimal point, and no thousands separator"};
  if (rest_[0] == '/')
    throw TextFault{start,
                    "a fraction is written p/q, with no spaces, before its variable; a comment "
                    "begins with a backslash"};
  while (!rest_.empty() && !ends_name(rest_) && !(in_bracket_ && rest_[0] == ']')) {
    const bool opens = rest_[0] == '[' || rest_[0] == '(' || rest_[0] == '{';
    rest_.remove_prefix(opens && rest_.data() != start ? length_of_index(rest_) : 1);
  }
  if (rest_.data()[-1] == ';' && (rest_.empty() || rest_[0] == '\r' || rest_[0] == '\n') &&
      rest_.data() - start == 1) {
    throw TextFault{start,
                    "a line cannot end in a semicolon; this may be lp_solve's format, and denselp "
                    "reads CPLEX's"};
  }
}

Token::Kind Tokens::scan() {
  using Kind = Token::Kind;
  if (rest_.empty()) return Kind::end_of_text;
  if (starts_number(rest_)) {
    scan_decimal();
    if (std::string_view ahead = rest_;
        take_prefix(ahead, "/") && (take_sign(ahead), starts_number(ahead))) {
      rest_ = ahead;
      scan_decimal();
    }
    return Kind::number;
  }
  const bool letter = (rest_[0] >= 'a' && rest_[0] <= 'z') || (rest_[0] >= 'A' && rest_[0] <= 'Z');
  if (!letter) {
    if (const int sign = take_sign(rest_); sign != 0) return sign > 0 ? Kind::plus : Kind::minus;
    if (take_times(rest_)) return Kind::times;
    if (take_prefix(rest_, ":")) return Kind::colon;
    if (take_prefix(rest_, "[")) {
      in_bracket_ = true;
      return Kind::open;
    }
    if (in_bracket_ && take_prefix(rest_, "]")) {
      in_bracket_ = false;
      return Kind::close;
    }
    if (in_bracket_ && take_prefix(rest_, "^")) return Kind::power;
    if (next_.kind == Kind::close && take_prefix(rest_, "/")) return Kind::slash;
    if (const auto relation = take_relation(rest_)) {
      next_.relation = *relation;
      return Kind::relation;
    }
  }
  scan_name();
  return Kind::name;
}

Token Tokens::take() {
  const Token taken = next_;
  next_.starts_line = skip_space();
  const char* const start = rest_.data();
  next_.kind = scan();
  next_.text = {start, rest_.data()};
  parallel::count_work(std::ssize(next_.text));
  return taken;
}

}  // namespace denselp::io::lp
