#include "io/lp/lp_names.hpp"

#include <array>

#include "io/lp/lp_tokens.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io::lp {
namespace {

using Odds = Algebra::Odds;

enum class Mark { bracket, slash, comma, bar, power, symbol, invisible, sign };

// Of each kind of mark, the other reading and what settles it.
constexpr std::array<std::pair<const char*, const char*>, 8> kReadings{{
    {"a part of a sum in brackets", "multiply the brackets out"},
    {"a division", "write a fraction before its variable, as in 1/2 x"},
    {"a list of variables", "give each variable a line of its own, with no punctuation"},
    {"an absolute value, which is not linear", "state it by two rows"},
    {"a power or a fraction", "write a fraction as in 1/2 x; a power is not linear"},
    {"a formula", "write each term as a number and a variable"},
    {"another with an invisible character", "delete that character"},
    {"a sum", "write each term as a number and a variable"},
}};

struct MarkRange {
  std::string_view first;
  std::string_view last;
  Mark mark;
};

// In UTF-8 the order of the bytes is that of the characters. U+2206 is left out, as people type it
// for a delta.
constexpr std::array<MarkRange, 26> kMarks{{
    {"(", ")", Mark::bracket},
    {"[", "[", Mark::bracket},
    {"]", "]", Mark::bracket},
    {"{", "{", Mark::bracket},
    {"}", "}", Mark::bracket},
    {"/", "/", Mark::slash},
    {",", ",", Mark::comma},
    {";", ";", Mark::comma},
    {"|", "|", Mark::bar},
    {"+", "+", Mark::sign},
    {"-", "-", Mark::sign},
    {"\u00B1", "\u00B1", Mark::symbol},
    {"\u00B2", "\u00B3", Mark::power},
    {"\u00BC", "\u00BE", Mark::power},
    {"\u00F7", "\u00F7", Mark::slash},
    {"\u2000", "\u200D", Mark::invisible},
    {"\u2011", "\u2016", Mark::symbol},
    {"\u2022", "\u2026", Mark::symbol},
    {"\u202F", "\u202F", Mark::invisible},
    {"\u2044", "\u2044", Mark::slash},
    {"\u2070", "\u207F", Mark::power},
    {"\u2150", "\u215E", Mark::power},
    {"\u220F", "\u230B", Mark::symbol},
    {"\u3000", "\u3000", Mark::invisible},
    {"\uFEFF", "\uFEFF", Mark::invisible},
    {"\uFF08", "\uFF0F", Mark::symbol},
}};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

const MarkRange* mark_at(std::string_view text) {
  const auto* const found = std::ranges::find_if(kMarks, [&](const MarkRange& range) {
    const std::string_view character = text.substr(0, range.first.size());
    return character.size() == range.first.size() && range.first <= character &&
           character <= range.last;
  });
  return found == kMarks.end() ? nullptr : found;
}

struct CutName {
  std::vector<std::string_view> pieces;
  std::optional<Mark> mark;  // the first
  bool dangles = false;      // a mark lacks an operand, or a bracket its mate
};

// An index stays within its piece.
CutName cut_at_marks(std::string_view text) {
  CutName cut;
  std::size_t start = 0;
  for (std::size_t at = 0; at < text.size();) {
    parallel::count_work(1);
    const bool opens = at > start && (text[at] == '(' || text[at] == '[' || text[at] == '{');
    const std::size_t step = opens ? length_of_index(text.substr(at)) : 1;
    const MarkRange* const range =
        step > 1 || is_word_character(text[at]) ? nullptr : mark_at(text.substr(at));
    if (range == nullptr) {
      at += step;
      continue;
    }
    if (at > start) cut.pieces.push_back(text.substr(start, at - start));
    if (!cut.mark) cut.mark = range->mark;
    const bool is_first = at == 0;
    start = at += range->first.size();
    cut.dangles = cut.dangles || is_first || range->mark == Mark::bracket ||
                  (at == text.size() && range->mark != Mark::power);
  }
  if (start < text.size()) cut.pieces.push_back(text.substr(start));
  return cut;
}

std::string_view without_coefficient(std::string_view piece) {
  return piece.substr(std::min(piece.find_first_not_of("0123456789."), piece.size()));
}

bool is_numeral(std::string_view piece) { return without_coefficient(piece).empty(); }

// As in `$5x`, `"x"`, a full stop, or the first half of `!=`.
std::string_view without_punctuation(std::string_view name) {
  for (const std::string_view sign : {"$", "\u00A3", "\u20AC", "\"", "'", "`"}) {
    if (!take_prefix(name, sign)) continue;
    if (name.ends_with(sign)) name.remove_suffix(sign.size());
    break;
  }
  return name.substr(0, name.find_last_not_of(".!~%") + 1);
}

struct Call {
  std::string_view head;
  std::string_view arguments;
  std::string_view tail;
  bool is_round;
};

std::optional<Call> as_call(std::string_view piece) {
  const std::size_t open = piece.find_first_of("([{");
  if (open == std::string_view::npos) return std::nullopt;
  const std::size_t length = length_of_index(piece.substr(open));
  if (length == 1) return std::nullopt;
  return Call{piece.substr(0, open), piece.substr(open + 1, length - 2),
              piece.substr(open + length), piece[open] == '('};
}

bool is_function(std::string_view word) {
  return is_any_keyword(
      word,
      {"ABS", "FABS", "MAX",   "MIN",    "MAXIMUM", "MINIMUM", "SUM",   "AVG",  "MEAN",  "SQRT",
       "SQR", "POW",  "POWER", "SQUARE", "EXP",     "LOG",     "LN",    "LOG2", "LOG10", "SIN",
       "COS", "TAN",  "TANH",  "NORM",   "CEIL",    "SIGN",    "FLOOR", "PROD", "ROUND", "MOD"});
}

}  // namespace

NameJudge::NameJudge(const NameTable& columns) : columns_(columns) {
  for (Index j = 0; j < columns.size(); ++j) {
    parallel::count_work(std::ssize(columns[j]));
    const auto call = as_call(columns[j]);
    if (call && call->is_round && !indexed_.contains(call->head) &&
        !mentions_variable(call->arguments))
      indexed_.insert(call->head);
  }
}

bool NameJudge::is_term(std::string_view piece) const {
  return columns_.find(without_coefficient(piece)) != NameTable::kUnknown;
}

bool NameJudge::mentions_variable(std::string_view text) const {
  return std::ranges::any_of(cut_at_marks(text).pieces, [&](std::string_view piece) {
    if (is_term(piece)) return true;
    const auto call = as_call(piece);
    return call && call->is_round && mentions_variable(call->arguments);
  });
}

std::optional<Algebra> NameJudge::call_in(std::string_view piece) const {
  const auto call = as_call(piece);
  // PuLP writes `x_(1,_2)`, and linopy `x(a,b)#3`.
  if (!call || call->head.ends_with('_') || call->tail.starts_with('#')) return std::nullopt;
  const auto function = [](Odds odds) {
    return Algebra{odds, "a function", "LP text knows none, so state it by linear rows"};
  };
  if (is_function(call->head)) {
    if (mentions_variable(call->arguments))
      return function(call->is_round ? Odds::high : Odds::even);
    if (call->is_round) return function(Odds::even);
  }
  if (!call->is_round) return std::nullopt;
  const bool has_sum = call->arguments.find_first_of("+-/.") != std::string_view::npos;
  if ((has_sum || !indexed_.contains(call->head)) && mentions_variable(call->arguments))
    return function(Odds::even);
  if ((has_sum && is_term(call->head)) || (!call->tail.empty() && is_term(call->tail)))
    return Algebra{Odds::even, "a product", "multiply the brackets out"};
  return std::nullopt;
}

std::optional<Algebra> NameJudge::algebra_in(std::string_view name) const {
  if (std::ranges::all_of(name, is_word_character)) return std::nullopt;
  if (std::ranges::none_of(name, [](char c) { return is_word_character(c) || (c & 0x80) != 0; }))
    return Algebra{Odds::even, "punctuation", "write every term out, with no brackets"};
  if (const std::string_view bare = without_punctuation(name); bare != name && is_term(bare))
    return Algebra{Odds::even, "another with punctuation", "delete the punctuation"};

  const CutName cut = cut_at_marks(name);
  for (const std::string_view piece : cut.pieces) {
    if (const auto call = call_in(piece)) return call;
  }
  if (!cut.mark) return std::nullopt;
  const auto with = [&](Odds odds) {
    const auto [reading, remedy] = kReadings.at(static_cast<std::size_t>(*cut.mark));
    return Algebra{odds, reading, remedy};
  };
  const auto terms = std::ranges::count_if(cut.pieces, [&](auto piece) { return is_term(piece); });
  const auto numerals = std::ranges::count_if(cut.pieces, is_numeral);
  if (terms > 0) return with(terms + numerals == std::ssize(cut.pieces) ? Odds::high : Odds::even);
  // Modelling layers join indices by commas.
  if (!cut.dangles && (cut.mark == Mark::comma || cut.mark == Mark::bar)) return std::nullopt;
  const bool is_power_of_symbol =
      cut.mark == Mark::power && !cut.dangles && cut.pieces[0].size() <= 2;
  return with(cut.dangles || numerals > 0 || is_power_of_symbol ? Odds::even : Odds::slight);
}

}  // namespace denselp::io::lp
