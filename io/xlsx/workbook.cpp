#include "io/xlsx/workbook.hpp"

#include <expat.h>

#include <charconv>
#include <functional>

#include "io/files/zip_archive.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp::io {
namespace {

constexpr std::size_t kMostRows = 1U << 20U;  // Excel's own limits
constexpr std::size_t kMostColumns = 1U << 14U;

// Calls `close` at each element's end, with its name and the text since the last tag.
struct XmlWalk {
  void run(std::string_view xml, const std::string& path) {
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> own(XML_ParserCreate(nullptr),
                                                                      XML_ParserFree);
    if (!own) throw std::bad_alloc();
    parser = own.get();
    XML_SetUserData(parser, this);
    XML_SetElementHandler(
        parser,
        [](void* self, const char* name, const char** pairs) {
          guarded(self, [&](XmlWalk& walk) { walk.text.clear(), walk.open(local(name), pairs); });
        },
        [](void* self, const char* name) {
          guarded(self, [&](XmlWalk& walk) { walk.close(local(name), walk.text); });
        });
    XML_SetCharacterDataHandler(parser, [](void* self, const char* text, int size) {
      guarded(self, [&](XmlWalk& walk) { walk.text.append(text, size); });
    });
    for (bool is_last = false; !is_last;) {
      const std::string_view block = xml.substr(0, 1U << 18U);
      xml.remove_prefix(block.size());
      is_last = xml.empty();
      const bool is_valid = XML_Parse(parser, block.data(), static_cast<int>(block.size()),
                                      is_last ? 1 : 0) == XML_STATUS_OK;
      if (failure) std::rethrow_exception(failure);
      if (!is_valid)
        throw FileError(path, fmt::format("is a damaged workbook: {}",
                                          XML_ErrorString(XML_GetErrorCode(parser))));
      parallel::count_work(std::ssize(block));
    }
  }

  static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }
  // No exception may pass through Expat.
  template <class Step>
  static void guarded(void* self, const Step& step) {
    auto& walk = *static_cast<XmlWalk*>(self);
    try {
      if (!walk.failure) step(walk);
    } catch (...) {
      walk.failure = std::current_exception();
      XML_StopParser(walk.parser, XML_FALSE);
    }
  }

  std::function<void(std::string_view name, const char** pairs)> open;
  std::function<void(std::string_view name, const std::string& text)> close;
  XML_Parser parser = nullptr;
  std::string text;
  std::exception_ptr failure;
};

std::string_view attribute(const char** pairs, std::string_view name) {
  for (; *pairs != nullptr; pairs += 2) {
    if (name == *pairs) return pairs[1];
  }
  return "";
}

// Larger than any count where the text is no whole number.
std::size_t whole_number(std::string_view text) {
  std::size_t number = -1;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

// The guide to a word's sound, in `rPh`, is no part of it.
std::vector<std::string> strings_in(std::string_view xml, const std::string& path) {
  std::vector<std::string> strings;
  bool is_guide = false;
  XmlWalk{[&](std::string_view name, const char** /*pairs*/) {
            if (name == "si") strings.emplace_back();
            is_guide = name == "rPh" || (is_guide && name != "si");
          },
          [&](std::string_view name, const std::string& text) {
            if (name == "t" && !is_guide && !strings.empty()) strings.back() += text;
          }}
      .run(xml, path);
  return strings;
}

class SheetReader {
 public:
  SheetReader(const std::string& path, const std::vector<std::string>& strings, std::size_t limit)
      : path_(path), strings_(strings), limit_(limit) {}

  // Empty for a sheet with no value.
  std::string csv_of(std::string_view xml) {
    XmlWalk{std::bind_front(&SheetReader::open, this), std::bind_front(&SheetReader::close, this)}
        .run(xml, path_);
    reserve(lines_.size() * (width_ + 1));
    std::string csv;
    for (const auto& [line, cells] : lines_) {
      csv += line;
      csv.append(width_ - std::max<std::size_t>(cells, 1), ',') += '\n';
      parallel::count_work(std::ssize(line) + static_cast<parallel::Index>(width_));
    }
    return csv;
  }

 private:
  void reserve(std::size_t more) {
    size_ += more;
    if (size_ > limit_) throw std::bad_alloc();
    if (size_ < checked_) return;
    parallel::require_memory(2.0 * static_cast<double>(checked_ = 2 * size_));
  }

  void open(std::string_view name, const char** pairs) {
    const std::string_view place = attribute(pairs, "r");
    if (name == "row") {
      row_ = place.empty() ? row_ + 1 : whole_number(place);
      column_ = 0;
    } else if (name == "c") {
      column_ = place.empty() ? column_ + 1 : 0;
      for (const char letter :
           place.substr(0, std::min<std::size_t>(place.find_first_of("0123456789"), 4)))
        column_ = 26 * column_ + static_cast<unsigned char>(letter - 'A') + 1;
      kind_ = attribute(pairs, "t");
      value_.clear();
      lacks_result_ = false;
    }
  }

  void close(std::string_view name, const std::string& text) {
    if (name == "f") lacks_result_ = true;
    if (name == "v" || name == "t") {
      value_ += text;
      lacks_result_ = lacks_result_ && text.empty() && kind_ != "str";
    }
    if (name != "c") return;
    if (lacks_result_)
      refuse("holds a formula with no result; open the workbook in a spreadsheet and save it");
    if (value_.empty()) return;
    if (kind_ == "s" && whole_number(value_) >= strings_.size())
      refuse("names a text that the workbook lacks");
    if (kind_ == "s") value_ = strings_[whole_number(value_)];
    if (kind_ == "b") value_ = value_ == "0" ? "FALSE" : "TRUE";
    if (row_ == 0 || row_ < lines_.size() || row_ > kMostRows || column_ > kMostColumns)
      refuse("is out of order");
    lines_.resize(row_);
    auto& [line, cells] = lines_.back();
    if (column_ <= cells) refuse("is out of order");
    reserve(2 * value_.size() + column_ - cells + 2);
    line.append(column_ - std::max<std::size_t>(cells, 1), ',');
    width_ = std::max(width_, cells = column_);
    // A typed 88.71 is stored as 88.709999999999994.
    double number = 0;
    const char* const end = value_.data() + value_.size();
    const auto [stop, fault] = std::from_chars(value_.data(), end, number);
    const bool is_number = (kind_.empty() || kind_ == "n") && stop == end && fault == std::errc();
    if (is_number) value_ = fmt::to_string(number);
    line += is_number ? "" : "\"";
    for (const char c : value_) line.append(c == '"' ? 2 : 1, is_blank(c) ? ' ' : c);
    line += is_number ? "" : "\"";
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw FileError(path_, static_cast<std::ptrdiff_t>(row_),
                    fmt::format("the cell in column {} {}", column_, cause));
  }

  const std::string& path_;
  const std::vector<std::string>& strings_;
  std::size_t limit_;
  std::size_t size_ = 0;
  std::size_t checked_ = 1U << 20U;
  std::vector<std::pair<std::string, std::size_t>> lines_;  // each with its number of cells
  std::size_t width_ = 0;
  std::size_t row_ = 0;  // from one, like the next
  std::size_t column_ = 0;
  std::string kind_;
  std::string value_;
  bool lacks_result_ = false;
};

}  // namespace

std::string csv_of_sheet(const std::string& path, std::string_view xml,
                         const std::vector<std::string>& shared_strings, std::size_t limit) {
  return SheetReader(path, shared_strings, limit).csv_of(xml);
}

std::optional<TextFile> sheet_of_workbook(const std::string& path, std::string_view bytes,
                                          std::size_t limit) {
  if (!is_zip(bytes)) return std::nullopt;
  const ZipArchive archive = open_zip(path, bytes);
  if (zip_name_locate(archive.get(), "xl/workbook.xml", 0) < 0) return std::nullopt;
  std::vector<std::string> strings;
  if (const zip_int64_t at = zip_name_locate(archive.get(), "xl/sharedStrings.xml", ZIP_FL_NOCASE);
      at >= 0)
    strings = strings_in(file_in_zip(archive.get(), at, path, limit).view(), path);
  std::string csv;
  for (zip_int64_t at = 0; at < zip_get_num_entries(archive.get(), 0); ++at) {
    const char* const stored = zip_get_name(archive.get(), at, 0);
    const std::string_view name = stored != nullptr ? stored : "";
    if (!name.starts_with("xl/worksheets/") || !name.ends_with(".xml")) continue;
    std::string own =
        csv_of_sheet(path, file_in_zip(archive.get(), at, path, limit).view(), strings, limit);
    if (!own.empty() && !csv.empty())
      throw FileError(
          path,
          "has several filled sheets, and any may be the table: copy it to a workbook of its own");
    if (!own.empty()) csv = std::move(own);
  }
  return TextFile(path, std::move(csv));
}

TextFile table_text(const std::string& path, const FileBytes& bytes) {
  std::optional<TextFile> sheet = sheet_of_workbook(path, bytes.view());
  return sheet ? std::move(*sheet) : TextFile(path, bytes);
}

}  // namespace denselp::io
