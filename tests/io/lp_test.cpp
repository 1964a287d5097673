#include "core/model/exact_model.hpp"
#include "core/records/snapshot.hpp"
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

BOOST_AUTO_TEST_CASE(algebra_that_passes_for_a_name_is_refused) {
  for (const char* sum :
       {"x/2 + y",   "x/y",        "x/-2",        "z/2",         "x[1]/2",   "3(x + y)",
        "2 (x + y)", "2 (a + b)",  "-(x-y)",      "(x+y)/2",     "(1/2)x",   "abs(x)",
        "ABS(2x-y)", "abs(x - y)", "abs(z)",      "max(x,y)",    "f(x)",     "f(g(x))",
        "Abs[x]",    "x(1+0.05)",  "x + sqrt(2)", "|x|",         "|x - y|",  "x,y",
        "x + y;",    "x + y.",     "$5x",         "x + ... + y", "x\u00B2",  "z\u00B2",
        "\u00BDx",   "\u221Ax",    "x\u00F72",    "x\u22C5y",    "2\u2009x", "{x + y}"}) {
    check_refused(with(fmt::format("{} <= 1", sum)), 4, "may be one variable, or ");
  }
  check_refused(with("x!=3"), 4, "punctuation");
  check_refused(with("bounds\n x,y <= 1"), 5, "a list of variables");
  check_refused("\\* Source Pyomo model name=m *\\\n" + with("abs(x) <= 1"), 5, "a function");
  check_refused("\\* Problem: m *\\\n" + with("x/2 <= 1"), 5, "1/2 x");
}

BOOST_AUTO_TEST_CASE(the_names_that_programs_write_are_names) {
  const auto check = [](const std::string& text, const std::string& name) {
    std::string warnings;
    const Model model =
        io::read_lp({"m", text}, {.warn = [&](const auto& more) { warnings += more; }});
    BOOST_TEST(model.column_names.at(2) == name);
    BOOST_TEST(warnings.empty(), warnings);
  };
  for (const std::string name :
       {"x(1)", "x[x,y]", "x[1/2]", "go_(x,_y)", "go_('a',_'b')", "go_a,1_", "f(x,y)#3", "x#1",
        "x.1", "x'", "~r_1", "a|b", "\u2206x", "caf\u00E9", "b(1)_x(2)"}) {
    check(with(name + " <= 1"), name);
  }
  check(with("pos(x) + pos(z) <= 1"), "pos(x)");
  for (const std::string name : {"pos(x)", "exp(a)", "a/2", "(1,2)", "item_1)"}) {
    check("\\ LP format - for model browsing.\n" + with(name + " <= 1"), name);
    check("\\* m *\\\nMinimize\nOBJ: x + y\nSubject To\n_C1: " + name + " <= 1\nEnd", name);
  }
  BOOST_TEST(read(with("km/h <= 1")).column_names[2] == "km/h");
}

BOOST_AUTO_TEST_CASE(a_sign_that_may_be_part_of_a_name_is_refused) {
  for (const char* sum :
       {"New-York + x", "x-ray + y", "a-1 + a-2", "New-York", "x+ + y", "a-x-y + y"})
    check_refused(with(fmt::format("{} <= 1", sum)), 4, "may be one name");
  check_refused("\\ written by HiGHS\n" + with("x-y + x <= 1"), 5, "may be one name");
  for (const char* sum : {"x-y", "x-y + 0 x", "x-y+0z", "1x-y", "x-1y + 0 z"})
    BOOST_TEST(read(with(fmt::format("{} <= 1", sum))).matrix(0, 1) == -1, sum);
  BOOST_TEST(read("max a-b st a-b<=1 end").cost == (Vector{1, -1}));
}

BOOST_AUTO_TEST_CASE(an_exponent_that_may_be_a_variable_is_refused) {
  check_refused(with("2e1 + e1 <= 1"), 4, "the variable 'e1'");
  check_refused(with("d+2e+3f <= 1\n e >= 0"), 4, "the variable 'e'");
  BOOST_TEST(entries_of(read(with("2e+03 x + 1e-1 y + e <= 1")).matrix) == (Vector{2000, 0.1, 1}));
}

BOOST_AUTO_TEST_CASE(glpks_constant) {
  const auto text = [](const char* objective) {
    return fmt::format("max\n obj: {}\n\\* constant term = -2.5 *\\\n\nst\n x <= 1\nend",
                       objective);
  };
  BOOST_TEST(read(text("x")).offset == -2.5);
  BOOST_TEST(read(text("x - 2.5")).offset == -2.5);
  check_refused(text("x + 1"), 3, "or a mere comment");
  check_refused(with("\\* constant term = 3 *\\"), 4, "or a mere comment");
  BOOST_TEST(read(with("\\* constant term = none *\\")).offset == 0);
}

BOOST_AUTO_TEST_CASE(a_bound_with_two_readings_is_refused) {
  check_refused(with("bounds\n x <= -4"), 5, "-inf <=");
  check_refused(with("bounds\n x <= 4\n x <= 5"), 6, "tighter bound");
  check_refused(with("bounds\n x <= 4\n x free"), 6, "tighter bound");
  check_refused(with("bounds\n x <= 2 y <= 3"), 5, "one bound to a line");
  check_refused(with("bounds\n X <= 1"), 5, "'x' misspelt");
  for (const char* slip : {"door", "dors", "dooors", "doros", "dours", "Doors"})
    check_refused(with(fmt::format("doors <= 1\nbounds\n {} <= 1", slip)), 6, "'doors' misspelt");
  BOOST_TEST(read(with("go_a + go_11 <= 1\nbounds\n go_b <= 1\n go_12 <= 1")).columns() == 6);
}

BOOST_AUTO_TEST_CASE(a_title_is_no_row) {
  check_refused("x + 2y = 4\n" + with(""), 1, "a title or a row");
  BOOST_TEST(read("Plan for n = 4\n" + with("")).columns() == 2);
}

BOOST_AUTO_TEST_CASE(bounds) {
  const auto check = [](const std::string& lines, double lower, double upper) {
    const Model model = read(with("bounds\n" + lines), true);
    BOOST_TEST((Vector{model.column_lower[0], model.column_upper[0]}) == (Vector{lower, upper}),
               lines);
  };
  check("0 <= x <= -4", 0, -4);
  check("x <= -4\n x >= -inf", -kInfinity, -4);
  check("x <= 5\n x <= 4", 0, 4);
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

// A comment after each term leaves no run of plain ones to be parsed ahead.
BOOST_AUTO_TEST_CASE(terms_that_are_parsed_ahead_mean_the_same) {
  RandomSource random(1);
  const std::array numbers{"",     "2 ",   "0.25 ", "1e3 ", "2.5e-03 ",
                           "1/4 ", "3 * ", "7 + ",  "4",    "0 "};
  const std::array blanks{
      " ", " ", " ", "\n ", "\t", "\r\n ", " \\ + 1 v1 + 1 v2 + 1 v3 + 1 v4\n "};
  std::array<std::string, 2> texts;
  const auto append = [&](const std::string& part) {
    texts[0] += part;
    texts[1] += part + " \\\n";
  };
  append("Minimize v1 Subject To\n");
  for (int row = 0; row < 300; ++row) {
    append("v0");
    for (int term = 0; term < 200; ++term) {
      const Index name = random.below(20 + row);
      append(fmt::format("{}{} {}{}", blanks.at(random.below(std::ssize(blanks))),
                         random.chance(0.5) ? '+' : '-',
                         numbers.at(random.below(random.chance(0.9) ? 3 : std::ssize(numbers))),
                         name % 7 == 3 ? fmt::format("w[{}, 1]", name) : fmt::format("v{}", name)));
    }
    append(" >= - 5\n");
  }
  append("End");
  const Model ahead = read(texts[0]);
  const Model singly = read(texts[1]);
  BOOST_TEST(ahead.rows() == 300);
  BOOST_TEST(ahead.column_names == singly.column_names);
  BOOST_TEST(fingerprint(ahead) == fingerprint(singly));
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
