#include "io/mps/mps_writer.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/matrix_storage.hpp"
#include "io/text/bulk_text.hpp"
#include "io/text/legal_names.hpp"
#include "io/text/symmetric_matrix.hpp"

namespace denselp::io {
namespace {

constexpr double kNoBound = 1e30;

struct RowForm {
  char type;
  double rhs;
  double range = 0;
};

// A reader adds the range to the right-hand side, so the end that survives rounding is chosen.
RowForm form_of(double lower, double upper) {
  if (lower == upper) return {'E', lower};
  if (lower == -kInfinity) return {'L', std::min(upper, kNoBound)};
  if (upper == kInfinity) return {'G', lower};
  const double range = upper - lower;
  return lower + range == upper ? RowForm{'G', lower, range} : RowForm{'L', upper, range};
}

std::string legal_in_mps(std::string name) {
  std::ranges::replace_if(name, [](unsigned char c) { return c <= ' '; }, '_');
  return name.empty() || name[0] == '$' || name[0] == '\'' ? "_" + name : name;
}

class Writer {
 public:
  Writer(const Model& model, OutputFile& file)
      : model_(model),
        file_(file),
        names_(model, legal_in_mps),
        objective_(names_.among_rows.variant_of("obj")) {
    for (Index i = 0; i < model.rows(); ++i)
      forms_.push_back(form_of(model.row_lower[i], model.row_upper[i]));
  }

  std::vector<std::string> write() {
    // Clp takes a file for fixed MPS unless this line ends in FREE.
    put("NAME {} FREE\n", model_.name.empty() ? "model" : legal_in_mps(model_.name));
    if (model_.sense == Sense::maximize) put("OBJSENSE\n MAX\n");
    put("ROWS\n N {}\n", objective_);
    for (Index i = 0; i < model_.rows(); ++i) put(" {} {}\n", forms_[i].type, names_.rows[i]);
    put("COLUMNS\n");
    flush();
    write_pieces(
        file_, model_.columns(), [&](Index j) { return model_.matrix.storage().column(j).size; },
        [&](Index j, Text& text) { format_column(j, text); });
    put("RHS\n");
    if (model_.offset != 0) put(" rhs {} {}\n", objective_, -model_.offset);
    for (Index i = 0; i < model_.rows(); ++i) {
      if (forms_[i].rhs != 0) put(" rhs {} {}\n", names_.rows[i], forms_[i].rhs);
    }
    put("RANGES\n");
    for (Index i = 0; i < model_.rows(); ++i) {
      if (forms_[i].range != 0) put(" range {} {}\n", names_.rows[i], forms_[i].range);
    }
    put("BOUNDS\n");
    for (Index j = 0; j < model_.columns(); ++j) write_bounds(j);
    if (model_.hessian.nonzeros() > 0) write_hessian();
    put("ENDATA\n");
    flush();
    return names_.warnings;
  }

 private:
  template <class... Arguments>
  void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
  }

  void flush() {
    file_.write(text_);
    text_.clear();
  }

  void format_column(Index j, Text& text) const {
    const std::string start = " " + names_.columns[j] + " ";
    const auto entry = [&](const std::string& row, double value) {
      append(text, start);
      append(text, row);
      text.push_back(' ');
      append(text, value);
      text.push_back('\n');
    };
    entry(objective_, model_.cost[j]);
    model_.matrix.storage().column(j).for_nonzeros(
        [&](Index i, double value) { entry(names_.rows[i], value); });
  }

  void write_bounds(Index j) {
    const double lower = model_.column_lower[j];
    const double upper = model_.column_upper[j];
    const std::string& name = names_.columns[j];
    if (lower == upper) return put(" FX bound {} {}\n", name, lower);
    if (lower == -kInfinity) {
      put(" {} bound {}\n", upper == kInfinity ? "FR" : "MI", name);
    } else if (lower != 0 || upper < 0) {
      put(" LO bound {} {}\n", name, lower);
    }
    if (upper < kInfinity) put(" UP bound {} {}\n", name, upper);
  }

  void write_hessian() {
    put("QUADOBJ\n");
    flush();
    const Matrix q = exactly_symmetric(model_.hessian);
    write_pieces(
        file_, q.columns(), [&](Index j) { return q.storage().column(j).size; },
        [&](Index j, Text& text) {
          q.storage().column(j).for_nonzeros([&](Index i, double value) {
            if (i < j) return;
            append(text, " " + names_.columns[j] + " " + names_.columns[i] + " ");
            append(text, value);
            text.push_back('\n');
          });
        });
  }

  const Model& model_;
  OutputFile& file_;
  LegalNames names_;
  std::string objective_;
  std::vector<RowForm> forms_;
  std::string text_;
};

}  // namespace

std::vector<std::string> write_mps(const Model& model, OutputFile& file) {
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] <= model.row_upper[i]) continue;
    throw std::invalid_argument(
        fmt::format("MPS cannot hold row {}, whose lower bound exceeds its upper; write LP or .npz",
                    model.row_name(i)));
  }
  return Writer(model, file).write();
}

}  // namespace denselp::io
