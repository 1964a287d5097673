#include "io/npz/npz_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <ranges>
#include <set>

#include "core/matrix/exact_matrix.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "io/npz/archive.hpp"
#include "io/npz/sparse_arrays.hpp"
#include "io/text/encoding.hpp"
#include "parallel/dense/transpose.hpp"

namespace denselp::io {
namespace {

class Reader {
 public:
  Reader(const std::string& path, const std::optional<FileBytes>& bytes, const ReadOptions& options,
         Part* part)
      : path_(path), options_(options), archive_(path, bytes), part_(part) {}

  Model read() {
    const bool scipy_form =
        !archive_.has("A") && !archive_.has("A_data") &&
        std::ranges::any_of(kScipyArrays, [&](const char* name) { return archive_.has(name); });
    if (!archive_.has("c")) refuse_other_archive();
    Model model = scipy_form ? read_scipy_form() : read_own_form();
    read_column_bounds(model);
    read_quadratic_term(model);
    if (archive_.has("offset")) model.offset = vector("offset", 1, "one")[0];
    if (archive_.has("maximize") && vector("maximize", 1, "one")[0] != 0)
      model.sense = Sense::maximize;
    refuse_integers(model.columns());
    account_for_other_arrays();
    model.name = std::filesystem::path(path_).stem();
    return model;
  }

 private:
  static constexpr std::array kScipyArrays{"A_ub", "b_ub", "A_eq", "b_eq", "bounds"};
  static constexpr const char* kEachColumn = "one for each column";

  [[noreturn]] void refuse_other_archive() const {
    if (archive_.has("xl/workbook.bin"))
      throw FileError(path_, "is a binary Excel workbook (.xlsb); save it as .xlsx");
    if (archive_.has("[Content_Types].xml") || archive_.has("content.xml"))
      throw FileError(path_,
                      "is an office program's own file; save the spreadsheet as .xlsx or CSV");
    const std::vector<std::string> names = archive_.names();
    const auto file = std::ranges::find_if(
        names, [](const std::string& name) { return name.find('.') != std::string::npos; });
    if (file != names.end()) {
      throw FileError(path_, fmt::format("holds several files, {} among them; unpack the model",
                                         in_quotes(*file)));
    }
    throw FileError(path_,
                    "has no array 'c'; a model needs A, c, row_lower and row_upper, or scipy's "
                    "c, A_ub, b_ub, A_eq and b_eq");
  }

  void check_length(const std::string& name, Index length, const std::string& wanted) {
    used_.insert(name);
    const npy::Header header = archive_.header(name);
    const bool is_flat = std::ranges::count_if(header.shape, [](Index e) { return e > 1; }) <= 1;
    if (is_flat && header.count() == static_cast<double>(length)) return;
    throw archive_.error(name, fmt::format("has the shape {}, but needs {} entries: {}",
                                           header.shape_text(), length, wanted));
  }

  // A single number stands for all where `broadcast` is set.
  std::vector<double> vector(const std::string& name, Index length, const std::string& wanted,
                             bool broadcast = false) {
    const bool is_scalar = broadcast && archive_.header(name).shape.empty();
    check_length(name, is_scalar ? 1 : length, wanted);
    std::vector<double> values = archive_.entries(name);
    const auto nan = std::ranges::find_if(values, [](double v) { return std::isnan(v); });
    if (nan != values.end())
      throw archive_.error(name, fmt::format("has NaN at index {}", nan - values.begin()));
    if (is_scalar) values = std::vector<double>(length, values[0]);
    return values;
  }

  // The number of rows of a matrix, which must have a column for each cost.
  Index rows_of(const std::string& name, Index columns) {
    used_.insert(name);
    const npy::Header header = archive_.header(name);
    if (header.shape.size() == 2 && header.shape[1] == columns) return header.shape[0];
    if (header.shape.size() == 1 && header.count() == 0) return 0;
    throw archive_.error(name, fmt::format("has the shape {}, but needs two dimensions, and a "
                                           "column for each of the {} entries of 'c'",
                                           header.shape_text(), columns));
  }

  Index count_columns() const { return static_cast<Index>(archive_.header("c").count()); }

  // `entries_before` gives the entries of the columns before that one.
  template <class EntriesBefore>
  Range own_columns(Index n, const EntriesBefore& entries_before) const {
    if (part_ == nullptr) return {0, n};
    const auto edge = [&](int part) {
      const auto weight_before = [&](Index j) {
        return static_cast<double>(entries_before(j) + j);
      };
      const double wanted = weight_before(n) * part / part_->of;
      return *std::ranges::lower_bound(std::views::iota(Index{0}, n + 1), wanted, {},
                                       weight_before);
    };
    return {edge(part_->number), edge(part_->number + 1)};
  }

  // For a part, the matrix itself stays empty.
  Matrix keep(Matrix columns, Index n) {
    if (part_ == nullptr) return columns;
    part_->columns = std::move(columns);
    return Matrix::from_triplets(part_->columns.rows(), n, {});
  }

  // Arrays one above the other, each with its rows.
  Matrix read_matrix(const std::vector<std::pair<std::string, Range>>& arrays, Index n) {
    const Index m = arrays.back().second.end;
    check_shape(m, n);
    const Range own = own_columns(n, [&](Index j) { return j * m; });
    parallel::DenseMatrix columns(m, own.size());
    parallel::touch_by_columns(columns.view());
    for (const auto& [name, rows] : arrays)
      archive_.read_columns(name, own, columns.view().row_range(rows));
    if (part_ != nullptr) check_finite(columns.view(), own.begin);
    return keep(MatrixStorage::adopt(std::move(columns)), n);
  }

  void check_finite(parallel::ConstMatrixView columns, Index first) const {
    for (Index c = 0; c < columns.columns; ++c) {
      const double* const bad =
          std::find_if_not(columns.column(c), columns.column(c) + columns.rows,
                           [](double x) { return std::isfinite(x); });
      if (const Index row = bad - columns.column(c); row < columns.rows)
        throw FileError(
            path_, fmt::format("the matrix has {} in row r{}, column x{}", *bad, row, first + c));
    }
  }

  // Whole numbers from zero to `most`.
  std::vector<std::int64_t> indices(const std::string& name, Index length, const char* wanted,
                                    Index most) {
    const std::vector<double> entries = vector(name, length, wanted);
    std::vector<std::int64_t> whole;
    whole.reserve(entries.size());
    for (const double entry : entries) {
      if (entry < 0 || entry > static_cast<double>(most) || entry != std::floor(entry))
        throw archive_.error(name, fmt::format("has {} at index {}", entry, whole.size()));
      whole.push_back(static_cast<std::int64_t>(entry));
    }
    return whole;
  }

  Matrix read_sparse_matrix(const std::string& name, Index n) {
    if (archive_.has(name + "_format") &&
        vector(name + "_format", 1, "one")[0] != kSparseArraysFormat)
      throw archive_.error(name + "_format", "is that of a later release");
    const auto shape = indices(name + "_shape", 2, "the rows and the columns", kLargestDimension);
    if (shape[1] != n)
      throw archive_.error(name + "_shape", "needs a column for each entry of 'c'");
    const auto count = static_cast<Index>(archive_.header(name + "_data").count());
    const auto starts = indices(name + "_indptr", n + 1, "one for each column, and the end", count);
    if (starts[0] != 0 || starts[n] != count || !std::ranges::is_sorted(starts))
      throw archive_.error(name + "_indptr",
                           "must ascend from zero to the length of '" + name + "_data'");
    check_length(name + "_indices", count, "one for each of '" + name + "_data'");
    check_length(name + "_data", count, "in one line");
    parallel::require_memory(4.0 * sizeof(double) * static_cast<double>(shape[0]));
    const Range own = own_columns(n, [&](Index j) { return starts[j]; });
    return keep(read_sparse_columns(archive_, name, shape[0], starts, own), n);
  }

  Model read_own_form() {
    const Index n = count_columns();
    const bool is_sparse = !archive_.has("A") && archive_.has("A_data");
    Model model(is_sparse ? read_sparse_matrix("A", n)
                          : read_matrix({{"A", {0, rows_of("A", n)}}}, n));
    const Index m = model.rows();
    model.cost = vector("c", n, kEachColumn);
    model.row_lower = vector("row_lower", m, "one for each row of 'A'", true);
    model.row_upper = vector("row_upper", m, "one for each row of 'A'", true);
    return model;
  }

  Model read_scipy_form() {
    const Index n = count_columns();
    const auto has_block = [&](const std::string& kind) {
      return archive_.has("A_" + kind) || archive_.has("b_" + kind);
    };
    const Range at_most{0, has_block("ub") ? rows_of("A_ub", n) : 0};
    const Range equal{at_most.end, at_most.end + (has_block("eq") ? rows_of("A_eq", n) : 0)};
    Model model(read_matrix({{"A_ub", at_most}, {"A_eq", equal}}, n));
    model.cost = vector("c", n, kEachColumn);
    if (has_block("ub")) {
      std::ranges::copy(vector("b_ub", at_most.size(), "one for each row of 'A_ub'"),
                        model.row_upper.begin());
    }
    if (has_block("eq")) {
      const std::vector<double> b = vector("b_eq", equal.size(), "one for each row of 'A_eq'");
      std::ranges::copy(b, model.row_lower.begin() + equal.begin);
      std::ranges::copy(b, model.row_upper.begin() + equal.begin);
    }
    return model;
  }

  // In either form. It has no rows and no columns where the archive has neither.
  Matrix read_part_of_q(const std::string& name, Index n) {
    const std::string data = name + "_data";
    const bool is_sparse = archive_.has(data);
    if (!is_sparse && !archive_.has(name)) return {};
    if (part_ != nullptr) {
      throw archive_.error(
          is_sparse ? data : name,
          "makes the objective quadratic, and only a linear program can be read in parts");
    }
    if (is_sparse && archive_.has(name))
      throw archive_.error(name, fmt::format("is given by '{}' too; keep one of the two", data));
    if (is_sparse) return read_sparse_matrix(name, n);
    if (name != "Q" || archive_.header(name).shape.size() != 1)
      return read_matrix({{name, {0, rows_of(name, n)}}}, n);
    const std::vector<double> diagonal = vector(name, n, kEachColumn);
    return matrix_of_columns<double>(n, n, [&](Index j, const auto& add) { add(j, diagonal[j]); });
  }

  void read_quadratic_term(Model& model) {
    model.hessian = read_part_of_q("Q", model.columns());
    if (model.hessian.rows() != model.hessian.columns()) {
      throw archive_.error(archive_.has("Q") ? "Q" : "Q_shape",
                           "needs a row and a column for each entry of 'c'");
    }
    Matrix factor = read_part_of_q("Q_factor", model.columns());
    if (factor.rows() > 0) model.hessian_factor = std::move(factor);
  }

  void read_column_bounds(Model& model) {
    const Index n = model.columns();
    if (!archive_.has("bounds")) {
      if (archive_.has("col_lower")) model.column_lower = vector("col_lower", n, kEachColumn, true);
      if (archive_.has("col_upper")) model.column_upper = vector("col_upper", n, kEachColumn, true);
      return;
    }
    used_.insert("bounds");
    const npy::Header header = archive_.header("bounds");
    const bool one_pair = header.count() == 2;
    if (header.count() == 0) return;
    if (!one_pair && header.shape != std::vector<Index>{n, 2}) {
      throw archive_.error("bounds", fmt::format("has the shape {}, but needs (2,) or ({}, 2)",
                                                 header.shape_text(), n));
    }
    // NumPy turns None into NaN, and scipy reads that as no bound.
    const std::vector<double> pairs = archive_.entries("bounds");
    for (Index j = 0; j < n; ++j) {
      const double* const pair = &pairs[one_pair ? 0 : 2 * j];
      model.column_lower[j] = std::isnan(pair[0]) ? -kInfinity : pair[0];
      model.column_upper[j] = std::isnan(pair[1]) ? kInfinity : pair[1];
    }
  }

  void refuse_integers(Index columns) {
    if (!archive_.has("integrality")) return;
    const std::vector<double> kinds = vector("integrality", columns, kEachColumn, true);
    if (std::ranges::any_of(kinds, [](double kind) { return kind > 1; })) {
      throw archive_.error("integrality",
                           "marks semi-continuous columns; denselp solves linear programs only");
    }
    if (!options_.relax && std::ranges::any_of(kinds, [](double kind) { return kind != 0; })) {
      throw archive_.error("integrality",
                           "marks integer columns; denselp solves linear programs, and --relax "
                           "solves this model's relaxation");
    }
  }

  // Leaving out a part of the other form would silently solve another model.
  void account_for_other_arrays() const {
    constexpr std::array<std::string_view, 8> kParts{
        "A_ub", "b_ub", "A_eq", "b_eq", "row_lower", "row_upper", "col_lower", "col_upper"};
    for (const std::string& name : archive_.names()) {
      if (used_.contains(name)) continue;
      if (std::ranges::find(kParts, name) != kParts.end()) {
        throw archive_.error(name,
                             "mixes denselp's form of a model with scipy's; use one or the other");
      }
      options_.warn(archive_.error(name, "is not part of a model, and is ignored").what());
    }
  }

  const std::string& path_;
  const ReadOptions& options_;
  NpzArchive archive_;
  Part* part_;
  std::set<std::string> used_;
};

}  // namespace

Model read_npz(const std::string& path, const std::optional<FileBytes>& bytes,
               const ReadOptions& options, Part* part) {
  return Reader(path, bytes, options, part).read();
}

}  // namespace denselp::io
