#include "io/lp/quadratic_terms.hpp"

#include "io/text/numbers.hpp"

namespace denselp::io::lp {
namespace {

using Kind = Token::Kind;

bool take_if(Tokens& tokens, Kind kind) {
  if (tokens.peek().kind != kind) return false;
  tokens.take();
  return true;
}

bool take_two(Tokens& tokens) {
  return tokens.peek().kind == Kind::number &&
         parse_coefficient<Rational>(tokens.peek().text) == 2 && take_if(tokens, Kind::number);
}

Index take_factor(const BracketContext& context, const char* end_of_coefficient = nullptr) {
  const Token name = context.tokens.peek();
  const Index j = context.take_column();
  context.signs.see_variable(name, j, name.place() == end_of_coefficient);
  return j;
}

template <class Number>
void read_term(const BracketContext& context, bool negative, SymmetricMatrix<Number>& q) {
  Tokens& tokens = context.tokens;
  negative ^= tokens.take_signs();
  const Token number = tokens.peek();
  const bool has_number = take_if(tokens, Kind::number);
  Number value = has_number ? parse_coefficient<Number>(number.text) : Number(1);
  if (negative) value = -value;
  if (has_number) take_if(tokens, Kind::times);
  const Index i = take_factor(context, has_number ? number.end() : nullptr);
  Index j = i;
  if (take_if(tokens, Kind::power)) {
    if (!take_two(tokens)) throw context.unexpected("the exponent 2");
  } else if (take_if(tokens, Kind::times)) {
    j = take_factor(context);
  } else {
    throw context.unexpected("^ 2 or * and a variable, as each term in brackets is quadratic");
  }
  if (i != j) value /= 2;
  q.add(i, j, std::move(value));
}

}  // namespace

template <class Number>
void read_bracket(const BracketContext& context, bool negative, SymmetricMatrix<Number>& q) {
  Tokens& tokens = context.tokens;
  tokens.take();
  if (tokens.peek().kind != Kind::close) read_term(context, negative, q);
  while (tokens.peek().is_sign()) {
    const Token sign = tokens.take();
    context.signs.see_sign(sign, tokens.peek());
    read_term(context, negative != (sign.kind == Kind::minus), q);
  }
  const char* const close = tokens.peek().place();
  if (!take_if(tokens, Kind::close)) throw context.unexpected("+, - or ]");
  if (!take_if(tokens, Kind::slash)) {
    throw TextFault{close,
                    "with no / 2 after it, this bracket may count in full or by half; write ] / 2, "
                    "and double its coefficients if it counts in full"};
  }
  if (!take_two(tokens)) throw context.unexpected("the divisor 2");
}

template void read_bracket(const BracketContext&, bool, SymmetricMatrix<double>&);
template void read_bracket(const BracketContext&, bool, SymmetricMatrix<Rational>&);

}  // namespace denselp::io::lp
