#include "io/journal/journal_lines.hpp"

#include <fmt/format.h>

#include <optional>

#include "io/files/file_bytes.hpp"
#include "io/text/json_text.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kChecksumKey = "\"checksum\":";

// A crash leaves runs of zero bytes, and what stands on either side of one does not belong
// together.
std::string_view take_piece(std::string_view& rest) {
  const auto end = std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\0'; });
  std::string_view piece(rest.begin(), end);
  rest.remove_prefix(std::min(piece.size() + 1, rest.size()));
  if (piece.ends_with('\r')) piece.remove_suffix(1);
  return piece;
}

std::optional<std::string> intact_record(const JournalKind& kind, std::string_view line) {
  const std::size_t comma = line.rfind(',');
  if (comma == std::string_view::npos) return std::nullopt;
  std::string record = std::string(line.substr(0, comma)) + line.back();
  if (journal_line(kind, record) != std::string(line) + '\n') return std::nullopt;
  return record;
}

}  // namespace

std::string journal_heading(const JournalKind& kind) {
  Json json = {{"kind", kind.name}, {"format", kJournalFormat}};
  if (!kind.identity.empty()) json["of"] = kind.identity;
  return json_line(json) + "\n";
}

std::string journal_line(const JournalKind& kind, std::string_view record) {
  return fmt::format("{},{}\"{}\"{}\n", record.substr(0, record.size() - 1),
                     record.ends_with('}') ? kChecksumKey : "",
                     FileBytes(kind.identity + std::string(record)).checksum(), record.back());
}

bool is_journal(std::string_view kind, std::string_view bytes) {
  const std::string start = fmt::format(R"({{"kind":"{}")", kind);
  const std::string_view head = bytes.substr(0, std::min(start.size(), bytes.find('\0')));
  return start.starts_with(head);
}

JournalLines read_journal_lines(const JournalKind& kind, std::string_view bytes) {
  if (!is_journal(kind.name, bytes))
    throw std::invalid_argument(fmt::format("it is not a {} of denselp's", kind.name));
  JournalLines lines;
  // Where the heading is damaged, the checksums alone tell which records hold.
  if (const Json heading = parse_shallow_json(take_piece(bytes));
      heading.is_object() && heading.contains("format")) {
    if (heading["format"] != 1 && heading["format"] != kJournalFormat) {
      throw std::invalid_argument(
          fmt::format("it has the format {}, and this release reads formats 1 to {}",
                      json_line(heading["format"]), kJournalFormat));
    }
    if (heading.value("of", Json("")) != kind.identity)
      throw std::invalid_argument("is of another model or other cases");
    lines.have_checksums = heading["format"] != 1;
  }
  while (!bytes.empty()) {
    const std::string_view line = take_piece(bytes);
    if (line.empty()) continue;
    if (!lines.have_checksums) {
      lines.records.emplace_back(line);
    } else if (std::optional<std::string> record = intact_record(kind, line)) {
      lines.records.push_back(std::move(*record));
    }
  }
  return lines;
}

}  // namespace denselp::io
