// What stands above an MPS file's first section.
#pragma once

#include <string_view>

namespace denselp::io::mps {

// Each is a place in the text, or null.
struct Preamble {
  const char* title = nullptr;
  const char* titles_maximum = nullptr;  // a word such as MAX in the title
  const char* pulps_maximum = nullptr;   // PuLP states the sense in a comment alone
};

// Takes comments and a few lines of prose off the text, where a section follows them.
Preamble take_preamble(std::string_view& rest);

}  // namespace denselp::io::mps
