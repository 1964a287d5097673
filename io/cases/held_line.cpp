#include "io/cases/held_line.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>

namespace denselp::io {
namespace {

// Digits compress slowly, and by little.
bool is_worth_compressing(const std::string& line) {
  return line.size() > 4096 && 3 * std::ranges::count(line, ',') > std::ssize(line);
}

}  // namespace

HeldLine::HeldLine(const std::string& line) : length_(line.size()) {
  if (is_worth_compressing(line)) {
    std::string room(length_ - 1, '\0');
    uLongf size = room.size();
    if (compress2(reinterpret_cast<Bytef*>(room.data()), &size,
                  reinterpret_cast<const Bytef*>(line.data()), length_, Z_BEST_SPEED) == Z_OK)
      bytes_ = room.substr(0, size);
  }
  if (bytes_.empty()) bytes_ = line;
}

std::string HeldLine::text() const {
  if (bytes_.size() == length_) return bytes_;
  std::string line(length_, '\0');
  uLongf size = length_;
  if (uncompress(reinterpret_cast<Bytef*>(line.data()), &size,
                 reinterpret_cast<const Bytef*>(bytes_.data()), bytes_.size()) != Z_OK)
    throw std::bad_alloc();
  return line;
}

}  // namespace denselp::io
