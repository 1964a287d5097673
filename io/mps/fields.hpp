// One line of an MPS file, cut into fields.
//
// Free MPS parts its fields by white space. Fixed MPS puts them in columns 2-3, 5-12, 15-22, 25-36,
// 40-47 and 50-61, so its names may hold spaces. Empty fixed fields are left out, which lets the
// same code read both.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "io/text/words.hpp"

namespace denselp::io::mps {

enum class Layout { free, fixed };

class Fields {
 public:
  static constexpr int kMost = 8;

  // A comment or a blank line has no fields. Throws TextFault for text outside the fixed fields.
  Fields(std::string_view line, Layout layout);

  int size() const { return size_; }
  std::string_view operator[](int i) const { return fields_[i]; }
  bool has_blank_name() const { return has_blank_name_; }  // in fixed MPS
  const char* place() const { return fields_[0].data(); }

 private:
  void split_at_blanks(std::string_view line);
  // Programs differ in how they pad a name beyond ASCII.
  enum class Width { characters, bytes };
  bool split_at_columns(std::string_view line, Width width);

  std::array<std::string_view, kMost> fields_;
  int size_ = 0;
  bool has_blank_name_ = false;
};

bool is_marker(const Fields& fields);

enum class Section {
  name,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  triangle_of_q,
  whole_q,
  end
};

struct Header {
  Section section;
  std::string_view argument;  // the rest of the line
};

// None for a line of data. Throws TextFault for a section that denselp cannot solve.
std::optional<Header> header_of(std::string_view line);

// Calls read(Layout::free), and read(Layout::fixed) where that throws TextFault. Where both do, the
// fault that lies later in the text is passed on.
template <class Read>
auto read_in_either_layout(const Read& read) {
  try {
    return read(Layout::free);
  } catch (const TextFault& as_free) {
    try {
      return read(Layout::fixed);
    } catch (const TextFault& as_fixed) {
      const bool later_line = as_fixed.place > as_free.place &&
                              std::find(as_free.place, as_fixed.place, '\n') != as_fixed.place;
      throw TextFault(later_line ? as_fixed : as_free);
    }
  }
}

}  // namespace denselp::io::mps
