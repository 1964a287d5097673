#include "core/model/exact_model.hpp"
#include "io/lp/lp_reader.hpp"
#include "io/text/numbers.hpp"
#include "tests/support/refusals.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(lp_test)

namespace {

Model read(const std::string& text, bool relax = false) {
  return io::read_lp({"m", text}, {.relax = relax});
}

// The rows begin on line 4.
std::string with(const std::string& more) { return "min\n x + y\nst\n" + more + "\nend\n"; }

void check_refused(const std::string& text, int line, const std::string& words) {
  check_refused_by([](const std::string& bad) { read(bad); }, text, line, words);
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_spelling_of_one_row) {
  for (const char* row : {"2 x - 0.25 y <= 3", "r:2x-2.5e-1y=<3", "r: 2 x\n - 1/4 y \\ note\n < 3",
                          "x + x + - .25 * y + 1 <= 4", "3 >= 2 x \u2212 0.25 y",
                          "2\u00D7x + 1/-4y \u2264 +3", "-inf <= 2 x + 0y - 25E-2 y <= 3"}) {
    const Model model = read(with(row));
    BOOST_TEST(entries_of(model.matrix) == (Vector{2, -0.25}), row);
    BOOST_TEST((Vector{model.row_lower[0], model.row_upper[0]}) == (Vector{-kInfinity, 3}), row);
  }
}

BOOST_AUTO_TEST_CASE(the_objective_and_the_keywords) {
  for (const char* text :
       {"MAXIMISE\n gain: 3 x - 2 + x\nSUCH THAT\n x <= 1\nEND", "max: 4x - 2 s.t. x <= 1 end",
        "A title\n\\ a comment\nMaximize\r\n 4 x - 2\r\nSubject To:\r\n x <= "
        "1\r\nBinary\r\nsos\r\nEnd\r\n"}) {
    const Model model = read(text);
    BOOST_TEST((model.sense == Sense::maximize && model.offset == -2 && model.rows() == 1), text);
    BOOST_TEST(model.cost == Vector{4}, text);
  }
}

BOOST_AUTO_TEST_CASE(keywords_as_names) {
  const Model model = read(
      "min\n obj: bin + st\nst\n end: bin + e1 >= 1\n bin - a[1,2] = 0\n c2: 30 + 2e1e1 >= "
      "0\nbounds\n bin <= 4\n gen free\nend");
  BOOST_TEST(model.row_names == (Names{"end", "c2_2", "c2"}));
  BOOST_TEST(model.column_names == (Names{"bin", "st", "e1", "a[1,2]", "gen"}));
  BOOST_TEST((model.matrix(2, 2) == 20 && model.row_lower[2] == -30 && model.column_upper[0] == 4));
}

BOOST_AUTO_TEST_CASE(a_keyword_can_end_the_objective_or_a_line_of_a_row) {
  for (const char* word : {"gen", "bin", "int", "semi", "bound", "st", "end"}) {
    for (const char* gap : {" ", "\n"}) {
      const Model model = read(fmt::format(
          "max\n obj: 3 y + 5{1}{0}\nSubject To\n c: y + 2{1}{0}{1}<= 4\nEnd", word, gap));
      BOOST_TEST((model.cost == Vector{3, 5} && entries_of(model.matrix) == Vector{1, 2}), word);
    }
    BOOST_TEST(read(fmt::format("min\n cost: {}\nSubject To\nEnd", word)).cost == Vector{1}, word);
  }
}

BOOST_AUTO_TEST_CASE(a_line_comment_may_begin_like_a_block) {
  BOOST_TEST(
      read(with("\\* capacity\n x <= 1\n\\* demand *\\\n y <= 3\n\\* a\n x <= 0 *\\")).rows() == 2);
}

BOOST_AUTO_TEST_CASE(bounds) {
  const auto check = [](const std::string& lines, double lower, double upper) {
    const Model model = read(with("bounds\n" + lines), true);
    BOOST_TEST((Vector{model.column_lower[0], model.column_upper[0]}) == (Vector{lower, upper}),
               lines);
  };
  check("0 <= x <= -4", 0, -4);
  check("-Infinity <= x <= 5", -kInfinity, 5);
  check("5 >= x >= 1", 1, 5);
  check("-1 <= x\n x <= 1e30", -1, kInfinity);
  check("x = 2", 2, 2);
  check("x FREE", -kInfinity, kInfinity);
  check("binaries\n y x", 0, 1);
  check("2 <= x <= 3\nsemi-continuous\n x", 0, 3);
}

BOOST_AUTO_TEST_CASE(faults_have_a_line_and_a_cause) {
  check_refused("", 1, "no model");
  check_refused("min\n x\nst\n x >= 1\n", 4, "cut off");
  check_refused("max: 3x + 2 y;\nc: x <= 1;\n", 2, "expected");
  check_refused(with("x y <= 1"), 4, "found 'y'");
  check_refused(with("x >= 2 y\n + y <= 3"), 4, "right-hand side");
  check_refused(with("bound:\n x >= -1"), 4, "label");
  check_refused(with("x >= y"), 4, "expected a number");
  check_refused(with("1,5 x >= 1"), 4, "decimal point");
  check_refused(with("1.2.3 x >= 1"), 4, "not a number");
  check_refused(with("x >= 1/0"), 4, "divides by zero");
  check_refused(with("nan x >= 1"), 4, "neither");
  check_refused(with("x >= inf"), 4, "infinite");
  check_refused(with("1 <= x >= 0"), 4, "two relations");
  BOOST_TEST(read(with("a: x >= 1\na: y >= 1")).row_names == (Names{"a", "a_2"}));
  check_refused(with("x + [ y^2 ] <= 1"), 4, "quadratic");
  check_refused(with("x * y <= 1"), 4, "linear");
  check_refused(with("a: x = 1 -> y <= 0"), 4, "indicator");
  check_refused(with("general\n x"), 5, "--relax");
  check_refused(with("sos\n s1: S1 :: x:1"), 4, "'sos'");
  check_refused(with("") + "x >= 1\n", 6, "after End");
}

BOOST_AUTO_TEST_CASE(numbers_are_exact_or_correctly_rounded) {
  const auto exact = [](const char* word) {
    return to_text(io::parse_coefficient<Rational>(word));
  };
  BOOST_TEST(exact("0.1") == "1/10");
  BOOST_TEST(exact("-007.50D-2") == "-3/40");
  BOOST_TEST(exact("1.5/-4.5") == "-1/3");
  BOOST_TEST(exact("1e400").size() == 401);
  BOOST_CHECK_THROW(exact("1e999999999"), io::TextFault);
  RandomSource random(1);
  for (int round = 0; round < sweep(5000); ++round) {
    const std::string word =
        fmt::format("{:.{}f}{}", random.uniform(-1e3, 1e3), random.below(22),
                    random.chance(0.5) ? "" : fmt::format("e{}", random.whole(-250, 250)));
    const double expected = std::strtod(word.c_str(), nullptr);
    BOOST_TEST((io::parse_coefficient<double>(word) == expected &&
                to_double(io::parse_coefficient<Rational>(word)) == expected),
               word);
  }
}

BOOST_AUTO_TEST_SUITE_END()
