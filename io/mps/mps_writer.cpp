#include "io/mps/mps_writer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/model/matrix_storage.hpp"
#include "parallel/tasks.hpp"
#include "parallel/threads.hpp"

namespace denselp::io {
namespace {

constexpr Index kEntriesPerTask = 1 << 15;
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

class Writer {
 public:
  Writer(const Model& model, OutputFile& file) : model_(model), file_(file) {
    for (Index i = 0; i < model.rows(); ++i) {
      row_names_.push_back(model.row_name(i));
      forms_.push_back(form_of(model.row_lower[i], model.row_upper[i]));
    }
    while (std::ranges::find(row_names_, objective_) != row_names_.end()) objective_ += '_';
  }

  void write() {
    // Clp takes a file for fixed MPS unless this line ends in FREE.
    put("NAME {} FREE\n", model_.name.empty() ? "model" : model_.name);
    if (model_.sense == Sense::maximize) put("OBJSENSE\n MAX\n");
    put("ROWS\n N {}\n", objective_);
    for (Index i = 0; i < model_.rows(); ++i) put(" {} {}\n", forms_[i].type, row_names_[i]);
    put("COLUMNS\n");
    flush();
    write_columns();
    put("RHS\n");
    if (model_.offset != 0) put(" rhs {} {}\n", objective_, -model_.offset);
    for (Index i = 0; i < model_.rows(); ++i) {
      if (forms_[i].rhs != 0) put(" rhs {} {}\n", row_names_[i], forms_[i].rhs);
    }
    put("RANGES\n");
    for (Index i = 0; i < model_.rows(); ++i) {
      if (forms_[i].range != 0) put(" range {} {}\n", row_names_[i], forms_[i].range);
    }
    put("BOUNDS\n");
    for (Index j = 0; j < model_.columns(); ++j) write_bounds(j);
    put("ENDATA\n");
    flush();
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

  void format_column(Index j, fmt::memory_buffer& text) const {
    const std::string name = model_.column_name(j);
    const auto entry = [&](const std::string& row, double value) {
      fmt::format_to(fmt::appender(text), FMT_COMPILE(" {} {} {}\n"), name, row, value);
    };
    entry(objective_, model_.cost[j]);
    model_.matrix.storage().column(j).for_nonzeros(
        [&](Index i, double value) { entry(row_names_[i], value); });
  }

  void write_columns() {
    std::vector<fmt::memory_buffer> texts(8 * static_cast<std::size_t>(parallel::threads()));
    for (Index next = 0; next < model_.columns();) {
      std::vector<Index> edges{next};
      while (edges.size() <= texts.size()) {
        for (Index entries = 0; entries < kEntriesPerTask && next < model_.columns(); ++next) {
          entries += model_.matrix.storage().column(next).size + 1;
        }
        edges.push_back(next);
      }
      parallel::for_tasks(std::ssize(texts), [&](Index task) {
        texts[task].clear();
        for (Index j = edges[task]; j < edges[task + 1]; ++j) format_column(j, texts[task]);
      });
      for (const auto& text : texts) file_.write({text.data(), text.size()});
    }
  }

  void write_bounds(Index j) {
    const double lower = model_.column_lower[j];
    const double upper = model_.column_upper[j];
    const std::string name = model_.column_name(j);
    if (lower == upper) return put(" FX bound {} {}\n", name, lower);
    if (lower == -kInfinity) {
      put(" {} bound {}\n", upper == kInfinity ? "FR" : "MI", name);
    } else if (lower != 0 || upper < 0) {
      put(" LO bound {} {}\n", name, lower);
    }
    if (upper < kInfinity) put(" UP bound {} {}\n", name, upper);
  }

  const Model& model_;
  OutputFile& file_;
  std::string objective_ = "obj";
  std::vector<std::string> row_names_;
  std::vector<RowForm> forms_;
  std::string text_;
};

}  // namespace

void write_mps(const Model& model, OutputFile& file) { Writer(model, file).write(); }

}  // namespace denselp::io
