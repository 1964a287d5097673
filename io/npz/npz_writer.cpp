#include "io/npz/npz_writer.hpp"

#include <cstring>
#include <filesystem>
#include <list>

#include "core/matrix/matrix_storage.hpp"
#include "io/files/file_error.hpp"
#include "io/npz/npy_format.hpp"
#include "io/npz/npz_reader.hpp"
#include "io/npz/zip_writer.hpp"

namespace denselp::io {
namespace {

template <class Entry>
void append_entry(std::string& bytes, Entry entry) {
  static_assert(sizeof entry == 8);
  bytes.append(reinterpret_cast<const char*>(&entry), sizeof entry);
}

// An .npy file that is made a piece at a time while libzip reads it.
class ArraySource {
 public:
  struct Pieces {
    Index count;
    Index longest;  // in entries
    std::function<void(Index, std::string&)> append;
  };

  ArraySource(const std::vector<Index>& shape, char kind, Pieces pieces)
      : pieces_(std::move(pieces)),
        pending_(npy::header_bytes(shape, kind)),
        size_(pending_.size() + 8 * static_cast<std::size_t>(npy::Header{.shape = shape}.count())) {
    pending_.reserve(8 * pieces_.longest);  // no exception may pass through libzip
  }

  static zip_int64_t serve(void* self, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    auto& source = *static_cast<ArraySource*>(self);
    switch (command) {
      case ZIP_SOURCE_READ: return source.read(static_cast<char*>(data), length);
      case ZIP_SOURCE_STAT: return source.describe(*static_cast<zip_stat_t*>(data));
      case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_READABLE;
      default: return 0;
    }
  }

 private:
  zip_int64_t describe(zip_stat_t& status) const {
    constexpr time_t kFixedDate = 946'728'000;  // so that one model gives one file
    zip_stat_init(&status);
    status.size = size_;
    status.mtime = kFixedDate;
    status.valid = ZIP_STAT_SIZE | ZIP_STAT_MTIME;
    return sizeof status;
  }

  zip_int64_t read(char* out, std::size_t length) {
    while (sent_ == pending_.size() && next_piece_ < pieces_.count) {
      pending_.clear();
      sent_ = 0;
      pieces_.append(next_piece_++, pending_);
    }
    const std::size_t count = pending_.copy(out, length, sent_);
    sent_ += count;
    return static_cast<zip_int64_t>(count);
  }

  Pieces pieces_;
  std::string pending_;
  std::size_t size_;
  std::size_t sent_ = 0;
  Index next_piece_ = 0;
};

class ArrayWriter {
 public:
  explicit ArrayWriter(const std::string& path) : archive_(path) {}

  void add(const std::string& name, const std::vector<Index>& shape, char kind,
           ArraySource::Pieces pieces) {
    archive_.add(name + ".npy", ArraySource::serve,
                 &sources_.emplace_back(shape, kind, std::move(pieces)));
  }

  template <class Entry>
  void add_copy(const std::string& name, const std::vector<Index>& shape,
                const std::vector<Entry>& entries) {
    add(name, shape, std::is_integral_v<Entry> ? 'i' : 'f',
        {1, std::ssize(entries), [entries](Index /*piece*/, std::string& bytes) {
           for (const Entry entry : entries) append_entry(bytes, entry);
         }});
  }

  void commit() { archive_.commit(); }

 private:
  std::list<ArraySource> sources_;
  ZipWriter archive_;
};

// The full array suits more readers, so it gives way only where it is both large and mostly empty.
bool is_better_sparse(const Matrix& a, bool is_large) {
  constexpr double kMostlyEmpty = 0.05;
  const double entries = static_cast<double>(a.rows()) * static_cast<double>(a.columns());
  return is_large && static_cast<double>(a.nonzeros()) < kMostlyEmpty * entries;
}

void add_full(ArrayWriter& writer, const std::string& name, const Matrix& a) {
  const auto append = [&a](Index j, std::string& bytes) {
    bytes.assign(sizeof(double) * a.rows(), '\0');
    a.storage().column(j).for_nonzeros([&](Index i, double value) {
      std::memcpy(&bytes[i * sizeof value], &value, sizeof value);
    });
  };
  writer.add(name, {a.rows(), a.columns()}, 'f', {a.columns(), a.rows(), append});
}

void add_sparse(ArrayWriter& writer, const std::string& name, const Matrix& a) {
  std::vector<std::int64_t> starts{0};
  for (Index j = 0; j < a.columns(); ++j) {
    starts.push_back(starts.back());
    a.storage().column(j).for_nonzeros([&](Index /*i*/, double /*value*/) { ++starts.back(); });
  }
  const auto append_values = [&a](Index j, std::string& bytes) {
    a.storage().column(j).for_nonzeros(
        [&](Index /*i*/, double value) { append_entry(bytes, value); });
  };
  const auto append_rows = [&a](Index j, std::string& bytes) {
    a.storage().column(j).for_nonzeros(
        [&](Index i, double /*value*/) { append_entry<std::int64_t>(bytes, i); });
  };
  writer.add_copy<std::int64_t>(name + "_format", {}, {kSparseArraysFormat});
  writer.add_copy<std::int64_t>(name + "_shape", {2}, {a.rows(), a.columns()});
  writer.add_copy(name + "_indptr", {std::ssize(starts)}, starts);
  writer.add(name + "_indices", {starts.back()}, 'i', {a.columns(), a.rows(), append_rows});
  writer.add(name + "_data", {starts.back()}, 'f', {a.columns(), a.rows(), append_values});
}

void add_matrix(ArrayWriter& writer, const std::string& name, const Matrix& a, bool is_large) {
  is_better_sparse(a, is_large) ? add_sparse(writer, name, a) : add_full(writer, name, a);
}

}  // namespace

void write_npz(const Model& model, const std::string& path) {
  std::error_code ignored;
  if (path == "-" || path.ends_with(".gz") || std::filesystem::is_other(path, ignored))
    throw FileError(path, "an .npz archive needs a regular file, and no gzip");
  ArrayWriter writer(path);
  constexpr Index kLargeArray = 1 << 24;
  add_matrix(writer, "A", model.matrix, model.rows() * model.columns() > kLargeArray);
  // A full array is read back as a dense matrix, which a diagonal Q must not become.
  constexpr Index kLargeQ = 64;
  const bool has_large_q = model.columns() > kLargeQ;
  if (model.hessian.nonzeros() > 0) add_matrix(writer, "Q", model.hessian, has_large_q);
  if (model.hessian_factor.nonzeros() > 0)
    add_matrix(writer, "Q_factor", model.hessian_factor, has_large_q);
  writer.add_copy("c", {model.columns()}, model.cost);
  writer.add_copy("row_lower", {model.rows()}, model.row_lower);
  writer.add_copy("row_upper", {model.rows()}, model.row_upper);
  writer.add_copy("col_lower", {model.columns()}, model.column_lower);
  writer.add_copy("col_upper", {model.columns()}, model.column_upper);
  if (model.offset != 0) writer.add_copy<double>("offset", {}, {model.offset});
  if (model.sense == Sense::maximize) writer.add_copy<double>("maximize", {}, {1});
  writer.commit();
}

}  // namespace denselp::io
