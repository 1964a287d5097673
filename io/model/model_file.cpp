#include "io/model/model_file.hpp"

#include <filesystem>

#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "denselp/read.hpp"
#include "io/files/zip_archive.hpp"
#include "io/lp/lp_reader.hpp"
#include "io/lp/lp_writer.hpp"
#include "io/mat/mat_reader.hpp"
#include "io/model/foreign_formats.hpp"
#include "io/mps/mps_reader.hpp"
#include "io/mps/mps_writer.hpp"
#include "io/npz/npy_matrix.hpp"
#include "io/npz/npz_reader.hpp"
#include "io/npz/npz_writer.hpp"
#include "io/table/matrix_text.hpp"
#include "io/table/table_reader.hpp"
#include "io/text/file_endings.hpp"
#include "io/text/numbers.hpp"
#include "io/xlsx/workbook.hpp"

namespace denselp::io {
namespace {

enum class TextFormat { mps, lp, table };

bool has_lp_keyword(std::string_view text) {
  if (const std::string_view all = trimmed(text);
      all.size() > 3 && is_keyword(all.substr(all.size() - 3), "END"))
    return true;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    if (is_any_keyword(take_word(line),
                       {"SUBJECT", "SUCH", "ST", "S.T.", "ST:", "S.T.:", "BOUNDS", "END"}))
      return true;
  }
  return false;
}

TextFormat format_of(const TextFile& file) {
  constexpr int kLinesLookedAt = 30;
  const bool named_mps = has_extension(file.path(), ".MPS") || has_extension(file.path(), ".QPS");
  bool has_mps_word = false;
  bool has_objective = false;
  std::string_view rest = file.text();
  for (int lines = 0; lines < kLinesLookedAt && !rest.empty();) {
    std::string_view line = trimmed(take_line(rest));
    if (line.empty() || line.starts_with('*')) continue;
    if (is_keyword(line, "ROWS")) return TextFormat::mps;
    if (line.starts_with('\\')) return TextFormat::lp;
    has_objective = has_objective || begins_objective(line);
    const std::string_view word = take_word(line);
    has_mps_word =
        has_mps_word || (lines == 0 && word == "NAME" && (take_word(line), trimmed(line).empty()));
    ++lines;
  }
  if (has_objective && has_lp_keyword(file.text())) return TextFormat::lp;
  if (named_mps || has_mps_word) return TextFormat::mps;
  return has_extension(file.path(), ".LP") ? TextFormat::lp : TextFormat::table;
}

// None for a folder.
std::optional<FileBytes> bytes_at(const std::string& path) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) return std::nullopt;
  return FileBytes::read(path);
}

bool holds_arrays(const std::optional<FileBytes>& bytes) { return !bytes || is_zip(bytes->view()); }

template <class Read>
auto naming_the_file(const std::string& path, const Read& read) {
  try {
    return read();
  } catch (const std::invalid_argument& fault) {
    throw FileError(path, fault.what());
  } catch (const parallel::OutOfMemory& fault) {
    throw FileTooLarge(path, fault.what());
  } catch (const std::bad_alloc&) {
    throw FileTooLarge(path, "there is not enough memory to read it");
  }
}

template <class Number>
BasicModel<Number> read_text(const TextFile& file, const ReadOptions& options) {
  const TextFormat format = format_of(file);
  try {
    return format == TextFormat::mps  ? read_mps<Number>(file, options)
           : format == TextFormat::lp ? read_lp<Number>(file, options)
                                      : read_table<Number>(file, options);
  } catch (const FileError&) {
    refuse_foreign_text(file);
    throw;
  }
}

template <class Number>
BasicModel<Number> read_any_format(const std::string& path, const ReadOptions& options) {
  std::optional<FileBytes> bytes = bytes_at(path);
  if (bytes && options.see_bytes) options.see_bytes(*bytes);
  const std::string shown = is_standard_input(path) ? "standard input" : path;
  const std::optional<TextFile> sheet =
      bytes ? sheet_of_workbook(shown, bytes->view()) : std::nullopt;
  if (sheet) return read_table<Number>(*sheet, options);
  if (holds_arrays(bytes) || is_mat(shown, bytes->view())) {
    Model model = holds_arrays(bytes) ? read_npz(shown, bytes, options)
                                      : read_mat(shown, bytes->view(), options);
    validate(model);
    if constexpr (kIsExact<Number>)
      return exactly(model);
    else
      return model;
  }
  refuse_foreign_bytes(shown, bytes->view());
  const TextFile file(shown, std::move(*bytes));
  BasicModel<Number> model = read_text<Number>(file, options);
  if constexpr (!kIsExact<Number>) validate(model);  // a sum may have overflowed
  return model;
}

void warn_of_huge_bounds(const Model& model, std::vector<std::string>& warnings) {
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    for (const double bound : {bounds_of(model, k).lower, bounds_of(model, k).upper}) {
      if (std::abs(bound) < kInfiniteBound || std::isinf(bound)) continue;
      warnings.push_back(
          fmt::format("the bound {} of {} will be read back as infinite; .npz keeps it", bound,
                      describe(model, k)));
      return;
    }
  }
}

}  // namespace

template <class Number>
BasicModel<Number> read_model(const std::string& path, const ReadOptions& options) {
  constexpr Index kWorthTrimming = 100'000;  // it stops every other thread's allocations
  BasicModel<Number> model =
      naming_the_file(path, [&] { return read_any_format<Number>(path, options); });
  if (model.matrix.nonzeros() > kWorthTrimming) parallel::return_free_memory();
  return model;
}

Model read_part_of_model(const std::string& path, const ReadOptions& options, Part& part) {
  return naming_the_file(path, [&] {
    if (is_standard_input(path)) throw FileError(path, "standard input cannot be read in parts");
    const std::optional<FileBytes> bytes = bytes_at(path);
    if (!holds_arrays(bytes))
      throw FileError(path, "cannot be read in parts; `denselp convert` makes an .npz of it");
    Model model = read_npz(path, bytes, options, &part);
    validate(model);
    return model;
  });
}

RationalMatrix read_matrix_file(const std::string& path, const ReadOptions& options) {
  return naming_the_file(path, [&] {
    const FileBytes bytes = FileBytes::read(path);
    if (is_npy(bytes.view())) return read_npy_matrix(path, bytes.view());
    if (const auto sheet = sheet_of_workbook(path, bytes.view()))
      return read_matrix(*sheet, options);
    if (is_zip(bytes.view()) || is_mat(path, bytes.view()))
      throw FileError(path, "holds several arrays or files; save the matrix as .npy or as CSV");
    refuse_foreign_bytes(path, bytes.view());
    return read_matrix({path, bytes}, options);
  });
}

template BasicModel<double> read_model(const std::string&, const ReadOptions&);
template BasicModel<Rational> read_model(const std::string&, const ReadOptions&);

std::vector<std::string> write_model(const Model& model, const std::string& path,
                                     std::optional<ModelFormat> format) {
  OutputFile::check_writable(path);
  if (!format && (has_extension(path, ".CSV") || has_extension(path, ".JSON")))
    throw FileError(path, "a model is written as .mps, .qps, .lp or .npz");
  if (!format)
    format = has_extension(path, ".NPZ")  ? ModelFormat::npz
             : has_extension(path, ".LP") ? ModelFormat::lp
                                          : ModelFormat::mps;
  std::vector<std::string> warnings;
  if (format == ModelFormat::npz) {
    write_npz(model, path);
  } else {
    OutputFile file(path);
    const auto write = format == ModelFormat::lp ? write_lp : write_mps;
    if (model.hessian_factor.nonzeros() == 0) {
      warnings = write(model, file);
    } else {
      warnings = write(with_factor_as_rows(model), file);
      warnings.push_back(
          fmt::format("each row of Q's factor is written as a row and a free column of its own ({} "
                      "in all); .npz keeps the factor",
                      model.hessian_factor.rows()));
    }
    file.commit();
    warn_of_huge_bounds(model, warnings);
  }
  const char* const written = format == ModelFormat::npz  ? "NPZ"
                              : format == ModelFormat::lp ? "LP"
                                                          : "MPS";
  if (auto warning = misleading_ending(path, written)) warnings.push_back(std::move(*warning));
  return warnings;
}

}  // namespace denselp::io

denselp::Model denselp::read_model(const std::string& path, bool relax) {
  return io::read_model(path, {relax});
}
