// Nearly all of a large LP file is terms such as ` + 2.5 x7`, with blanks between their parts and
// a variable that is known. They mean the same wherever a sum is being read. So all threads parse
// the text ahead for *runs* of them, and the reader takes a run whole when it stands before one.
#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "io/text/name_table.hpp"

namespace denselp::io::lp {

template <class Number>
class PlainTerms {
 public:
  struct Term {
    Index column;
    Number coefficient;
  };
  // One more plain term follows it, for which the reader looks ahead by itself.
  struct Run {
    const char* sign;  // of its first term
    const char* end;
    std::vector<Term> terms;
  };

  // The table may grow between calls.
  PlainTerms(std::string_view text, const NameTable& columns) : rest_(text), columns_(columns) {}

  // Null unless one begins with that sign. The places must rise from call to call.
  Run* run_at(const char* sign);

 private:
  void parse_ahead(const char* from);

  std::string_view rest_;
  const NameTable& columns_;
  std::size_t chunk_ = 256;  // bytes, which grow as the names become known
  std::deque<Run> runs_;
};

}  // namespace denselp::io::lp
