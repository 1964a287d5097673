// What the journals of a batch and of cases share: a first line of JSON that gives the kind and the
// format, and then a line of JSON for each record, which ends in its checksum. Format 1 had none.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace denselp::io {

inline constexpr int kJournalFormat = 2;

struct JournalKind {
  std::string_view name;
  // Of the inputs, where the records do not name theirs. It enters each checksum, so that no record
  // holds in a journal of other inputs.
  std::string identity;
};

std::string journal_heading(const JournalKind& kind);
// The record is a JSON object or array that is not empty. The checksum becomes its last member.
std::string journal_line(const JournalKind& kind, std::string_view record);

struct JournalLines {
  std::vector<std::string> records;  // without their checksums, and without any that is damaged
  bool have_checksums = true;        // if not, one may be spliced from two
};
// Throws std::invalid_argument for another kind of file, a later format or another identity.
JournalLines read_journal_lines(const JournalKind& kind, std::string_view bytes);

// Whether denselp wrote it, for whichever inputs and however a crash has left it.
bool is_journal(std::string_view kind, std::string_view bytes);

}  // namespace denselp::io
