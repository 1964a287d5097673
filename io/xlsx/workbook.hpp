// The one filled sheet of an Excel workbook (ECMA-376, part 1), as the CSV that it would be saved
// as. A row keeps its number as the line's, and a number all its digits. Faults throw FileError.
#pragma once

#include <optional>
#include <vector>

#include "io/files/decompression.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {

// None for other bytes. The limit is on each part, and on the text.
std::optional<TextFile> sheet_of_workbook(const std::string& path, std::string_view bytes,
                                          std::size_t limit = GrowingBytes::kNoLimit);

// One sheet's XML as CSV, which is empty where no cell has a value.
std::string csv_of_sheet(const std::string& path, std::string_view xml,
                         const std::vector<std::string>& shared_strings, std::size_t limit);

// A workbook's sheet, or else the text that the bytes are.
TextFile table_text(const std::string& path, const FileBytes& bytes);

}  // namespace denselp::io
