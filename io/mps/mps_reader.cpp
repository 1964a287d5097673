#include "io/mps/mps_reader.hpp"

#include <cmath>

#include "io/mps/bounds_section.hpp"
#include "io/mps/columns_section.hpp"
#include "io/mps/named_sets.hpp"
#include "io/mps/preamble.hpp"
#include "io/mps/quadratic_section.hpp"
#include "io/text/numbers.hpp"
#include "io/text/vocabulary.hpp"

namespace denselp::io {
namespace {

using namespace mps;

constexpr const char* kBothSenses =
    "the file says both to minimise and to maximise; keep one of the two";

template <class Number>
class Reader {
 public:
  using Model = BasicModel<Number>;

  Reader(const TextFile& file, Layout layout, bool relax)
      : file_(file), rest_(file.text()), layout_(layout), relax_(relax) {}

  Model read(const ReadOptions& options) {
    const Preamble preamble = take_preamble(rest_);
    while (section_ != Section::end) {
      if (rest_.empty()) throw cut_off();
      const std::string_view line = take_line(rest_);
      if (line.starts_with('*') || trimmed(line).empty()) continue;
      if (const auto header = header_of(line)) {
        begin(*header, line.data());
      } else {
        read_data(line);
      }
    }
    refuse_later_sections();
    apply(preamble);
    for (const auto& [place, text] : sets_.ignored())
      warnings_.push_back(file_.remark_at(place, text));
    Model model = finish();
    for (const std::string& warning : warnings_) options.warn(warning);
    return model;
  }

 private:
  struct Row {
    char type;  // E, L or G
    std::optional<Number> rhs;
    std::optional<Number> range;
  };

  TextFault cut_off() const {
    if (!section_) return {file_.text().data(), "the file holds no model"};
    return {&trimmed(file_.text()).back(), "the file ends without ENDATA; it may be cut off"};
  }

  // Some writers put a quadratic part after the linear model's ENDATA.
  void refuse_later_sections() {
    std::string_view first;
    while (!rest_.empty()) {
      const std::string_view line = take_line(rest_);
      const auto header = header_of(line);
      if (first.empty() && header && header->section != Section::name &&
          header->section != Section::end)
        first = line;
    }
    if (first.empty()) return;
    const std::string_view keyword = take_word(first);
    throw TextFault{
        keyword.data(),
        fmt::format(
            "the section {} follows ENDATA, and may or may not belong to the model; move it "
            "above ENDATA, or delete it",
            keyword)};
  }

  // Its faults are the same in either layout, so they are no reason to try the other.
  void apply(const Preamble& preamble) {
    if (preamble.title != nullptr)
      warnings_.push_back(file_.remark_at(preamble.title, "the text above the model is ignored"));
    if (preamble.pulps_maximum != nullptr && sense_ != Sense::maximize) {
      if (sense_) throw file_.error_at(preamble.pulps_maximum, kBothSenses);
      sense_ = Sense::maximize;
      warnings_.push_back(
          file_.remark_at(preamble.pulps_maximum, "the model is maximised, as this comment says"));
    }
    if (preamble.titles_maximum == nullptr || sense_) return;
    throw file_.error_at(preamble.titles_maximum,
                         "this title speaks of a maximum, and MPS is minimised by default; add the "
                         "line OBJSENSE MAX or OBJSENSE MIN above ROWS");
  }

  void begin(const Header& header, const char* place) {
    section_ = header.section;
    if (header.section == Section::name) name_ = header.argument;
    if (header.section == Section::sense && !header.argument.empty()) read_sense(header.argument);
    if (header.section == Section::objective_name && !header.argument.empty())
      objective_name_ = header.argument;
    const bool is_early =
        header.section >= Section::objective_name && header.section <= Section::columns;
    if (is_early && has_columns_) throw TextFault{place, "this section cannot follow COLUMNS"};
    if (has_columns_ && (section_ == Section::triangle_of_q || section_ == Section::whole_q))
      begin_quadratic(header, place);
    if (header.section < Section::columns || has_columns_) return;

    if (header.section != Section::columns)
      throw TextFault{place, "the COLUMNS section is missing before this one"};
    if (!objective_name_.empty() && !has_objective_) {
      throw TextFault{objective_name_.data(), fmt::format("the objective {} is not a row of type N",
                                                          in_quotes(objective_name_))};
    }
    columns_ = read_columns<Number>(file_, rest_, layout_, row_table_, relax_);
    bounds_ = ColumnBounds<Number>(columns_.names.size());
    has_columns_ = true;
  }

  void begin_quadratic(const Header& header, const char* place) {
    const std::string_view row = header.argument;
    if (!row.empty() && row_table_.row[row_table_.find(row, 0)] != RowTable::kObjective) {
      throw TextFault{place, fmt::format("this section makes the row {} a quadratic constraint; "
                                         "only the objective may be quadratic",
                                         in_quotes(row))};
    }
    if (quadratic_) {
      throw TextFault{place,
                      "a second quadratic section may add to the first or replace it; join the "
                      "two, or delete one"};
    }
    quadratic_.emplace(header.section == Section::whole_q);
  }

  void read_data(std::string_view line) {
    switch (section_.value_or(Section::name)) {
      case Section::sense: return read_sense(trimmed(line));
      case Section::objective_name: objective_name_ = trimmed(line); return;
      case Section::rows: return read_row(Fields(line, layout_));
      case Section::rhs:
      case Section::ranges: return read_sides(Fields(line, layout_));
      case Section::bounds: return read_bound(Fields(line, layout_));
      case Section::triangle_of_q:
      case Section::whole_q: return quadratic_->read_line(Fields(line, layout_), columns_.names);
      default:
        throw TextFault{line.data(),
                        fmt::format("expected an MPS section such as NAME or ROWS, but found {}",
                                    in_quotes(trimmed(line)))};
    }
  }

  void read_sense(std::string_view word) {
    const auto sense = sense_of(word);
    if (!sense) {
      throw TextFault{word.data(), fmt::format("the objective's sense must be MIN or MAX, not {}",
                                               in_quotes(word))};
    }
    if (sense_.value_or(*sense) != sense) throw file_.error_at(word.data(), kBothSenses);
    sense_ = sense;
  }

  void read_row(const Fields& fields) {
    if (fields.size() == 0) return;
    const auto is_type = [&](char type) { return is_keyword(fields[0], {&type, 1}); };
    constexpr std::string_view kTypes = "NELG";
    const auto* const type = std::ranges::find_if(kTypes, is_type);
    if (type == kTypes.end()) {
      throw TextFault{fields.place(),
                      fmt::format("{} is neither a type of row (N, E, L, G) nor a section",
                                  in_quotes(fields[0]))};
    }
    if (fields.size() != 2) throw TextFault{fields.place(), "a row needs a type and one name"};
    if (row_table_.names.add(fields[1]) != std::ssize(row_table_.row)) {
      throw TextFault{fields.place(),
                      fmt::format("there is a row {} already", in_quotes(fields[1]))};
    }
    if (*type != 'N') {
      row_table_.row.push_back(row_table_.matrix_rows++);
      rows_.push_back({*type});
      return;
    }
    const bool is_objective =
        objective_name_.empty() ? !has_objective_ : fields[1] == objective_name_;
    row_table_.row.push_back(is_objective ? RowTable::kObjective : RowTable::kIgnored);
    has_objective_ = has_objective_ || is_objective;
  }

  void read_sides(const Fields& fields) {
    if (fields.size() < 2 || fields.size() > 5) {
      throw TextFault{
          fields.place(),
          fmt::format(
              "expected a section, or a set name and one or two pairs of a row and a value, at {}",
              in_quotes(fields[0]))};
    }
    const int first = fields.size() % 2;
    const bool used = sets_.enter(*section_, first == 1 ? fields[0] : "");
    for (int f = first; f < fields.size(); f += 2) {
      const Index name = row_table_.find(fields[f], 0);
      const Index row = row_table_.row[name];
      if (row != RowTable::kIgnored) sets_.give(name);
      const Number value = row == RowTable::kObjective ? parse_coefficient<Number>(fields[f + 1])
                                                       : parse_bound<Number>(fields[f + 1]);
      if (used && row == RowTable::kObjective && section_ == Section::rhs)
        set_once(objective_rhs_, value, fields[f]);
      if (used && row >= 0) set_side(rows_[row], value, fields[f]);
    }
  }

  static void set_once(std::optional<Number>& side, const Number& value, std::string_view row) {
    if (side && *side != value) {
      throw TextFault{row.data(), fmt::format("row {} has the value {} in this section already",
                                              in_quotes(row), to_text(*side))};
    }
    side = value;
  }

  void set_side(Row& row, const Number& value, std::string_view name) const {
    set_once(section_ == Section::rhs ? row.rhs : row.range, value, name);
    const auto [lower, upper] = bounds_of(row);
    if (lower < kInfinity && upper > -kInfinity) return;
    throw TextFault{name.data(),
                    fmt::format("row {} of type {} cannot be held at an infinite value",
                                in_quotes(name), row.type)};
  }

  static std::pair<Number, Number> bounds_of(const Row& row) {
    const Number rhs = row.rhs.value_or(0);
    const Number range = row.range.value_or(row.type == 'E' ? 0 : kInfinity);
    const bool upward = row.type == 'G' || (row.type == 'E' && range >= 0);
    const Number width = upward ? magnitude(range) : -magnitude(range);
    const Number far = is_infinite(width) ? width : rhs + width;
    return upward ? std::pair(rhs, far) : std::pair(far, rhs);
  }

  void read_bound(const Fields& fields) {
    const auto line = parse_bound_line<Number>(fields, columns_.names, relax_);
    const bool used = sets_.enter(Section::bounds, line.set);
    const Index known = columns_.names.size();
    const Index j = used ? columns_.names.add(line.column) : columns_.names.find(line.column);
    if (j == NameTable::kUnknown) return;
    if (gives_lower(line.type)) sets_.give(2 * j);
    if (gives_upper(line.type)) sets_.give(2 * j + 1);
    if (used) bounds_.apply(j, line);
    if (j == known) unused_.push_back(line.column);
  }

  // OR-Tools lists a column with no entry in BOUNDS alone. A misspelt name looks the same.
  void add_unused_columns() {
    if (unused_.empty()) return;
    refuse_misspelt_columns(unused_, columns_.names);
    const auto& used = columns_.matrix;
    const Index count = columns_.names.size();
    warnings_.push_back(file_.remark_at(
        unused_[0].data(),
        fmt::format("the column {} is not in the COLUMNS section, and is read as an unused one ({} "
                    "in all)",
                    in_quotes(unused_[0]), unused_.size())));
    columns_.cost.resize(count);
    columns_.matrix = matrix_of_columns<Number>(used.rows(), count, [&](Index j, const auto& add) {
      if (j < used.columns()) used.storage().column(j).for_nonzeros(add);
    });
  }

  Model finish() {
    add_unused_columns();
    Model model(std::move(columns_.matrix));
    constexpr std::string_view kForClp = " FREE";  // which marks the layout
    model.name = name_.substr(0, name_.size() - (name_.ends_with(kForClp) ? kForClp.size() : 0));
    model.sense = sense_.value_or(Sense::minimize);
    model.offset = Number() - objective_rhs_.value_or(0);
    model.cost = std::move(columns_.cost);
    if (quadratic_) model.hessian = quadratic_->finish(columns_.names);
    for (Index j = 0; j < model.columns(); ++j) model.column_names.emplace_back(columns_.names[j]);
    for (Index name = 0; name < row_table_.names.size(); ++name) {
      const Index i = row_table_.row[name];
      if (i < 0) continue;
      model.row_names.emplace_back(row_table_.names[name]);
      std::tie(model.row_lower[i], model.row_upper[i]) = bounds_of(rows_[i]);
    }
    const auto [binary, unbounded_below] = bounds_.write_to(model, columns_.integers);
    const auto warn = [&](Index count, const char* what) {
      if (count > 0)
        warnings_.push_back(fmt::format("{}: {} ({} in all)", file_.path(), what, count));
    };
    warn(binary, "an integer column with no bounds is taken to lie between 0 and 1");
    warn(unbounded_below,
         "a column with a negative upper bound alone is taken to have no lower bound");
    return model;
  }

  const TextFile& file_;
  std::string_view rest_;
  Layout layout_;
  bool relax_;
  std::optional<Section> section_;
  NamedSets sets_;
  std::vector<std::string> warnings_;  // held back until this layout has proved right

  std::string_view name_;
  std::optional<Sense> sense_;
  std::string_view objective_name_;
  bool has_objective_ = false;
  std::optional<Number> objective_rhs_;
  RowTable row_table_;
  std::vector<Row> rows_;
  bool has_columns_ = false;
  ColumnsSection<Number> columns_;
  ColumnBounds<Number> bounds_{0};
  std::optional<QuadraticSection<Number>> quadratic_;
  std::vector<std::string_view> unused_;  // the columns that are in BOUNDS alone
};

}  // namespace

template <class Number>
BasicModel<Number> read_mps(const TextFile& file, const ReadOptions& options) {
  try {
    return read_in_either_layout(
        [&](Layout layout) { return Reader<Number>(file, layout, options.relax).read(options); });
  } catch (const TextFault& fault) {
    const std::string_view rest(fault.place, file.text().data() + file.text().size());
    const bool in_broken_last_line = rest.find('\n') == std::string_view::npos && !rest.empty() &&
                                     fault.cause.find("cut off") == std::string::npos;
    throw file.error_at(
        fault.place,
        fault.cause + (in_broken_last_line ? "; the file ends here, and may be cut off" : ""));
  }
}

template Model read_mps(const TextFile&, const ReadOptions&);
template ExactModel read_mps(const TextFile&, const ReadOptions&);

}  // namespace denselp::io
