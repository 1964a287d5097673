#include "io/mps/fields.hpp"

#include <fmt/format.h>

#include <utility>

namespace denselp::io::mps {
namespace {

constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kFixedFields{
    {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
constexpr std::size_t kCardWidth = 72;  // sequence numbers may follow

constexpr std::array<std::pair<std::string_view, Section>, 16> kSections{{
    {"NAME", Section::name},
    {"OBJSENSE", Section::sense},
    {"OBJSENS", Section::sense},
    {"OBJNAME", Section::objective_name},
    {"ROWS", Section::rows},
    {"LAZYCONS", Section::rows},
    {"USERCUTS", Section::rows},
    {"COLUMNS", Section::columns},
    {"RHS", Section::rhs},
    {"RANGES", Section::ranges},
    {"BOUNDS", Section::bounds},
    {"QUADOBJ", Section::triangle_of_q},
    {"QUADS", Section::triangle_of_q},
    {"QSECTION", Section::triangle_of_q},
    {"QMATRIX", Section::whole_q},
    {"ENDATA", Section::end},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kRefusedSections{{
    {"CSECTION", "a cone"},
    {"SOS", "special ordered sets"},
    {"SETS", "special ordered sets"},
    {"INDICATORS", "indicator constraints"},
    {"GENCONS", "general constraints"},
    {"PWLOBJ", "a piecewise-linear objective"},
}};

}  // namespace

Fields::Fields(std::string_view line, Layout layout) {
  if (line.starts_with('*')) return;
  if (layout == Layout::free) {
    split_at_blanks(line);
  } else if (!split_at_columns(line, Width::characters) && !split_at_columns(line, Width::bytes)) {
    throw TextFault{line.data(), "text lies outside the fixed MPS fields"};
  }
}

void Fields::split_at_blanks(std::string_view line) {
  const char* const end = line.data() + line.size();
  for (const char* at = line.data(); size_ < kMost;) {
    while (at != end && is_blank(*at)) ++at;
    if (at == end) return;
    const char* const first = at;
    while (at != end && !is_blank(*at)) ++at;
    fields_[size_++] = {first, at};
  }
}

bool Fields::split_at_columns(std::string_view line, Width width) {
  std::size_t column = 0;
  const auto take_up_to = [&](std::size_t end) {
    std::size_t size = 0;
    for (; column < end && size < line.size(); ++column) {
      ++size;
      while (width == Width::characters && size < line.size() && (line[size] & 0xC0) == 0x80)
        ++size;
    }
    return trimmed(std::exchange(line, line.substr(size)).substr(0, size));
  };
  size_ = 0;
  for (const auto& [from, to] : kFixedFields) {
    if (!take_up_to(from).empty()) return false;
    const std::string_view field = take_up_to(to);
    if (field.starts_with('$') && (from == 14 || from == 39)) return true;  // a comment
    if (!field.empty()) fields_[size_++] = field;
    if (from == 4) has_blank_name_ = size_ == 0;
  }
  return take_up_to(kCardWidth).empty();
}

bool is_marker(const Fields& fields) {
  return fields.size() >= 3 && is_keyword(fields[fields.size() - 2], "'MARKER'");
}

std::optional<Header> header_of(std::string_view line) {
  const std::string_view text = trimmed(line);
  const std::string_view word(text.begin(), std::ranges::find_if(text, is_blank));
  const std::string_view argument = trimmed(text.substr(word.size()));
  const bool flush_left = text.data() == line.data();
  if (!flush_left && !argument.empty()) return std::nullopt;
  for (const auto& [keyword, section] : kSections) {
    // Data may stand flush left too, and its first field may be called RHS or BOUNDS.
    const bool takes_argument = section <= Section::objective_name;
    if (is_keyword(word, keyword) && (takes_argument || Fields(line, Layout::free).size() <= 2)) {
      return Header{section, argument};
    }
  }
  if (is_keyword(word, "QCMATRIX")) {
    throw TextFault{
        word.data(),
        "the section QCMATRIX holds a quadratic constraint; only the objective may be quadratic"};
  }
  for (const auto& [keyword, holds] : kRefusedSections) {
    if (!is_keyword(word, keyword)) continue;
    throw TextFault{word.data(),
                    fmt::format("the section {} holds {}; denselp solves linear programs only",
                                keyword, holds)};
  }
  return std::nullopt;
}

}  // namespace denselp::io::mps
