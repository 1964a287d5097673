#include "io/table/table_reader.hpp"
#include "tests/support/refusals.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(table_test)

namespace {

Model read(const std::string& text) { return io::read_table({"m", text}); }

void check_refused(const std::string& text, int line, const std::string& words) {
  check_refused_by([](const std::string& bad) { read(bad); }, text, line, words);
}

}  // namespace

BOOST_AUTO_TEST_CASE(three_bare_lines) {
  const Model model = read("-1 10 -1\n1 -11/2 -7 -13\n1 29/2 7 15\n");
  BOOST_TEST(model.cost == (Vector{-1, 10, -1}));
  BOOST_TEST(entries_of(model.matrix) == (Vector{1, 1, -5.5, 14.5, -7, 7}));
  BOOST_TEST((model.row_lower == Vector{-13, 15} && model.row_upper == model.row_lower));
  BOOST_TEST(model.column_names == (Names{"x1", "x2", "x3"}));
}

BOOST_AUTO_TEST_CASE(however_it_was_saved) {
  for (const char* text :
       {"a b\nmax 3 0.5\n1 0 <= 4\n-2 1 >= 1\nupper inf 6",
        "Plan for 2026\n\n# a comment\n  a b rhs\nMaximize: 3 1/2\ncap: 1 0 \u22644 # metal\nlow "
        "\u22122 1 \u2265 1\nupper bound 1e30 6",
        "a,b,sense,rhs\r\nmax,3,0.5\r\n1,0,<=,4\r\n-2,1,>=,1\r\nub,inf,6\r\n",
        "name,a,b,,rhs\nmax,3,.5,,\ncap,1,,<=,4\n,,,,\nlow,-2,1,>=,1\nupper,,6,,\n",
        "sep=;\nPlan;;;;;\n;;\"a\";\"b\";;\n;max;3;0,5;;\n;cap;1;0;'<=;4\n;low;-2;1;=>;1\n;upper;;"
        "6;;\n",
        "\ta\tb\nmax\t3\t0,5\ncap one\t1\t\t<=\t4\nlow\t-2\t1\t>=\t1\nupper\tinf\t6",
        "max a b\n3\t0.5\n1 \t0 <= 4\n-2 1\t\t>= 1\nupper inf\t6",
        "name,a,b,,rhs\nmax,3,0.5,,0\nMachine #1,1,0,<=,4 # cap, "
        "hours\n\"#2\",-2,1,>=,1\nupper,,6,,",
        "|   | a | b |\n| max | 3 | 0.5 |\n| cap | 1 | | <= | 4 |\n| low | -2 | 1 | >= | 1 |\n| "
        "upper | | 6 |",
        "name,a,b,,rhs\n,kg,m,,h\nmax,3,.5,,\ncap,1,0,<=,4\nlow,-2,1,>=,1\nupper,,6,,\n",
        "max\na b\n3 0,5\n1 0 <= 4\n-2 1 >= 1,0\nupper inf 6",
        "a, b\nmax, 3, \"0,5\"\n1, 0, <=, 4\n-2, 1, >= 1\nupper, inf, 6",
        "| | a | b | | |\n|---|---|---|---|---|\n| max | 3 | 0.5 |\n| cap | 1 | 0 | <= | 4 |\n| "
        "low | -2 | 1 | >= | 1 |\n| upper | inf | 6 |"}) {
    BOOST_TEST_CONTEXT(text) {
      const Model model = read(text);
      BOOST_TEST((model.sense == Sense::maximize));
      BOOST_TEST(model.column_names == (Names{"a", "b"}));
      BOOST_TEST(model.cost == (Vector{3, 0.5}));
      BOOST_TEST(entries_of(model.matrix) == (Vector{1, -2, 0, 1}));
      BOOST_TEST(
          (model.row_lower == Vector{-kInfinity, 1} && model.row_upper == Vector{4, kInfinity}));
      BOOST_TEST(model.column_upper == (Vector{kInfinity, 6}));
    }
  }
}

BOOST_AUTO_TEST_CASE(what_is_ambiguous_is_refused) {
  check_refused("just words\n", 1, "no model");
  check_refused("1 2\n1 2 3\n4 5\n", 3, "has 2 numbers, but needs 3");
  check_refused("1 2 3\n1 2 3\n", 2, "needs 4");
  check_refused("1 2x 3\n1 2 3 4\n", 1, "'2x' is not a number");
  check_refused("1 2\nnan 2 3\n", 2, "'nan' may be a zero");
  check_refused("1 2\n1,250 2 3\n", 2, "ambiguous");
  check_refused("1;2\n1.250;2;3\n", 2, "ambiguous");
  check_refused("1;2,5\n1.250;2;3\n", 2, "one decimal mark");
  check_refused("max,1,2,3\n1,,3,4,5\n", 2, "label or its first number");
  check_refused("max a b\n3\t\t0.5\n1\t\t0\t<= 4\n-2\t1\t\t>= 1", 2, "has no cost");
  check_refused("Maximise the profit of it\n1 2\n1 2 <= 3\n", 1, "min or max");
  check_refused("1 2\na 1 2 <= 3\nTotal 2 4 3\n", 3, "total");
  check_refused("upper;;1;2;\nb;1;1;1;1\n", 1, "has no cost");
  check_refused("max,3,5\n# of workers,1,1,<=,4\nm,1,2,<=,40\n", 2, "comment or a row");
  check_refused(",0,1\n0,1,2\n1,2,4\n", 1, "fit no header");
  check_refused("a a\n1 2\n1 2 3\n", 1, "already");
  check_refused("Plan\n;a;5;6;;\nb;c;;d\n", 1, "no model");
  check_refused("1 2 <= 3\n", 1, "objective");
  check_refused("\"a,b\n1,2\n", 1, "never closed");
}

BOOST_AUTO_TEST_SUITE_END()
