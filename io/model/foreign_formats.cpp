#include "io/model/foreign_formats.hpp"

#include <array>

#include "io/lp/lp_reader.hpp"

namespace denselp::io {
namespace {

constexpr std::array<std::pair<std::string_view, const char*>, 10> kMagicNumbers{{
    {"\x93NUMPY", "holds a single array; save a model's arrays together with numpy.savez"},
    {"\x28\xB5\x2F\xFD", "is compressed by zstd; decompress it, or use gzip, bzip2 or xz"},
    {"7z\xBC\xAF", "is a 7-Zip archive; unpack the model"},
    {"# Created by Octave", "is Octave's own text; write a .mat file by `save -v7`"},
    {"\xD0\xCF\x11\xE0", "is an Excel workbook (.xls); save it as .xlsx"},
    {"\x89HDF\r\n", "is an HDF5 file; save its arrays with numpy.savez"},
    {"PAR1\x15", "is a Parquet file; write the table as CSV"},
    {"RDX3\n", "is R's own file; write the table with write.csv"},
    {"\x80\x04\x95", "is a Python pickle; save its arrays with numpy.savez"},
    {"\x80\x05\x95", "is a Python pickle; save its arrays with numpy.savez"},
}};

// It begins as in "g3 1 1 0  # problem name".
bool is_nl(std::string_view bytes) {
  std::string_view line = bytes.substr(0, std::min<std::size_t>(bytes.find('\n'), 200));
  const std::string_view first = take_word(line);
  return first.size() == 2 && (first[0] == 'g' || first[0] == 'b') && is_digit(first[1]) &&
         line.find("# problem") != std::string_view::npos;
}

bool is_tar(std::string_view bytes) {
  constexpr std::size_t kMagicAt = 257;
  return bytes.size() > 2 * kMagicAt && bytes.substr(kMagicAt).starts_with("ustar") &&
         bytes[kMagicAt - 1] == '\0';
}

}  // namespace

void refuse_foreign_bytes(const std::string& path, std::string_view bytes) {
  for (const auto& [magic, cause] : kMagicNumbers) {
    if (bytes.starts_with(magic)) throw FileError(path, cause);
  }
  if (is_tar(bytes)) throw FileError(path, "is a tar archive; unpack the model");
  if (is_nl(bytes)) {
    throw FileError(
        path,
        "is in AMPL's .nl format; write MPS or LP instead, by `write mNAME;` in AMPL or "
        "model.write(\"NAME.lp\") in Pyomo");
  }
}

// Statements that end in semicolons are no part of CPLEX LP, which ends in End.
void refuse_foreign_text(const TextFile& file) {
  constexpr int kLinesLookedAt = 200;
  const std::string_view all = trimmed(file.text());
  if (all.size() >= 3 && is_keyword(all.substr(all.size() - 3), "END")) return;
  bool has_objective = all.starts_with("/*") || all.starts_with("//");
  bool has_statement = false;
  std::string_view rest = all;
  for (int lines = 0; lines < kLinesLookedAt && !rest.empty(); ++lines) {
    const std::string_view whole = trimmed(take_line(rest));
    std::string_view line = trimmed(whole.substr(0, std::min(whole.find("//"), whole.find("/*"))));
    const bool ends_statement = line.ends_with(';') && line.find(';') == line.size() - 1;
    has_objective = has_objective || (begins_objective(line) && line.find(':') < line.size());
    has_statement = has_statement || (has_objective && ends_statement);
    if (const std::string_view word = take_word(line);
        ends_statement && (word == "var" || word == "param")) {
      throw file.error_at(whole.data(),
                          "this is a model in AMPL or MathProg; `glpsol --check -m MODEL --wlp "
                          "OUT.lp` writes it as CPLEX LP");
    }
  }
  if (!has_statement) return;
  throw FileError(file.path(),
                  "is in lp_solve's LP format, and denselp reads CPLEX's; `lp_solve -parse MODEL "
                  "-wfmps OUT.mps` converts it");
}

}  // namespace denselp::io
