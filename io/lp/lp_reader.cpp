#include "io/lp/lp_reader.hpp"

#include <map>
#include <utility>

#include "io/lp/lp_comments.hpp"
#include "io/lp/lp_names.hpp"
#include "io/lp/lp_sections.hpp"
#include "io/lp/plain_terms.hpp"
#include "io/lp/quadratic_terms.hpp"
#include "io/lp/tight_signs.hpp"
#include "io/text/name_table.hpp"
#include "io/text/numbers.hpp"
#include "io/text/row_labels.hpp"
#include "io/text/rowwise_matrix.hpp"

namespace denselp::io {
namespace {

using namespace lp;
using Kind = Token::Kind;

constexpr int kMaxRemarks = 5;
constexpr Index kMostMisspelt = 100;  // more unused columns than this are a program's doing

template <class Number>
class Reader {
 public:
  Reader(const TextFile& file, std::string_view text, const ReadOptions& options)
      : file_(file), options_(options), title_(file.text().data(), text.data()), tokens_(text) {}

  BasicModel<Number> read() {
    read_objective();
    read_constant_in_comment();
    for (Section section = Section::rows; section != Section::end;) {
      if (const auto next = take_section(tokens_, rows_.size() == 0 && section == Section::rows)) {
        section = *next;
        in_bounds_ = section != Section::rows;
      } else if (tokens_.peek().kind == Kind::end_of_text) {
        throw TextFault{&trimmed(file_.text()).back(),
                        "the file ends without End; it may be cut off"};
      } else {
        section == Section::rows     ? read_row()
        : section == Section::bounds ? read_bound()
                                     : read_kind_of_column(section);
      }
    }
    if (tokens_.peek().kind != Kind::end_of_text) throw unexpected("nothing after End");
    return finish();
  }

 private:
  TextFault unexpected(std::string_view wanted) const {
    const Token& token = tokens_.peek();
    if (token.kind == Kind::end_of_text)
      return {&trimmed(file_.text()).back(),
              fmt::format("expected {}, but the file ends; it may be cut off", wanted)};
    if (token.kind == Kind::open && rows_.size() > 0 && !in_bounds_)
      return {token.place(),
              "this begins a quadratic constraint; only the objective may be quadratic"};
    return {token.place(), fmt::format("expected {}, but found {}", wanted, in_quotes(token.text))};
  }
  bool next_is(Kind kind) const { return tokens_.peek().kind == kind; }
  bool at_section(bool in_objective) const {
    Tokens ahead = tokens_;
    return take_section(ahead, in_objective).has_value();
  }

  std::string_view take_label() {
    if ((!next_is(Kind::name) && !next_is(Kind::number)) || tokens_.second().kind != Kind::colon)
      return {};
    const std::string_view label = tokens_.take().text;
    tokens_.take();
    return label;
  }

  Index take_column() {
    if (!next_is(Kind::name)) throw unexpected("a variable");
    const std::string_view name = tokens_.take().text;
    if (is_infinity_word(name) || is_keyword(name, "NAN"))
      throw TextFault{name.data(),
                      fmt::format("{} is neither a coefficient nor a variable", in_quotes(name))};
    last_column_ = columns_.find(name, last_column_ + 1);
    if (last_column_ != NameTable::kUnknown) return last_column_;
    mentions_.push_back({name, in_bounds_});
    model_.cost.emplace_back(0);
    model_.column_lower.emplace_back(0);
    model_.column_upper.emplace_back(kInfinity);
    return last_column_ = columns_.add(name);
  }

  // Where a variable could stand too. Within a line, only words that are never names end it.
  bool objective_ends() const {
    const Token& next = tokens_.peek();
    return (next.starts_line || is_any_keyword(next.text, {"S.T.", "SUBJECT", "SUCH"})) &&
           at_section(true);
  }

  // Whether the name ahead is the variable of the number before it.
  bool variable_follows(bool in_objective) const {
    return next_is(Kind::name) && !(in_objective && objective_ends());
  }

  template <class Add>
  void take_plain_terms(const Add& add) {
    auto* const run = plain_terms_.run_at(tokens_.peek().place());
    if (run == nullptr) return;
    for (auto& [j, coefficient] : run->terms) {
      signs_.count_use(j);
      add(j, std::move(coefficient));
    }
    last_column_ = run->terms.back().column;
    tokens_.skip_to(run->end);
  }

  void read_quadratic_terms(bool negative) {
    read_bracket({tokens_, signs_, [&] { return take_column(); },
                  [&](std::string_view wanted) { return unexpected(wanted); }},
                 negative, hessian_);
  }

  // Passes each term to add(column, coefficient), and returns the sum of the constants.
  template <class Add>
  Number read_sum(bool in_objective, const Add& add) {
    Number constant = 0;
    const bool has_bare_term = next_is(Kind::name) || next_is(Kind::number) || next_is(Kind::open);
    for (bool first = true; tokens_.peek().is_sign() || (first && has_bare_term); first = false) {
      bool negative = false;
      if (!first) {
        if (!in_objective) take_plain_terms(add);
        const Token sign = tokens_.take();
        if (!next_is(Kind::open)) signs_.see_sign(sign, tokens_.peek());
        negative = sign.kind == Kind::minus;
      }
      negative ^= tokens_.take_signs();
      if (in_objective && next_is(Kind::open)) {
        read_quadratic_terms(negative);
        continue;
      }
      const Token number = tokens_.peek();
      const bool has_number = number.kind == Kind::number;
      Number value = has_number ? parse_coefficient<Number>(tokens_.take().text) : Number(1);
      if (negative) value = -value;
      const bool has_times = has_number && next_is(Kind::times);
      if (has_times) tokens_.take();
      if (has_number && !has_times && !variable_follows(in_objective)) {
        note_exponent(number.text, false);
        constant += value;
      } else {
        const Token name = tokens_.peek();
        const bool touches = has_number && number.end() == name.place();
        if (touches) note_exponent(number.text, true);
        const Index j = take_column();
        signs_.see_variable(name, j, touches);
        add(j, std::move(value));
      }
      if (next_is(Kind::times))
        throw TextFault{
            tokens_.peek().place(),
            "only a number may multiply a variable, from the left; rows must be linear, and a "
            "quadratic term of the objective stands in brackets, as in [ 2 x * y ] / 2"};
    }
    signs_.end_sum();
    return constant;
  }

  // Beside a variable `e1`, `2e1` may be a term; beside `e`, `2e+3f` may be two. Programs write two
  // digits after the sign, and a space before a variable.
  void note_exponent(std::string_view number, bool touches_variable) {
    const std::size_t at = number.find_first_of("eE");
    if (at == std::string_view::npos) return;
    const bool is_signed = !is_digit(number[at + 1]);
    if (is_signed ? touches_variable || number.size() == at + 3 : !touches_variable)
      exponents_.try_emplace(number.substr(at, is_signed ? 1 : number.size()), number);
  }

  bool side_follows() const {
    Tokens ahead = tokens_;
    while (ahead.peek().is_sign()) ahead.take();
    const Token side = ahead.take();
    return (side.kind == Kind::number || is_infinity_word(side.text)) &&
           ahead.peek().kind == Kind::relation;
  }

  // A number, a relation and a number, as modelling layers write a row whose terms have all gone.
  // Where terms follow on the next line, it may as well be a range that wraps.
  bool constant_row_follows() const {
    Tokens ahead = tokens_;
    const auto take_signed = [&] {
      while (ahead.peek().is_sign()) ahead.take();
      return ahead.take();
    };
    if (take_signed().kind != Kind::number) return false;
    const Token relation = ahead.take();
    const Token side = take_signed();
    if (relation.kind != Kind::relation || side.kind != Kind::number || !ahead.peek().starts_line)
      return false;
    return side.text == "0" || relation.relation == Relation::equal ||
           ahead.second().kind == Kind::colon || take_section(ahead, false);
  }

  Number take_side() {
    const bool negative = tokens_.take_signs();
    if (!next_is(Kind::number) && !is_infinity_word(tokens_.peek().text))
      throw unexpected("a number on this side of the relation");
    const Number side = parse_bound<Number>(tokens_.take().text);
    return negative ? -side : side;
  }

  // What stands beside a sum or a variable: `[side relation] middle [relation side]`.
  struct Limit {
    Relation relation;
    Number side;
  };
  template <class ReadMiddle>
  std::vector<Limit> read_limits(bool may_begin_with_side, const ReadMiddle& read_middle) {
    std::vector<Limit> limits;
    if (may_begin_with_side && side_follows()) {
      Number side = take_side();
      limits.push_back({reversed(tokens_.take().relation), std::move(side)});
    }
    read_middle();
    if (limits.empty() && !next_is(Kind::relation))
      throw unexpected("+, - or a relation such as <=");
    if (next_is(Kind::relation)) {
      const Token sign = tokens_.take();
      if (!limits.empty() &&
          (sign.relation == Relation::equal || sign.relation != reversed(limits[0].relation))) {
        throw TextFault{sign.place(), "the two relations of a range must both be <= or both be >="};
      }
      limits.push_back({sign.relation, take_side()});
    }
    return limits;
  }

  void read_objective() {
    const auto sense = sense_of(tokens_.peek().text);
    if (!sense)
      throw next_is(Kind::end_of_text) ? TextFault{file_.text().data(), "the file holds no model"}
                                       : unexpected("Minimize or Maximize");
    model_.sense = *sense;
    objective_place_ = tokens_.take().place();
    if (next_is(Kind::colon)) tokens_.take();
    if (objective_ends()) return;
    take_label();
    if (objective_ends()) return;
    model_.offset = read_sum(true, [&](Index j, const Number& value) { model_.cost[j] += value; });
    if (!at_section(true)) throw unexpected("+, - or Subject To");
  }

  void read_constant_in_comment() {
    const auto comment = constant_in_comment(file_.text());
    if (!comment) return;
    const Number constant = parse_coefficient<Number>(*comment);
    if (constant == model_.offset) return;
    const char* const place = comment->data();
    if (model_.offset != 0 || place < objective_place_ || place > tokens_.peek().place()) {
      throw TextFault{place,
                      "this may be the objective's constant, as GLPK writes it, or a mere comment; "
                      "write the whole constant in the objective, and delete the comment"};
    }
    model_.offset = constant;
    options_.warn(file_.remark_at(place, "the objective's constant is read from GLPK's comment"));
  }

  void read_row() {
    const char* const place = tokens_.peek().place();
    const Index row = rows_.size();
    rows_.add(std::string(take_label()), place);
    Number constant = 0;
    const auto read_terms = [&] {
      constant =
          read_sum(false, [&](Index j, Number value) { matrix_.add(row, j, std::move(value)); });
    };
    const auto limits = read_limits(!constant_row_follows(), read_terms);
    Number& lower = model_.row_lower.emplace_back(-kInfinity);
    Number& upper = model_.row_upper.emplace_back(kInfinity);
    for (const Limit& limit : limits)
      impose(limit.relation, limit.side - constant, lower, upper, place);

    // Else `x >= 2 y` would pass as `x >= 2` and the start of another row.
    if (tokens_.peek().starts_line || next_is(Kind::end_of_text) || at_section(false) ||
        tokens_.second().kind == Kind::colon)
      return;
    if (next_is(Kind::minus) && tokens_.second().kind == Kind::relation)
      throw TextFault{place,
                      "this is an indicator constraint; denselp solves linear programs only"};
    throw unexpected("the row to end after its right-hand side, which is one number");
  }

  void read_bound() {
    const char* const place = tokens_.peek().place();
    Index j = 0;
    std::vector<Limit> limits{{Relation::at_least, -kInfinity}, {Relation::at_most, kInfinity}};
    if (next_is(Kind::name) && is_keyword(tokens_.second().text, "FREE")) {
      j = take_column();
      tokens_.take();
    } else {
      limits = read_limits(true, [&] { j = take_column(); });
      // Else `x <= 2 y <= 3` would pass as two bounds.
      if (next_is(Kind::name) && !tokens_.peek().starts_line && !at_section(false) &&
          !is_keyword(tokens_.second().text, "FREE"))
        throw unexpected("the bound to end after its number; write one bound to a line");
    }
    for (const Limit& limit : limits) set_bound(j, limit, place);
  }

  void set_bound(Index j, const Limit& limit, const char* place) {
    Mentions& mentions = mentions_[j];
    Number& lower = model_.column_lower[j];
    Number& upper = model_.column_upper[j];
    const bool sets_lower = limit.relation != Relation::at_most;
    const bool sets_upper = limit.relation != Relation::at_least;
    if ((sets_lower && mentions.has_lower && limit.side < lower) ||
        (sets_upper && limit.side > upper)) {
      throw TextFault{place, fmt::format("{} has a tighter bound above, which this one may replace "
                                         "or join; keep one of the two",
                                         in_quotes(columns_[j]))};
    }
    impose(limit.relation, limit.side, lower, upper, place);
    mentions.has_lower = mentions.has_lower || sets_lower;
    if (sets_upper) mentions.upper_place = place;
  }

  void read_kind_of_column(Section section) {
    if (!options_.relax) {
      throw TextFault{
          tokens_.peek().place(),
          fmt::format("{} is declared {}; denselp solves linear programs, and --relax solves this "
                      "model's relaxation",
                      in_quotes(tokens_.peek().text),
                      section == Section::semi_continuous ? "semi-continuous" : "integer")};
    }
    const Index j = take_column();
    Number& lower = model_.column_lower[j];
    Number& upper = model_.column_upper[j];
    if (section == Section::binaries) {
      lower = std::max(lower, Number(0));
      upper = std::min(upper, Number(1));
    } else if (section == Section::semi_continuous) {
      lower = std::min(lower, Number(0));
      upper = std::max(upper, Number(0));
    }
  }

  void check_names() const {
    const NameJudge judge(columns_);
    const bool has_few_unused =
        std::ranges::count(mentions_, true, &Mentions::is_unused) <= kMostMisspelt;
    int remarks = 0;
    for (const Mentions& mentions : mentions_) {
      const std::string_view name = mentions.name;
      const auto algebra = judge.algebra_in(name);
      if (algebra &&
          algebra->odds >= (is_by_program_ ? Algebra::Odds::high : Algebra::Odds::even)) {
        throw TextFault{name.data(),
                        fmt::format("{} may be one variable, or {}; {}, or rename it",
                                    in_quotes(name), algebra->reading, algebra->remedy)};
      }
      if (mentions.is_unused && has_few_unused && !is_by_program_) refuse_misspelt(name);
      const bool is_odd = mentions.is_unused || (algebra && !is_by_program_);
      if (!is_odd || ++remarks > kMaxRemarks) continue;
      options_.warn(file_.remark_at(
          name.data(),
          fmt::format(
              "{} is read as one variable, {}{}", in_quotes(name),
              mentions.is_unused ? "which is in neither the objective nor a row" : "and not as ",
              mentions.is_unused ? "" : algebra->reading)));
    }
  }

  void refuse_misspelt(std::string_view unused) const {
    for (const Mentions& other : mentions_) {
      parallel::count_work(std::ssize(other.name));
      if (other.is_unused || !may_be_misspelt(unused, other.name)) continue;
      throw TextFault{unused.data(),
                      fmt::format("{} may be {} misspelt, or an unused variable; correct it, or "
                                  "add it to the objective with the coefficient 0",
                                  in_quotes(unused), in_quotes(other.name))};
    }
  }

  void check_numbers() const {
    for (const auto& [name, number] : exponents_) {
      if (columns_.find(name) == NameTable::kUnknown) continue;
      throw TextFault{number.data(),
                      fmt::format("{} may be one number, or hold the variable {}; put a space "
                                  "before the variable, or write the number with no exponent",
                                  in_quotes(number), in_quotes(name))};
    }
    for (Index j = 0; j < columns_.size(); ++j) {
      if (mentions_[j].has_lower || model_.column_upper[j] >= 0) continue;
      throw TextFault{mentions_[j].upper_place,
                      fmt::format("{} has a negative upper bound, and may keep its lower bound of "
                                  "zero or have none; write 0 <= or -inf <= before it",
                                  in_quotes(columns_[j]))};
    }
  }

  // A title holds no inequality, but an equation passes for prose.
  void check_title() const {
    for (std::string_view rest = title_; !rest.empty();) {
      const std::string_view line = trimmed(take_line(rest));
      if (line.starts_with('\\') || line.find('=') == std::string_view::npos) continue;
      const std::string_view left = trimmed(line.substr(0, line.find('=')));
      std::string_view last = left.substr(left.find_last_of(" \t:+-*") + 1);
      while (!last.empty() && (is_digit(last[0]) || last[0] == '.')) last.remove_prefix(1);
      if (columns_.find(last) == NameTable::kUnknown) continue;
      throw TextFault{line.data(),
                      "this line above the objective may be a title or a row; begin it with a "
                      "backslash, or move it under Subject To"};
    }
  }

  BasicModel<Number> finish() {
    check_title();
    check_names();
    check_numbers();
    if (const char* const minus = signs_.check()) {
      options_.warn(file_.remark_at(
          minus, "a minus with no spaces is read as a subtraction, since it follows a variable"));
    }
    model_.matrix = matrix_.finish(rows_.size(), columns_.size());
    model_.hessian = hessian_.finish(columns_.size());
    model_.row_names = rows_.finish("c", file_, options_.warn);
    for (Index j = 0; j < columns_.size(); ++j) model_.column_names.emplace_back(columns_[j]);
    return std::move(model_);
  }

  const TextFile& file_;
  const ReadOptions& options_;
  std::string_view title_;
  bool is_by_program_ = is_by_program(file_.text());
  TightSigns signs_{is_by_program_};
  Tokens tokens_;
  const char* objective_place_ = nullptr;
  BasicModel<Number> model_;
  RowwiseMatrix<Number> matrix_;
  SymmetricMatrix<Number> hessian_;
  NameTable columns_;
  PlainTerms<Number> plain_terms_{file_.text(), columns_};
  Index last_column_ = -1;
  bool in_bounds_ = false;
  struct Mentions {
    std::string_view name;  // where it first stands
    bool is_unused;         // in neither the objective nor a row
    bool has_lower = false;
    const char* upper_place = nullptr;
  };
  std::vector<Mentions> mentions_;
  std::map<std::string_view, std::string_view> exponents_;  // by the variable that each may hold
  RowLabels rows_;
};

// Takes off `rest` a few lines of prose before the objective. Returns their place, or null where
// there are none or no objective follows.
const char* take_title(std::string_view& rest) {
  constexpr int kMaxLines = 5;
  const char* title = nullptr;
  std::string_view ahead = rest;
  for (int lines = 0; !ahead.empty() && lines <= kMaxLines;) {
    const std::string_view from_here = ahead;
    const std::string_view line = trimmed(take_line(ahead));
    if (line.empty() || line.starts_with('\\')) continue;
    if (begins_objective(line)) {
      if (title != nullptr) rest = from_here;
      return title;
    }
    if (line.find_first_of("<>") != std::string_view::npos) break;
    if (lines++ == 0) title = line.data();
  }
  return nullptr;
}

}  // namespace

bool begins_objective(std::string_view line) {
  const std::string_view word = take_word(line);
  return sense_of(word.substr(0, word.find_first_of(":\\"))).has_value();
}

template <class Number>
BasicModel<Number> read_lp(const TextFile& file, const ReadOptions& options) {
  std::string_view text = file.text();
  const bool block_comment = trimmed(text).starts_with("\\*");
  if (const char* const title = block_comment ? nullptr : take_title(text)) {
    options.warn(file.remark_at(title, "the text above the objective is ignored"));
  }
  try {
    return Reader<Number>(file, text, options).read();
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

template BasicModel<double> read_lp(const TextFile&, const ReadOptions&);
template BasicModel<Rational> read_lp(const TextFile&, const ReadOptions&);

}  // namespace denselp::io
