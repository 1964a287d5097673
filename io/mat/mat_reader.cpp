#include "io/mat/mat_reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/matrix/rearranging.hpp"
#include "io/files/file_error.hpp"
#include "io/mat/mat_arrays.hpp"
#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace denselp::io {
namespace {

class Reader {
 public:
  Reader(const std::string& path, std::string_view bytes)
      : path_(path), arrays_(arrays_of_mat(path, bytes)) {}

  Model read(const ReadOptions& options) {
    const std::optional<Named> costs = take({"f", "c"});
    if (!costs)
      throw FileError(
          path_,
          "has no costs 'f'; a model needs linprog's f, and any of A, b, Aeq, beq, lb and ub");
    const Index n = costs->matrix.rows() * costs->matrix.columns();
    // With a cost named c, A x = b is as usual as A x <= b.
    if (costs->name == "c" && arrays_.contains("A") && !arrays_.contains("Aeq"))
      throw FileError(path_,
                      "has c, A and b, whose rows may be equations or limits: name them f, A and b "
                      "for A x <= b, or f, Aeq and beq");
    const auto [limited, limits] = block({"A", "Aineq", "A_ub"}, {"b", "bineq", "b_ub"}, n);
    const auto [equated, sides] = block({"Aeq", "A_eq"}, {"beq", "b_eq"}, n);
    Model model(one_above_another(std::array{limited, equated}));
    model.cost = vector(*costs, n);
    std::ranges::copy(limits, model.row_upper.begin());
    std::ranges::copy(sides, model.row_lower.begin() + limited.rows());
    std::ranges::copy(sides, model.row_upper.begin() + limited.rows());
    const std::optional<Named> lower = take({"lb"});
    model.column_lower = lower ? vector(*lower, n) : std::vector<double>(n, -kInfinity);
    if (const std::optional<Named> upper = take({"ub"})) model.column_upper = vector(*upper, n);
    if (const std::optional<Named> offset = take({"f0"})) model.offset = vector(*offset, 1)[0];
    if (take({"intcon"}) && !options.relax)
      refuse("intcon",
             "marks integer columns; denselp solves linear programs, and --relax solves this "
             "model's relaxation");
    account_for_other_arrays(options);
    model.name = std::filesystem::path(path_).stem();
    return model;
  }

 private:
  struct Named {
    std::string name;
    Matrix matrix;
  };
  using Names = std::initializer_list<const char*>;

  [[noreturn]] void refuse(const std::string& name, std::string_view cause) const {
    throw FileError(path_, fmt::format("the array {} {}", in_quotes(name), cause));
  }

  // An empty array stands for none.
  std::optional<Named> take(Names names) {
    std::optional<Named> found;
    for (const char* const name : names) {
      const auto entry = arrays_.extract(name);
      if (!entry) continue;
      const std::optional<Matrix>& matrix = entry.mapped();
      if (!matrix) refuse(name, "is not a real matrix");
      if (matrix->rows() * matrix->columns() == 0) continue;
      if (found)
        refuse(name, fmt::format("and {} stand for the same part of a model; save one",
                                 in_quotes(found->name)));
      found = {name, *matrix};
    }
    return found;
  }

  std::vector<double> vector(const Named& array, Index length) const {
    const Matrix& matrix = array.matrix;
    if (std::min(matrix.rows(), matrix.columns()) != 1 ||
        matrix.rows() * matrix.columns() != length)
      refuse(array.name, fmt::format("is {} x {}, but needs {} entries in one line", matrix.rows(),
                                     matrix.columns(), length));
    std::vector<double> entries;
    for (Index k = 0; k < length; ++k) {
      if (std::isnan(entries.emplace_back(matrix(k % matrix.rows(), k / matrix.rows()))))
        refuse(array.name, fmt::format("has NaN as its entry {}", k + 1));
    }
    return entries;
  }

  std::pair<Matrix, std::vector<double>> block(Names of_matrix, Names of_sides, Index columns) {
    const std::optional<Named> matrix = take(of_matrix);
    const std::optional<Named> sides = take(of_sides);
    if (!matrix && !sides) return {Matrix::from_triplets(0, columns, {}), {}};
    if (!matrix || !sides)
      refuse(matrix ? matrix->name : sides.value().name,
             fmt::format("needs '{}' beside it", *(matrix ? of_sides : of_matrix).begin()));
    if (matrix->matrix.columns() != columns)
      refuse(matrix->name, fmt::format("has {} columns, but there are {} costs",
                                       matrix->matrix.columns(), columns));
    return {matrix->matrix, vector(*sides, matrix->matrix.rows())};
  }

  // Leaving out a part of a model would solve another.
  void account_for_other_arrays(const ReadOptions& options) const {
    for (const auto& [name, matrix] : arrays_) {
      const bool is_empty = matrix && matrix->rows() * matrix->columns() == 0;
      if (is_empty || is_any_keyword(name, {"SOLVER", "OPTIONS", "X0"})) continue;
      if (is_any_keyword(name,
                         {"F",     "A",      "B",      "AEQ",    "BEQ",        "AINEQ",    "BINEQ",
                          "LB",    "UB",     "LO",     "HI",     "L",          "U",        "LOWER",
                          "UPPER", "VLB",    "VUB",    "BOUNDS", "H",          "Q",        "K",
                          "SENSE", "CSENSE", "OSENSE", "CTYPE",  "MODELSENSE", "MAXIMIZE", "RHS"}))
        refuse(name,
               "may be part of the model, but is none of linprog's f, A, b, Aeq, beq, lb and ub: "
               "rename it, or leave it out");
      options.warn(fmt::format("{}: the array {} is not part of a model, and is ignored", path_,
                               in_quotes(name)));
    }
  }

  const std::string& path_;
  std::map<std::string, std::optional<Matrix>> arrays_;
};

}  // namespace

// Version 4 has no magic number.
bool is_mat(const std::string& path, std::string_view bytes) {
  return bytes.starts_with("MATLAB 5.0 MAT") || bytes.starts_with("MATLAB 7.3 MAT") ||
         (has_extension(path, ".MAT") && bytes.substr(0, 20).find('\0') != std::string_view::npos);
}

Model read_mat(const std::string& path, std::string_view bytes, const ReadOptions& options) {
  // matio takes any other file for version 4, and believes whatever sizes it then finds.
  using namespace std::string_view_literals;
  constexpr std::array kVersions{"\0\1IM"sv, "\1\0MI"sv, "\0\2IM"sv, "\2\0MI"sv};
  if (std::ranges::count(kVersions, bytes.substr(std::min<std::size_t>(bytes.size(), 124), 4)) == 0)
    throw FileError(path, "is a .mat file of version 4, or a damaged one; save it with -v7");
  return Reader(path, bytes).read(options);
}

}  // namespace denselp::io
