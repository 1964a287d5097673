#include "io/table/table_reader.hpp"

#include <set>

#include "io/table/margins.hpp"
#include "io/table/model_grid.hpp"
#include "io/text/encoding.hpp"
#include "io/text/row_labels.hpp"
#include "io/text/rowwise_matrix.hpp"

namespace denselp::io {
namespace {

using namespace table;

template <class Number>
class Reader {
 public:
  Reader(const TextFile& file, const ReadOptions& options, char separator)
      : file_(file),
        options_(options),
        separator_(separator),
        grid_(split_lines(file.text(), separator), separator) {}

  BasicModel<Number> read() {
    if (grid_.variables.empty()) {
      throw TextFault{
          file_.text().data(),
          "the file holds no model: it is not MPS, not CPLEX LP and not a table of numbers"};
    }
    const auto holds_numbers = [&](std::size_t c) {
      return (c >= grid_.labels && c <= grid_.variables.back()) || c == grid_.side ||
             c == grid_.lower || c == grid_.upper;
    };
    decimal_commas_ = has_decimal_commas(grid_.body, holds_numbers, separator_);
    read_objective(grid_.body[0]);
    for (const Line& line : std::span(grid_.body).subspan(1)) read_row(line);
    model_.matrix = matrix_.finish(row_labels_.size(), std::ssize(model_.cost));
    model_.row_names = row_labels_.finish("r", file_, options_.warn);
    if (zeros_ > 0)
      options_.warn(
          fmt::format("{}: an empty cell is read as zero ({} in all)", file_.path(), zeros_));
    return std::move(model_);
  }

 private:
  Number coefficient(std::string_view cell) const {
    if (is_missing(cell))
      throw TextFault{cell.data(), fmt::format("{} may be a zero, or a number that is not known: "
                                               "write the number",
                                               in_quotes(cell))};
    return parse_cell(cell, decimal_commas_, parse_coefficient<Number>);
  }
  Number bound(std::string_view cell) const {
    return parse_cell(cell, decimal_commas_, parse_bound<Number>);
  }
  static std::string_view cell_in(const Line& line, std::optional<std::size_t> column) {
    const std::string_view cell = cell_at(line, column.value_or(line.size()));
    return is_missing(cell) ? cell.substr(0, 0) : cell;
  }

  void read_objective(const Line& line) {
    UniqueNames names;
    for (const std::size_t c : grid_.variables) {
      model_.cost.push_back(coefficient(line[c]));
      const std::string_view heading = grid_.header.empty() ? "" : cell_at(grid_.header, c);
      model_.column_names.push_back(heading.empty() ? fmt::format("x{}", model_.cost.size())
                                                    : text_of(heading));
      if (!names.reserve(model_.column_names.back()))
        throw TextFault{
            (heading.empty() ? line[c] : heading).data(),
            fmt::format("there is a column {} already", in_quotes(model_.column_names.back()))};
    }
    model_.column_lower.assign(model_.cost.size(), 0);
    model_.column_upper.assign(model_.cost.size(), kInfinity);
    std::optional<Sense> sense = sense_in(grid_.label_of(line));
    for (const auto& column : {grid_.relation, grid_.side}) {
      const std::string_view cell = cell_in(line, column);
      if (sense_of(cell)) take_sense(sense, cell);
      if (cell.empty() || sense_of(cell) || (looks_numeric(cell) && coefficient(cell) == 0))
        continue;
      throw TextFault{
          cell.data(),
          fmt::format("the objective has {} beside its costs, which may be a constant, a "
                      "total or one cost too many: delete it",
                      in_quotes(cell))};
    }
    read_titles(sense);
    const std::string label = grid_.label_of(line);
    const bool is_plain =
        std::ranges::all_of(label, [](char c) { return is_digit(c) || c == ' '; }) ||
        is_any_keyword(label, {"COST", "COSTS", "C", "OBJ", "OBJECTIVE", "F", "Z", "LOSS"});
    if (!sense && !is_plain) {
      throw TextFault{
          line[0].data(),
          fmt::format(
              "the objective {} may be minimised or maximised: begin its row with min or max",
              in_quotes(label))};
    }
    model_.sense = sense.value_or(Sense::minimize);
  }

  static void take_sense(std::optional<Sense>& sense, std::string_view text) {
    if (std::exchange(sense, sense_in(text)).value_or(sense_in(text).value()) == sense) return;
    throw TextFault{text.data(), "this names another sense than the objective has"};
  }

  void read_titles(std::optional<Sense>& sense) const {
    const char* title = nullptr;
    for (Line cells : grid_.titles) {
      std::erase(cells, "");
      if (cells.size() == 1 && sense_of(cells[0])) {
        take_sense(sense, cells[0]);
        continue;
      }
      if (title == nullptr) title = cells[0].data();
      if (2 * count_numeric(cells) > cells.size())
        throw TextFault{cells[0].data(),
                        "these numbers stand above the objective, and fit no header: delete the "
                        "line, or begin it with #"};
      if (grid_.side && !grid_.relation && cells.size() > 2 &&
          std::ranges::any_of(cells, [](auto cell) { return bound_named(cell).has_value(); }))
        throw TextFault{cells[0].data(),
                        "this may be a title, or a header that does not fit the columns: begin it "
                        "with #, or put each name that has a space in quotes"};
      if (!sense &&
          std::ranges::any_of(cells, [](auto cell) { return sense_in(cell) == Sense::maximize; }))
        throw TextFault{
            cells[0].data(),
            "this title speaks of a maximum; begin the objective's row with min or max"};
    }
    if (title != nullptr)
      options_.warn(file_.remark_at(title, "this is taken for a title, and ignored"));
  }

  void read_row(const Line& line) {
    const char* const place = line[0].data();
    const std::string label = grid_.label_of(line);
    const std::array sides{cell_in(line, grid_.side), cell_in(line, grid_.lower),
                           cell_in(line, grid_.upper)};
    const std::string_view relation = cell_in(line, grid_.relation);
    const bool has_side = !std::ranges::all_of(sides, &std::string_view::empty);
    const auto named =
        grid_.labels > 0 ? bound_named(cell_at(line, grid_.labels - 1)) : std::nullopt;
    if (const auto side = named ? named : bound_named(label); side && !has_side && relation.empty())
      return read_bounds(line, *side);
    if (!relation_in(relation) && is_total_caption(label))
      throw TextFault{place,
                      "this may be a spreadsheet's total: delete it, or give it a relation if it "
                      "is a constraint"};
    if (!has_side || (grid_.relation && !relation_in(relation))) {
      throw TextFault{
          place,
          fmt::format("this row{} has {} numbers, but needs {}: one for each of the objective's "
                      "{}, and a right-hand side{}",
                      label.empty() ? "" : ", labelled " + in_quotes(label) + ",",
                      count_numeric(std::span(line).subspan(std::min(grid_.labels, line.size()))),
                      model_.cost.size() + 1, model_.cost.size(),
                      grid_.relation ? ", with <=, = or >= in the other rows' column" : "")};
    }
    for (Index j = 0; const std::size_t c : grid_.variables) {
      zeros_ += line[c].empty() ? 1 : 0;
      matrix_.add(row_labels_.size(), j++, line[c].empty() ? Number() : coefficient(line[c]));
    }
    row_labels_.add(label, place);
    Number& lower = model_.row_lower.emplace_back(-kInfinity);
    Number& upper = model_.row_upper.emplace_back(kInfinity);
    const std::array relations{relation_in(relation).value_or(Relation::equal), Relation::at_least,
                               Relation::at_most};
    for (std::size_t s = 0; s < sides.size(); ++s) {
      if (!sides.at(s).empty()) impose(relations.at(s), bound(sides.at(s)), lower, upper, place);
    }
  }

  void read_bounds(const Line& line, Relation side) {
    if (!bounds_seen_.insert(side).second)
      throw TextFault{line[0].data(), "these bounds have been given already"};
    if (separator_ == kBlanks && line.size() <= grid_.variables.back())
      throw TextFault{line[0].data(),
                      "this row needs a bound for each variable; write inf or -inf for none"};
    for (Index j = 0; const std::size_t c : grid_.variables) {
      if (const std::string_view cell = cell_at(line, c); !cell.empty() && cell != "NA")
        impose(side, bound(cell), model_.column_lower[j], model_.column_upper[j], cell.data());
      ++j;
    }
  }

  const TextFile& file_;
  const ReadOptions& options_;
  char separator_;
  ModelGrid grid_;
  bool decimal_commas_ = false;
  Index zeros_ = 0;
  BasicModel<Number> model_;
  RowwiseMatrix<Number> matrix_;
  RowLabels row_labels_;
  std::set<Relation> bounds_seen_;
};

}  // namespace

template <class Number>
BasicModel<Number> read_table(const TextFile& file, const ReadOptions& options) {
  try {
    return Reader<Number>(file, options, find_separator(file.text(), is_number_or_relation)).read();
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

template BasicModel<double> read_table(const TextFile&, const ReadOptions&);
template BasicModel<Rational> read_table(const TextFile&, const ReadOptions&);

}  // namespace denselp::io
