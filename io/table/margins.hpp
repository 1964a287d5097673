// What stands above and to the left of a table's numbers. Each function finds the one reading, or
// throws a TextFault that names the two and what would settle it.
#pragma once

#include "io/table/cells.hpp"

namespace denselp::io::table {

// Takes the cells that tell the separator of a table of numbers.
bool is_number_or_relation(std::string_view cell);

// Of a heading that says its column holds labels, or remarks.
bool is_label_caption(std::string_view cell);
bool is_remark_caption(std::string_view cell);

// Of the label that a spreadsheet gives its sums.
bool is_total_caption(std::string_view cell);
inline constexpr std::string_view kMayBeATotal =
    "this may be a spreadsheet's total: delete it, or give it another label";

// Whether the numbers in that line count the columns from zero, as pandas's default header does.
bool counts_columns(const Line& line);

enum class Content { model, matrix };

// How many columns at the left hold labels, or nothing. The header may be empty. In a matrix or
// between blanks, a first column 1, 2, 3, ... with no header is taken for numbers.
std::size_t count_label_columns(const Line& header, std::span<const Line> body, char separator,
                                Content content);

}  // namespace denselp::io::table
