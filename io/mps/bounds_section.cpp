#include "io/mps/bounds_section.hpp"

#include <fmt/format.h>

#include "io/text/legal_names.hpp"
#include "io/text/numbers.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io::mps {
namespace {

using Type = BoundType;

constexpr std::array<std::string_view, 11> kTypes{"UP", "LO", "FX", "FR", "MI", "PL",
                                                  "BV", "LI", "UI", "SC", "SI"};

Type type_of(std::string_view word, bool relax) {
  const auto* const found =
      std::ranges::find_if(kTypes, [&](auto type) { return is_keyword(word, type); });
  if (found == kTypes.end()) {
    throw TextFault{word.data(),
                    fmt::format("{} is neither a type of bound nor a section", in_quotes(word))};
  }
  const auto type = static_cast<Type>(found - kTypes.begin());
  if (type < Type::bv || relax) return type;
  throw TextFault{
      word.data(),
      fmt::format("the bound type {} makes a column {}; denselp solves linear programs, "
                  "and --relax solves this model's relaxation",
                  *found,
                  type == Type::sc   ? "semi-continuous"
                  : type == Type::si ? "semi-integer"
                                     : "integer")};
}

}  // namespace

bool gives_lower(Type type) { return type != Type::up && type != Type::pl && type < Type::ui; }

bool gives_upper(Type type) { return type != Type::lo && type != Type::mi && type != Type::li; }

void refuse_misspelt_columns(const std::vector<std::string_view>& unused,
                             const NameTable& columns) {
  constexpr std::size_t kMostSlips = 100;  // more are a program's doing
  if (unused.size() > kMostSlips) return;
  for (Index j = 0; j < columns.size() - std::ssize(unused); ++j) {
    parallel::count_work(std::ssize(columns[j]) * std::ssize(unused));
    for (const std::string_view name : unused) {
      if (!may_be_misspelt(name, columns[j])) continue;
      throw TextFault{name.data(),
                      fmt::format("{} may be the column {} misspelt, or an unused one; correct "
                                  "it, or give it a cost of 0 in the COLUMNS section",
                                  in_quotes(name), in_quotes(columns[j]))};
    }
  }
}

template <class Number>
BoundLine<Number> parse_bound_line(const Fields& fields, const NameTable& columns, bool relax) {
  const Type type = type_of(fields[0], relax);
  const bool needs_value = type < Type::fr || type > Type::bv;
  if (fields.size() < (needs_value ? 3 : 2) || fields.size() > 4) {
    throw TextFault{fields.place(),
                    fmt::format("a bound of type {} needs a set name, a column{}", fields[0],
                                needs_value ? " and a value" : " and no more")};
  }
  // The set's name may be missing, and a needless value may be there.
  const auto is_column = [&](int f) { return columns.find(fields[f]) != NameTable::kUnknown; };
  const bool has_set =
      fields.size() == 4 || (fields.size() == 3 && !needs_value && (is_column(2) || !is_column(1)));
  const int at = has_set ? 2 : 1;
  // Only a line in full may bring a new column. Any other is misspelt, or in the other layout.
  if (!is_column(at) && (!has_set || fields.size() != (needs_value ? 4 : 3))) {
    const bool lacks_value = !has_set && fields.size() == 3 && is_column(2);
    throw TextFault{fields.place(),
                    lacks_value
                        ? fmt::format("the bound on column {} has no value", in_quotes(fields[2]))
                        : fmt::format("unknown column {}: it is not in the COLUMNS section",
                                      in_quotes(fields[at]))};
  }
  const Number value = at + 1 < fields.size() ? parse_bound<Number>(fields[at + 1]) : Number();
  if (needs_value &&
      ((gives_lower(type) && value == kInfinity) || (gives_upper(type) && value == -kInfinity))) {
    throw TextFault{fields.place(), fmt::format("column {} cannot be held at {}",
                                                in_quotes(fields[at]), to_text(value))};
  }
  return {type, has_set ? fields[1] : "", fields[at], value};
}

template <class Number>
void ColumnBounds<Number>::apply(Index j, const BoundLine<Number>& line) {
  if (j == std::ssize(columns_)) columns_.emplace_back();
  Column& column = columns_[j];
  const Column before = column;
  switch (line.type) {
    case Type::up:
    case Type::ui: column.upper = line.value; break;
    case Type::lo:
    case Type::li: column.lower = line.value; break;
    case Type::fx: column = {line.value, line.value}; break;
    case Type::fr: column = {-kInfinity, kInfinity}; break;
    case Type::mi: column.lower = -kInfinity; break;
    case Type::pl: column.upper = kInfinity; break;
    case Type::bv: column = {0, 1}; break;
    case Type::sc:
    case Type::si: column = {column.lower, line.value, true}; break;
  }
  if ((before.lower && column.lower < before.lower) ||
      (before.upper && column.upper > before.upper)) {
    throw TextFault{line.column.data(),
                    fmt::format("column {} has a tighter bound above, which this one may replace "
                                "or join; keep one of the two",
                                in_quotes(line.column))};
  }
}

template <class Number>
typename ColumnBounds<Number>::Defaults ColumnBounds<Number>::write_to(
    BasicModel<Number>& model, const std::vector<Index>& integers) {
  Defaults defaults;
  for (const Index j : integers) {
    if (columns_[j].lower || columns_[j].upper) continue;
    columns_[j].upper = 1;
    ++defaults.binary;
  }
  for (Index j = 0; j < std::ssize(columns_); ++j) {
    const Column& column = columns_[j];
    const Number upper = column.upper.value_or(kInfinity);
    const Number lower = column.lower.value_or(upper < 0 ? -kInfinity : 0);
    defaults.unbounded_below += !column.lower && upper < 0 ? 1 : 0;
    model.column_lower[j] = column.may_be_zero ? std::min(lower, Number()) : lower;
    model.column_upper[j] = column.may_be_zero ? std::max(upper, Number()) : upper;
  }
  return defaults;
}

template BoundLine<double> parse_bound_line(const Fields&, const NameTable&, bool);
template class ColumnBounds<double>;
template BoundLine<Rational> parse_bound_line(const Fields&, const NameTable&, bool);
template class ColumnBounds<Rational>;

}  // namespace denselp::io::mps
