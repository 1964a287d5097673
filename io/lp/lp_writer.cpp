#include "io/lp/lp_writer.hpp"

#include <cmath>
#include <map>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/number/numbers.hpp"
#include "io/lp/lp_names.hpp"
#include "io/lp/lp_sections.hpp"
#include "io/text/bulk_text.hpp"
#include "io/text/encoding.hpp"
#include "io/text/legal_names.hpp"
#include "io/text/symmetric_matrix.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kSymbols = "!\"#$%&(),.?@_{}~'";

std::string legal_in_lp(std::string name) {
  for (char& c : name) {
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (c == '[' || c == ']') c = c == '[' ? '(' : ')';
    if (!letter && !is_digit(c) && kSymbols.find(c) == std::string_view::npos) c = '_';
  }
  // Some readers try each word as a number first.
  const bool like_number = name.empty() || is_digit(name[0]) || name[0] == '.' || name[0] == ',' ||
                           is_any_keyword(name.substr(0, 3), {"INF", "NAN"});
  return like_number || lp::is_reserved(name) ? "_" + name : name;
}

// No column keeps a name that would be read back as algebra.
LegalNames names_in_lp(const Model& model) {
  NameTable columns;
  for (Index j = 0; j < model.columns(); ++j) columns.add(legal_in_lp(model.column_name(j)));
  const lp::NameJudge judge(columns);
  return {model, [&](std::string name) {
            name = legal_in_lp(std::move(name));
            if (columns.find(name) == NameTable::kUnknown || !judge.algebra_in(name)) return name;
            std::ranges::replace_if(
                name, [](char c) { return kSymbols.find(c) != std::string_view::npos; }, '_');
            return name;
          }};
}

// The terms of one row, on lines of a length that every reader takes.
class Sum {
 public:
  Sum(Text& text, const std::string& label) : text_(text), line_start_(text.size()) {
    append(text, " " + label + ":");
  }

  void add(double coefficient, std::string_view name) {
    constexpr std::size_t kWidth = 100;
    if (text_.size() - line_start_ > kWidth) {
      text_.push_back('\n');
      line_start_ = text_.size();
    }
    append(text_, coefficient < 0 ? " - " : " + ");
    append(text_, std::abs(coefficient));
    if (!name.empty()) text_.push_back(' ');
    append(text_, name);
  }

  // Passes on the text so far, and goes on in a new line.
  void flush_to(OutputFile& file) {
    text_.push_back('\n');
    file.write({text_.data(), text_.size()});
    text_.clear();
    line_start_ = 0;
  }

 private:
  Text& text_;
  std::size_t line_start_;
};

std::string bound_line(const std::string& name, double lower, double upper) {
  if (lower == upper) return fmt::format(" {} = {}\n", name, lower);
  if (upper < kInfinity) return fmt::format(" {} <= {} <= {}\n", lower, name, upper);
  if (lower == -kInfinity) return fmt::format(" {} free\n", name);
  return lower == 0 ? "" : fmt::format(" {} >= {}\n", name, lower);
}

class Writer {
 public:
  explicit Writer(const Model& model)
      : model_(model), names_(names_in_lp(model)), rows_(transposed(model.matrix)) {
    for (Index i = 0; i < model.rows(); ++i) {
      if (std::isinf(model.row_lower[i]) || std::isinf(model.row_upper[i]) ||
          model.row_lower[i] == model.row_upper[i])
        continue;
      range_columns_[i] = names_.among_columns.variant_of(names_.rows[i] + "_range");
    }
    if (!range_columns_.empty())
      names_.warnings.push_back(
          fmt::format("each ranged row is written with a column of its own ({} in all)",
                      range_columns_.size()));
  }

  std::vector<std::string> write(OutputFile& file) {
    Text text;
    if (!model_.name.empty()) append(text, fmt::format("\\ {}\n", printable(model_.name)));
    append(text, model_.sense == Sense::maximize ? "Maximize\n" : "Minimize\n");
    // Every column is named here, which keeps their order.
    Sum objective(text, names_.among_rows.variant_of("obj"));
    for (Index j = 0; j < model_.columns(); ++j) objective.add(model_.cost[j], names_.columns[j]);
    if (model_.hessian.nonzeros() > 0) add_hessian(objective, text, file);
    if (model_.offset != 0) objective.add(model_.offset, "");
    append(text, "\nSubject To\n");
    file.write({text.data(), text.size()});
    write_pieces(
        file, model_.rows(), [&](Index i) { return rows_.storage().column(i).size; },
        [&](Index i, Text& piece) { format_row(i, piece); });

    std::string bounds = "Bounds\n";
    for (Index j = 0; j < model_.columns(); ++j)
      bounds += bound_line(names_.columns[j], model_.column_lower[j], model_.column_upper[j]);
    for (const auto& [i, name] : range_columns_)
      bounds += bound_line(name, model_.row_lower[i], model_.row_upper[i]);
    file.write(bounds + "End\n");
    return names_.warnings;
  }

 private:
  void add_hessian(Sum& objective, Text& text, OutputFile& file) const {
    constexpr std::size_t kMostHeld = 1U << 20U;
    const Matrix q = exactly_symmetric(model_.hessian);
    append(text, " + [");
    for (Index j = 0; j < q.columns(); ++j) {
      const std::string& name = names_.columns[j];
      q.storage().column(j).for_nonzeros([&](Index i, double value) {
        if (i == j) objective.add(value, name + " ^ 2");
        if (i > j) objective.add(2 * value, name + " * " + names_.columns[i]);
      });
      if (text.size() > kMostHeld) objective.flush_to(file);
    }
    append(text, " ] / 2");
  }

  void format_row(Index i, Text& text) const {
    Sum sum(text, names_.rows[i]);
    const Entries row = rows_.storage().column(i);
    if (row.size == 0 && model_.columns() > 0) sum.add(0, names_.columns[0]);
    row.for_nonzeros([&](Index j, double value) { sum.add(value, names_.columns[j]); });
    const double lower = model_.row_lower[i];
    const double upper = model_.row_upper[i];
    if (const auto range = range_columns_.find(i); range != range_columns_.end()) {
      sum.add(-1, range->second);
      return append(text, " = 0\n");
    }
    append(text, lower == upper ? " = " : upper < kInfinity ? " <= " : " >= ");
    append(text, upper < kInfinity ? upper : std::max(lower, -1e30));
    text.push_back('\n');
  }

  const Model& model_;
  LegalNames names_;
  Matrix rows_;
  std::map<Index, std::string> range_columns_;
};

}  // namespace

std::vector<std::string> write_lp(const Model& model, OutputFile& file) {
  return Writer(model).write(file);
}

}  // namespace denselp::io
