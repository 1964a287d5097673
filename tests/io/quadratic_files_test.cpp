#include <unistd.h>

#include <filesystem>

#include "core/model/exact_model.hpp"
#include "core/model/quadratic.hpp"
#include "io/files/output_file.hpp"
#include "io/lp/lp_reader.hpp"
#include "io/model/model_file.hpp"
#include "io/mps/mps_reader.hpp"
#include "io/npz/npz_reader.hpp"
#include "io/vipr/vipr_file.hpp"
#include "tests/support/refusals.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(quadratic_files_test)

namespace {

template <class Number = double>
BasicModel<Number> from_mps(const std::string& text) {
  return io::read_mps<Number>({"m", text}, {});
}

template <class Number = double>
BasicModel<Number> from_lp(const std::string& text) {
  return io::read_lp<Number>({"m", text}, {});
}

// The sections begin on line 8.
std::string mps(const std::string& sections) {
  return "NAME t\nROWS\n N cost\n G r\nCOLUMNS\n a cost 1 r 1\n b cost 1 r 1\n" + sections +
         "ENDATA\n";
}

// On lines 2 and 4.
std::string lp(const std::string& objective, const std::string& row = "a + b >= 10") {
  return "Minimize\n " + objective + "\nSubject To\n " + row + "\nEnd\n";
}

Model example() { return from_lp(lp("a + b + [ a^2 + 4 a * b + 7 b^2 ] / 2 + 3")); }

void check_example(const Model& model, const std::string& spelling) {
  BOOST_TEST(model.cost == (Vector{1, 1}), spelling);
  BOOST_TEST(entries_of(model.hessian) == (Vector{1, 2, 2, 7}), spelling);
}

struct ScratchFile {
  explicit ScratchFile(const char* ending)
      : path(std::filesystem::temp_directory_path() /
             fmt::format("denselp-quadratic-{}{}", getpid(), ending)) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  std::string path;
};

}  // namespace

BOOST_AUTO_TEST_CASE(every_spelling_in_mps) {
  for (const char* section :
       {"QUADOBJ\n a a 1\n a b 2\n b b 7\n", "QUADS\n b b 7 a 2\n a a 1\n",
        "QSECTION\n a a 1 b 2\n b b 7\n", "QSECTION cost\n a a 1 b 2\n b b 7\nRHS\n rhs r 1\n",
        "QMATRIX\n a a 1\n a b 2\n b a 2\n b b 7\n"}) {
    check_example(from_mps(mps(section)), section);
    check_example(rounded(from_mps<Rational>(mps(section))), section);
  }
  check_example(from_mps("NAME\nROWS\n N  cost\nCOLUMNS\n"
                         "    a 1       cost      1\n"
                         "    b 1       cost      1\nQUADOBJ\n"
                         "    a 1       a 1       1              b 1       2\n"
                         "    b 1       b 1       7\nENDATA\n"),
                "fixed");
  BOOST_TEST(from_mps(mps("QUADOBJ\n a b 0\n")).hessian.columns() == 0);
}

BOOST_AUTO_TEST_CASE(every_spelling_in_lp) {
  for (const char* objective :
       {"obj: a + b + [ a ^ 2 + 4 a * b + 7 b ^ 2 ] / 2", "a+b+[a^2+7b^2+4a*b]/2",
        "[ a * a + 2 * a * b + 2 b * a + 7 b ^2 ] /2 + a + b",
        "a + [ a^2 ] / 2 + b - [ -4 a * b\n - 8 b^2 + b^2 ]\n / 2.0 + [ ] / 2"}) {
    check_example(from_lp(lp(objective)), objective);
    check_example(rounded(from_lp<Rational>(lp(objective))), objective);
  }
  const Model indexed =
      from_lp(lp("x[1] + x[2] + [x[1]^2 + 7 x[2]^2 + 4 x[1]*x[2]]/2", "x[1] >= 1"));
  check_example(indexed, "indices");
  BOOST_TEST(indexed.column_names == (Names{"x[1]", "x[2]"}));
}

BOOST_AUTO_TEST_CASE(faults_in_mps_have_a_line_and_a_cause) {
  const auto check = [](const std::string& text, int line, const char* words) {
    check_refused_by(from_mps<double>, text, line, words);
  };
  check(mps("QUADOBJ\n a b 1\n a b 1\n"), 10, "twice");
  check(mps("QUADOBJ\n a b 1\n b a 1\n"), 10, "both orders");
  check(mps("QMATRIX\n a b 1\n b a 1\n a b 1\n"), 11, "twice");
  check(mps("QMATRIX\n a b 1\n b a 2\n"), 10, "symmetric");
  check(mps("QMATRIX\n a b 1\n"), 9, "mirror");
  check(mps("QUADOBJ\n a c 1\n"), 9, "'c'");
  check(mps("QUADOBJ\n a a\n"), 9, "expected");
  check(mps("QUADOBJ\n a a 1\nQMATRIX\n"), 10, "second");
  check(mps("QSECTION r\n a a 1\n"), 8, "quadratic constraint");
  check(mps("QCMATRIX r\n a a 1\n"), 8, "quadratic constraint");
  check(mps("") + "QUADOBJ\n a a 1\nENDATA\n", 9, "follows ENDATA");
}

BOOST_AUTO_TEST_CASE(faults_in_lp_have_a_line_and_a_cause) {
  const auto check = [](const std::string& text, int line, const char* words) {
    check_refused_by(from_lp<double>, text, line, words);
  };
  check(lp("[ a^2 ]"), 2, "by half");
  check(lp("[ a^2 ] / 4"), 2, "divisor 2");
  check(lp("[ a^3 ] / 2"), 2, "exponent 2");
  check(lp("[ a^2 + b ] / 2"), 2, "quadratic");
  check(lp("[ a * b * a ] / 2"), 2, "or ]");
  check(lp("3 [ a^2 ] / 2"), 2, "found '['");
  check(lp("[ a^2"), 3, "or ]");
  check(lp("a^2"), 2, "in brackets");
  check(lp("a * b"), 2, "in brackets");
  check(lp("a", "r: [ a^2 ] <= 1"), 4, "quadratic constraint");
  check(lp("a", "a + [ a * b ] / 2 <= 1"), 4, "quadratic constraint");
}

BOOST_AUTO_TEST_CASE(every_format_keeps_q) {
  for (const char* ending : {".mps", ".qps", ".lp", ".npz"}) {
    const ScratchFile file(ending);
    BOOST_TEST(io::write_model(example(), file.path).empty(), ending);
    const Model back = io::read_model(file.path);
    check_example(back, ending);
    BOOST_TEST(back.offset == 3);
  }
}

BOOST_AUTO_TEST_CASE(a_factor_is_kept_by_npz_and_becomes_rows_in_text) {
  Model model = example();
  model.hessian_factor = Matrix::from_row_major(1, 2, Vector{3, -1});
  const ScratchFile arrays(".npz");
  io::write_model(model, arrays.path);
  BOOST_TEST(entries_of(io::read_model(arrays.path).hessian_factor) == (Vector{3, -1}));
  for (const char* ending : {".mps", ".lp"}) {
    const ScratchFile file(ending);
    const Names warnings = io::write_model(model, file.path);
    BOOST_TEST((!warnings.empty() && warnings.back().find("factor") != std::string::npos));
    const Model back = io::read_model(file.path);
    BOOST_TEST_REQUIRE((back.rows() == 2 && back.columns() == 3));
    BOOST_TEST(quadratic_term(back, Vector{1, 1, 2}) == quadratic_term(model, Vector{1, 1}));
  }
}

BOOST_AUTO_TEST_CASE(a_sparse_q_stays_sparse_in_npz) {
  constexpr Index kSize = 200;
  std::vector<Triplet> diagonal;
  for (Index j = 0; j < kSize; ++j) diagonal.push_back({j, j, static_cast<double>(j + 1)});
  Model model(Matrix::from_triplets(1, kSize, {}));
  model.hessian = model.hessian_factor = Matrix::from_triplets(kSize, kSize, diagonal);
  const ScratchFile file(".npz");
  io::write_model(model, file.path);
  BOOST_TEST(std::filesystem::file_size(file.path) < sizeof(double) * kSize * kSize / 4);
  const Model back = io::read_model(file.path);
  BOOST_TEST(entries_of(back.hessian) == entries_of(model.hessian));
  BOOST_TEST(entries_of(back.hessian_factor) == entries_of(model.hessian));
}

BOOST_AUTO_TEST_CASE(what_cannot_hold_q_refuses_it) {
  const ScratchFile arrays(".npz");
  io::write_model(example(), arrays.path);
  io::Part part{0, 2};
  BOOST_CHECK_EXCEPTION(io::read_part_of_model(arrays.path, {}, part), io::FileError,
                        [](const io::FileError& error) {
                          return std::string(error.what()).find("'Q'") != std::string::npos;
                        });
  const ScratchFile proof(".vipr");
  io::OutputFile file(proof.path);
  BOOST_CHECK_THROW(io::write_vipr(exactly(example()), {}, file), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
