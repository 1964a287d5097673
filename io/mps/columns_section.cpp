#include "io/mps/columns_section.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cstdint>
#include <memory>
#include <numeric>

#include "core/model/matrix_storage.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "parallel/tasks.hpp"

namespace denselp::io::mps {
namespace {

constexpr std::size_t kChunkBytes = 1U << 19U;
constexpr Index kColumnsPerTask = 64;

struct Entry {
  std::int32_t name;  // the row's place in the RowTable
  double value;
};

// Apart, so that an entry takes no padding.
struct EntryList {
  std::vector<std::int32_t> names;
  std::vector<double> values;
};

// Consecutive lines of one column, or a marker.
struct Run {
  enum class Kind { entries, integers_begin, integers_end };
  Kind kind;
  std::string column;
  std::size_t first;  // of the chunk's entries
  std::size_t last;
  Index nonzeros = 0;  // in the matrix
};

struct Chunk {
  std::string_view text;
  std::vector<Run> runs;
  EntryList entries;
  const char* header = nullptr;  // the line that ends the section
  std::optional<TextFault> fault;
};

std::vector<Chunk> cut_into_chunks(std::string_view text, const TextFile& file) {
  std::vector<Chunk> chunks;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find('\n', kChunkBytes), text.size() - 1) + 1;
    chunks.push_back({text.substr(0, size)});
    file.release(chunks.back().text);
    text.remove_prefix(size);
  }
  return chunks;
}

bool is_marker(const Fields& fields) {
  return fields.size() >= 3 && is_keyword(fields[fields.size() - 2], "'MARKER'");
}

Run::Kind kind_of_marker(const Fields& fields, bool relax) {
  const std::string_view word = fields[fields.size() - 1];
  if (is_keyword(word, "'INTEND'")) return Run::Kind::integers_end;
  if (!is_keyword(word, "'INTORG'")) {
    throw TextFault{word.data(),
                    fmt::format("the marker {} is not part of a linear program", printable(word))};
  }
  if (relax) return Run::Kind::integers_begin;
  throw TextFault{word.data(),
                  "the MARKER 'INTORG' begins integer columns; denselp solves linear programs, and "
                  "--relax solves this model's relaxation"};
}

class ChunkParser {
 public:
  ChunkParser(Chunk& chunk, Layout layout, const RowTable& rows, bool relax)
      : chunk_(chunk), rest_(chunk.text), layout_(layout), rows_(rows), relax_(relax) {}

  void parse() {
    const auto lines = static_cast<std::size_t>(std::ranges::count(rest_, '\n')) + 1;
    chunk_.entries.names.reserve(lines);
    chunk_.entries.values.reserve(lines);
    while (!rest_.empty() && chunk_.header == nullptr) {
      if (!take_expected_line()) parse_line(take_line(rest_));
    }
  }

 private:
  // Nearly every line of a dense file begins like the one before, names the next row and ends in
  // a plain number.
  bool take_expected_line() {
    if (prefix_.empty() || name_ + 1 >= rows_.names.size() || !rest_.starts_with(prefix_))
      return false;
    std::string_view line = rest_.substr(prefix_.size());
    const std::string_view row = rows_.names[name_ + 1];
    if (!line.starts_with(row) || line.size() == row.size() || !is_blank(line[row.size()]))
      return false;
    line.remove_prefix(row.size());
    while (line.starts_with(' ') || line.starts_with('\t')) line.remove_prefix(1);
    double value = 0;
    if (!take_plain_number(line, value)) return false;
    while (line.starts_with(' ') || line.starts_with('\r')) line.remove_prefix(1);
    if (!line.starts_with('\n')) return false;
    add(name_ + 1, value);
    rest_ = line.substr(1);
    return true;
  }

  void parse_line(std::string_view line) {
    prefix_ = {};
    const bool usual = line.size() > 1 && is_blank(line[0]);
    if (!usual && header_of(line)) return void(chunk_.header = line.data());
    const Fields fields(line, layout_);
    if (fields.size() == 0) return;
    if (fields.size() == 1 && header_of(line)) return void(chunk_.header = line.data());
    if (is_marker(fields)) return chunk_.runs.push_back({kind_of_marker(fields, relax_), {}, 0, 0});
    if (fields.size() != 3 && fields.size() != 5) {
      throw TextFault{
          line.data(),
          fmt::format("expected a column and one or two pairs of a row and a value, but found {}",
                      in_quotes(trimmed(line)))};
    }
    if (chunk_.runs.empty() || chunk_.runs.back().column != fields[0]) {
      chunk_.runs.push_back(
          {Run::Kind::entries, std::string(fields[0]), chunk_.entries.names.size(), 0});
    }
    for (int f = 1; f < fields.size(); f += 2) {
      const Index name = rows_.find(fields[f], name_ + 1);
      add(name, parse_coefficient(fields[f + 1]));
    }
    if (layout_ == Layout::free && usual && fields.size() == 3)
      prefix_ = {line.data(), fields[1].data()};
  }

  void add(Index name, double value) {
    name_ = name;
    Run& run = chunk_.runs.back();
    run.nonzeros += value != 0 && rows_.row[name] >= 0 ? 1 : 0;
    chunk_.entries.names.push_back(static_cast<std::int32_t>(name));
    chunk_.entries.values.push_back(value);
    run.last = chunk_.entries.names.size();
  }

  Chunk& chunk_;
  std::string_view rest_;
  Layout layout_;
  const RowTable& rows_;
  bool relax_;
  Index name_ = -1;          // of the last entry's row
  std::string_view prefix_;  // the last line up to that name
};

// Leaves the chunks of this section alone, and `rest` at the next header.
std::vector<Chunk> parse_chunks(const TextFile& file, std::string_view& rest, Layout layout,
                                const RowTable& rows, bool relax) {
  parallel::require_memory(0.6 * static_cast<double>(rest.size()));
  std::vector<Chunk> chunks = cut_into_chunks(rest, file);
  parallel::for_tasks(std::ssize(chunks), [&](Index c) {
    try {
      ChunkParser(chunks[c], layout, rows, relax).parse();
      file.release(chunks[c].text);
    } catch (const TextFault& fault) {
      chunks[c].fault = fault;
    }
  });
  const char* end = rest.data() + rest.size();
  const auto last =
      std::ranges::find_if(chunks, [](const Chunk& c) { return c.fault || c.header != nullptr; });
  if (last != chunks.end()) {
    if (const auto& fault = last->fault) throw TextFault(*fault);
    end = last->header;
    chunks.erase(last + 1, chunks.end());
  }
  rest.remove_prefix(end - rest.data());
  return chunks;
}

struct Piece {
  Index column;
  const EntryList* entries;
  const Run* run;
};

class Assembler {
 public:
  Assembler(std::string_view text, Layout layout, const RowTable& rows)
      : text_(text), layout_(layout), rows_(rows) {}

  ColumnsSection assemble(const std::vector<Chunk>& chunks) {
    number_columns(chunks);
    const Index columns = section_.names.size();
    section_.cost.resize(columns);
    auto storage = std::make_shared<MatrixStorage>(rows_.matrix_rows, nonzeros_);
    std::ranges::stable_sort(pieces_, {}, &Piece::column);
    std::atomic<bool> has_duplicate = false;
    parallel::for_tasks((columns + kColumnsPerTask - 1) / kColumnsPerTask, [&](Index task) {
      std::vector<Entry> entries;
      for (Index j = task * kColumnsPerTask; j < std::min(columns, (task + 1) * kColumnsPerTask);
           ++j) {
        if (!write_column(j, entries, storage->write(j))) has_duplicate = true;
      }
    });
    if (has_duplicate) report_duplicate();
    section_.matrix = Matrix(std::move(storage));
    return std::move(section_);
  }

 private:
  void number_columns(const std::vector<Chunk>& chunks) {
    bool integer = false;
    for (const Chunk& chunk : chunks) {
      for (const Run& run : chunk.runs) {
        if (run.kind != Run::Kind::entries) {
          integer = run.kind == Run::Kind::integers_begin;
          continue;
        }
        const Index column = section_.names.add(run.column);
        if (integer && column == std::ssize(nonzeros_)) section_.integers.push_back(column);
        nonzeros_.resize(section_.names.size());
        nonzeros_[column] += run.nonzeros;
        pieces_.push_back({column, &chunk.entries, &run});
      }
    }
  }

  // Sorted by row. Returns the first of two entries for one row, or the end.
  auto gather(Index column, std::vector<Entry>& entries) const {
    entries.clear();
    for (const Piece& piece : std::ranges::equal_range(pieces_, column, {}, &Piece::column)) {
      for (std::size_t e = piece.run->first; e < piece.run->last; ++e)
        entries.push_back({piece.entries->names[e], piece.entries->values[e]});
    }
    // The objective may stand anywhere in a column that is otherwise in order.
    const auto row_of = [&](const Entry& e) { return rows_.row[e.name]; };
    std::erase_if(entries, [&](const Entry& e) { return row_of(e) == RowTable::kIgnored; });
    const auto cost = std::ranges::find(entries, RowTable::kObjective, row_of);
    if (cost != entries.end()) std::rotate(entries.begin(), cost, cost + 1);
    if (!std::ranges::is_sorted(entries, {}, row_of)) std::ranges::sort(entries, {}, row_of);
    return std::ranges::adjacent_find(entries, {}, &Entry::name);
  }

  bool write_column(Index column, std::vector<Entry>& entries, MatrixStorage::ColumnWriter writer) {
    if (const auto twice = gather(column, entries); twice != entries.end()) return false;
    for (const auto& [name, value] : entries) {
      if (rows_.row[name] == RowTable::kObjective) {
        section_.cost[column] = value;
      } else if (value != 0) {
        writer.add(rows_.row[name], value);
      }
    }
    return true;
  }

  // Entries do not keep their lines, so the text is read again to find this one's.
  [[noreturn]] void report_duplicate() const {
    std::vector<Entry> entries;
    Index column = 0;
    auto twice = gather(column, entries);
    while (twice == entries.end()) twice = gather(++column, entries);
    const std::string_view row = rows_.names[twice->name];
    int seen = 0;
    const char* place = nullptr;
    for (std::string_view rest = text_; seen < 2;) {
      const Fields fields(take_line(rest), layout_);
      if (fields.size() == 0 || fields[0] != section_.names[column]) continue;
      for (int f = 1; f < fields.size(); f += 2) seen += fields[f] == row ? 1 : 0;
      place = fields.place();
    }
    throw TextFault{place, fmt::format("column {} has a second entry in row {}",
                                       in_quotes(section_.names[column]), in_quotes(row))};
  }

  std::string_view text_;
  Layout layout_;
  const RowTable& rows_;
  ColumnsSection section_;
  std::vector<Piece> pieces_;
  std::vector<Index> nonzeros_;
};

}  // namespace

Index RowTable::find(std::string_view name, Index guess) const {
  const Index found = names.find(name, guess);
  if (found != NameTable::kUnknown) return found;
  throw TextFault{name.data(),
                  fmt::format("unknown row {}: it is not in the ROWS section", in_quotes(name))};
}

ColumnsSection read_columns(const TextFile& file, std::string_view& rest, Layout layout,
                            const RowTable& rows, bool relax) {
  Assembler assembler(rest, layout, rows);
  return assembler.assemble(parse_chunks(file, rest, layout, rows, relax));
}

}  // namespace denselp::io::mps
