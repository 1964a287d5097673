#include <fmt/format.h>

#include "io/mps/basis_file.hpp"
#include "io/mps/mps_reader.hpp"
#include "tests/support/refusals.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(mps_test)

namespace {

Model read(const std::string& text, bool relax = false) {
  return io::read_mps({"m", text}, {.relax = relax});
}

// Lines 1 to 7.
std::string with(const std::string& more) {
  return "NAME t\nROWS\n N cost\n L cap\nCOLUMNS\n x cost 1 cap 2\n y cap 3\n" + more + "ENDATA\n";
}

void check_refused(const std::string& text, int line, const std::string& words) {
  check_refused_by([](const std::string& bad) { read(bad); }, text, line, words);
}

std::string widened(const std::string& ascii, bool little_endian) {
  std::string wide;
  for (const char c : ascii) wide += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return wide;
}

}  // namespace

BOOST_AUTO_TEST_CASE(rows_ranges_and_the_objective) {
  const Model model = read(
      "OBJSENSE\n MAXIMIZE\nROWS\n G g\n N cost\n N note\n L l\n E up\n E down\n L loose\nCOLUMNS\n"
      " x cost 2 note 9\n x g 1.5D1 l +.5\nRHS\n cost 7 g 1\n l 2 up 3\n down 4 loose 1e30\n"
      "RANGES\n r g -2 l -2\n r up 2 down -2\nENDATA");
  BOOST_TEST((model.sense == Sense::maximize));
  BOOST_TEST(model.offset == -7);
  BOOST_TEST(model.cost == Vector{2});
  BOOST_TEST(model.row_names == (Names{"g", "l", "up", "down", "loose"}));
  BOOST_TEST(model.row_lower == (Vector{1, 0, 3, 2, -kInfinity}));
  BOOST_TEST(model.row_upper == (Vector{3, 2, 5, 4, kInfinity}));
  BOOST_TEST(entries_of(filled(5, 1, model.matrix).view()) == (Vector{15, 0.5, 0, 0, 0}));
}

BOOST_AUTO_TEST_CASE(pulps_sense) {
  BOOST_TEST((read("*SENSE:Maximize\n" + with("")).sense == Sense::maximize));
}

BOOST_AUTO_TEST_CASE(a_title_needs_no_name_and_hides_no_sense) {
  const std::string model = with("").substr(7);
  for (const char* title : {"Well field\n", "Sets of wells\n\n* note\nRows and columns\n"})
    BOOST_TEST(read(title + model).columns() == 2, title);
  for (const char* above : {"Wells\n*SENSE:Maximize\nNAME\n", "Max flow\nOBJSENSE MAX\n"})
    BOOST_TEST((read(above + model).sense == Sense::maximize), above);
  check_refused("Maximise the yield\n" + model, 1, "OBJSENSE MAX");
  check_refused("OBJSENCE\n MAX\n" + with(""), 2, "OBJSENSE MAX");
  check_refused("*SENSE:Maximize\nOBJSENSE MIN\n" + model, 1, "both");
  check_refused("OBJSENSE MAX\nOBJSENSE MIN\n" + model, 2, "both");
  check_refused(" N gain\n" + model, 1, "expected an MPS section");
}

BOOST_AUTO_TEST_CASE(only_an_alternative_set_is_ignored) {
  const Model model = read(with("RHS\n a cap 4\n b cap 5\n cost 6\n"));
  BOOST_TEST((model.row_upper[0] == 4 && model.offset == 0));
  check_refused(with("RHS\n a cap 4\n b cost 5\n"), 10, "'b' shares no row with the set 'a'");
  check_refused(with("BOUNDS\n UP a x 4\n UP b y 5\n"), 10, "shares no bound");
  check_refused(with("BOUNDS\n UP a x 4\n UP b x 5\n LO c x 1\n"), 11, "shares no bound");
  check_refused("ROWS\n L r\n L s\nCOLUMNS\n x r 1\nRANGES\n a r 1\n b s 1\nENDATA", 8,
                "shares no row");
}

BOOST_AUTO_TEST_CASE(a_bound_with_two_readings_is_refused) {
  check_refused(with("BOUNDS\n UP b x 4\n UP b x 5\n"), 10, "tighter bound");
  check_refused(with("BOUNDS\n LO b x 4\n FR b x\n"), 10, "tighter bound");
  BOOST_TEST(read(with("BOUNDS\n FR b x\n UP b x 5\n UP b x 4\n")).column_upper[0] == 4);
  check_refused(with("BOUNDS\n UP b X 4\n"), 9, "'x' misspelt");
  check_refused(with(" doors cap 1\nBOUNDS\n UP b doros 4\n"), 10, "'doors' misspelt");
  BOOST_TEST(read(with(" go_a cap 1\nBOUNDS\n UP b go_b 4\n")).columns() == 4);
  check_refused(with("") + "BOUNDS\n UP b x 4\n", 9, "follows ENDATA");
}

BOOST_AUTO_TEST_CASE(bounds) {
  const auto check = [](const std::string& lines, double lower, double upper) {
    const Model model = read(with("BOUNDS\n" + lines + "\n"), true);
    BOOST_TEST((Vector{model.column_lower[0], model.column_upper[0]}) == (Vector{lower, upper}),
               lines);
  };
  check(" UP b x 4", 0, 4);
  check(" UP x -4", -kInfinity, -4);
  check(" UP b x -4\n LO b x 0", 0, -4);
  check(" UP b x 1e20\n LO b x -1e999", -kInfinity, kInfinity);
  check(" MI b x", -kInfinity, kInfinity);
  check(" FR x", -kInfinity, kInfinity);
  check(" FR b x 0", -kInfinity, kInfinity);
  check(" FX b x \u22122", -2, -2);
  check(" UP first x 4\n UP second x 5", 0, 4);
  check(" BV b x", 0, 1);
  check(" LO b x 2\n SC b x 5", 0, 5);
}

BOOST_AUTO_TEST_CASE(fixed_names_may_hold_spaces) {
  const Model model = read(
      "NAME\nROWS\n N  NET COST\n G  ROW 1\nCOLUMNS\n    COL A     NET COST             3   ROW 1  "
      "              2\n"
      "RHS\n              ROW 1                5\nBOUNDS\n UP B 1       COL A                "
      "9\nENDATA\n");
  BOOST_TEST(model.column_names == Names{"COL A"});
  BOOST_TEST((Vector{model.cost[0], model.matrix(0, 0), model.row_lower[0],
                     model.column_upper[0]}) == (Vector{3, 2, 5, 9}));
  const Basis basis = io::read_basis({"b", "NAME\n XL COL A     ROW 1\nENDATA\n"}, model);
  BOOST_TEST(basis.columns[0] == BasisStatus::basic);
  BOOST_TEST(basis.rows[0] == BasisStatus::lower);
}

BOOST_AUTO_TEST_CASE(however_it_was_saved) {
  const std::string clean = with("RHS\n rhs cap 6\n");
  const auto replaced = [&](char from, const std::string& to) {
    std::string text;
    for (const char c : clean) text += c == from ? to : std::string{c};
    return text;
  };
  for (const std::string& text :
       {"\xEF\xBB\xBF" + clean, "A title\n" + clean, "\xFF\xFE" + widened(clean, true),
        "\xFE\xFF" + widened(clean, false), replaced('\n', "\r\n"), replaced('\n', "\r"),
        replaced('\n', " \n\n* note\n"), replaced(' ', "\t"), replaced(' ', "\u00A0"),
        replaced('S', "s"),
        std::string(
            "ROWS\nN cost\nL cap\nCOLUMNS\nx cost 1\ny cap 3\nx cap 2\nRHS\nRHS cap 6\nENDATA")}) {
    const Model model = read(text);
    BOOST_TEST((Vector{model.cost[0], model.matrix(0, 0), model.matrix(0, 1),
                       model.row_upper[0]}) == (Vector{1, 2, 3, 6}));
  }
  check_refused(widened(clean, false), 1, "UTF-16 without its byte-order mark");
  BOOST_TEST(read(with(" caf\xE9 cap 1\n")).column_names[2] == "caf\u00E9");
}

BOOST_AUTO_TEST_CASE(faults_have_a_line_and_a_cause) {
  check_refused("", 1, "no model");
  check_refused("hello\n", 1, "expected an MPS section");
  check_refused("ROWS\n N a\n L a\n", 3, "already");
  check_refused("ROWS\n N a\nCOLUMNS\n x a 1\n", 4, "cut off");
  check_refused("ROWS\n N a\nCOLUMNS\n x a", 4, "cut off");
  check_refused(with(" z cup 1\n"), 8, "unknown row 'cup'");
  check_refused(with(" z cap nan\n"), 8, "not a number");
  check_refused(with(" z cap 1,5\n"), 8, "decimal point");
  check_refused(with(" z cap 0x10\n"), 8, "not a number");
  check_refused(with(" z cap 1e999\n"), 8, "infinite");
  check_refused(with(" z cap 1e-999\n"), 8, "outside the range");
  check_refused(with(" x cap 5\n"), 8, "second entry");
  check_refused(with(" z \x1b[2J 5\n"), 8, "'\\x1b[2J'");
  check_refused(with("RHS\n r cap 1\n r cap 2\n"), 10, "already");
  check_refused(with("RHS\n r cap -1e30\n"), 9, "infinite");
  BOOST_TEST(read(with("BOUNDS\n UP b z 1\n")).column_names.back() == "z");
  check_refused(with("BOUNDS\n UP b x\n"), 9, "no value");
  check_refused(with("BOUNDS\n XX b x 1\n"), 9, "'XX'");
}

BOOST_AUTO_TEST_CASE(what_is_not_linear_is_refused_by_name) {
  const std::string integer = with(" m 'MARKER' 'INTORG'\n z cap 1\n m 'MARKER' 'INTEND'\n");
  check_refused(integer, 8, "--relax");
  check_refused(with("BOUNDS\n BV b x\n"), 9, "BV");
  check_refused(with("QCMATRIX cap\n x x 1\n"), 8, "QCMATRIX");
  check_refused(with("") + "QMATRIX\n x x 1\n", 9, "QMATRIX");
  check_refused(with("SOS\n"), 8, "SOS");
  BOOST_TEST(read(integer, true).column_upper == (Vector{kInfinity, kInfinity, 1}));
}

BOOST_AUTO_TEST_CASE(a_file_of_many_chunks) {
  constexpr int kOrder = 400;
  std::string text = "ROWS\n N cost\n";
  for (int i = 0; i < kOrder; ++i) text += fmt::format(" L r{}\n", i);
  text += "COLUMNS\n";
  for (int k = 0; k < kOrder * kOrder; ++k)
    text += fmt::format(" x{} r{} {}\n", k / kOrder, k % kOrder, k);
  const Model model = read(text + "ENDATA\n");
  const auto expected =
      filled(kOrder, kOrder, [](Index i, Index j) { return static_cast<double>(j * kOrder + i); });
  BOOST_TEST(entries_of(filled(kOrder, kOrder, model.matrix).view()) ==
             entries_of(expected.view()));
  check_refused(text + " x0 nowhere 1\nENDATA\n", 4 + kOrder + kOrder * kOrder, "unknown row");
}

BOOST_AUTO_TEST_SUITE_END()
