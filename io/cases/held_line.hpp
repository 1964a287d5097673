// A line of results that waits in memory for its table. A wide model's is mostly zeros, and is then
// held compressed.
#pragma once

#include <string>

namespace denselp::io {

class HeldLine {
 public:
  explicit HeldLine(const std::string& line);
  std::string text() const;

 private:
  std::string bytes_;  // shorter than the line if they are compressed
  std::size_t length_;
};

}  // namespace denselp::io
