// A text file in memory. This is the one place that undoes how a file was saved: its encoding,
// a byte-order mark, lone carriage returns and no-break spaces. A CR before an LF stays, as white
// space.
#pragma once

#include <string>
#include <string_view>

#include "io/files/file_bytes.hpp"
#include "io/files/file_error.hpp"
#include "io/text/words.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io {

class TextFile {
 public:
  static TextFile read(const std::string& path) { return {path, FileBytes::read(path)}; }
  TextFile(std::string path, FileBytes bytes);
  TextFile(std::string path, std::string bytes)
      : TextFile(std::move(path), FileBytes(std::move(bytes))) {}

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  void release(std::string_view part) const { bytes_.release(part); }

  // `place` points into text().
  std::ptrdiff_t line_of(const char* place) const;
  FileError error_at(const char* place, const std::string& cause) const {
    return {path_, line_of(place), cause};
  }
  std::string remark_at(const char* place, const std::string& text) const {
    return error_at(place, text).what();
  }

 private:
  void replace_text(std::string text);
  struct Characters {
    bool has_zero;
    bool are_ascii;
  };
  Characters survey() const;

  std::string path_;
  FileBytes bytes_;
  std::string_view text_;
};

// As text.find(part), but it counts its work, so that the search of a long text can be stopped.
std::size_t find_in(std::string_view text, std::string_view part);

// Takes the first line off `rest`, without its line feed. It counts the work of reading the line.
inline std::string_view take_line(std::string_view& rest) {
  const std::size_t end = std::min(rest.find('\n'), rest.size());
  const std::string_view line = rest.substr(0, end);
  rest.remove_prefix(std::min(end + 1, rest.size()));
  parallel::count_work(std::ssize(line) + 1);
  return line;
}

}  // namespace denselp::io
