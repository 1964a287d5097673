#include "io/npz/archive.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/files/zip_archive.hpp"
#include "io/text/encoding.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io {
namespace {

constexpr Index kEntriesPerBlock = 1 << 18;

// The first strip of rows touches every page of a new matrix, which takes long in a large one.
void transpose_by_slabs(parallel::ConstMatrixView from, parallel::MatrixView to) {
  constexpr Index kEntriesPerSlab = 1 << 24;
  const Index width = parallel::round_up(kEntriesPerSlab / to.stride + 1, 8);
  for (Index first = 0; first < to.columns; first += width) {
    const parallel::Range slab{first, std::min(to.columns, first + width)};
    parallel::transpose(from.row_range(slab), to.column_range(slab));
    parallel::count_work(slab.size() * to.stride);
  }
}

}  // namespace

// One array's bytes. Faults throw std::invalid_argument.
class NpzArchive::Stream {
 public:
  Stream(const NpzArchive& archive, const std::string& name)
      : bytes_(archive.bytes_ ? *archive.bytes_
                              : FileBytes::read(archive.path_ + "/" + name + ".npy")),
        size_(bytes_.view().size()) {
    if (!archive.archive_) return;
    zip_stat_t status;
    zip_stat_index(archive.archive_.get(), archive.entries_.at(name), 0, &status);
    size_ = status.size;
    can_seek_ = status.comp_method == ZIP_CM_STORE;
    entry_.reset(zip_fopen_index(archive.archive_.get(), archive.entries_.at(name), 0));
    if (!entry_)
      throw std::invalid_argument(
          fmt::format("cannot be read: {}", zip_strerror(archive.archive_.get())));
  }

  std::uint64_t left() const { return size_ - position_; }
  npy::ReadBytes reader() {
    return [this](char* out, std::size_t size) { read(out, size); };
  }

  void skip(std::uint64_t size) {
    if (size == 0) return;
    if (can_seek_ &&
        (!entry_ || zip_fseek(entry_.get(), static_cast<zip_int64_t>(size), SEEK_CUR) == 0)) {
      skipped_ = true;
      return advance(size);
    }
    std::vector<char> unwanted(std::min<std::uint64_t>(size, kEntriesPerBlock));
    for (; size > 0; size -= std::min<std::uint64_t>(size, unwanted.size()))
      read(unwanted.data(), std::min<std::uint64_t>(size, unwanted.size()));
  }

  // The checksum is compared only when a read passes the end.
  void finish() {
    skip(left());
    if (char beyond = 0; entry_ && !skipped_) check(zip_fread(entry_.get(), &beyond, 1), 0);
  }

 private:
  void read(char* out, std::size_t size) {
    constexpr std::size_t kLongestStep = 1U << 22U;
    for (std::size_t done = 0; done < size; done += kLongestStep) {
      const std::size_t step = std::min(kLongestStep, size - done);
      check(entry_ ? zip_fread(entry_.get(), out + done, step)
                   : static_cast<zip_int64_t>(bytes_.view().copy(out + done, step, position_)),
            step);
      advance(step);
    }
  }
  void check(zip_int64_t got, std::size_t wanted) const {
    if (got < 0)
      throw std::invalid_argument(fmt::format("is damaged: {}", zip_file_strerror(entry_.get())));
    if (static_cast<std::size_t>(got) != wanted) throw std::invalid_argument("is cut off");
  }
  void advance(std::uint64_t size) {
    constexpr std::uint64_t kBetweenReleases = 1U << 22U;
    if ((position_ + size) / kBetweenReleases > position_ / kBetweenReleases)
      bytes_.release(bytes_.view());
    position_ += size;
    parallel::count_work(static_cast<Index>(size));
  }

  FileBytes bytes_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry_{nullptr, zip_fclose};
  std::uint64_t size_;
  std::uint64_t position_ = 0;
  bool can_seek_ = true;
  bool skipped_ = false;
};

NpzArchive::NpzArchive(std::string path, std::optional<FileBytes> bytes)
    : path_(std::move(path)),
      bytes_(std::move(bytes)),
      archive_(bytes_ ? open_zip(path_, bytes_->view()) : ZipArchive(nullptr, zip_discard)) {
  if (!archive_) {
    std::error_code failure;
    for (const auto& file : std::filesystem::directory_iterator(path_, failure)) {
      if (file.path().extension() == ".npy") entries_.emplace(file.path().stem(), 0);
    }
    if (entries_.empty())
      throw FileError(path_, "is a folder, not a file, and holds no .npy arrays");
    return;
  }
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    const char* const stored = zip_get_name(archive_.get(), i, 0);
    std::string name = stored != nullptr ? stored : "";
    if (name.ends_with(".npy")) name.resize(name.size() - 4);
    if (!entries_.emplace(name, i).second) throw error(name, "is there twice");
  }
}

std::vector<std::string> NpzArchive::names() const {
  std::vector<std::string> names;
  names.reserve(entries_.size());
  for (const auto& entry : entries_) names.push_back(entry.first);
  return names;
}

FileError NpzArchive::error(const std::string& name, const std::string& cause) const {
  return {path_, fmt::format("the array {} {}", in_quotes(name), cause)};
}

template <class Use>
void NpzArchive::open(const std::string& name, const Use& use) const {
  if (!has(name)) throw error(name, "is missing");
  try {
    Stream stream(*this, name);
    const npy::Header header = npy::read_header(stream.reader());
    const double needed = header.count() * static_cast<double>(header.item_size);
    if (needed != static_cast<double>(stream.left())) {
      throw error(name, fmt::format("has the shape {}, which needs {:.0f} bytes, but it holds {}",
                                    header.shape_text(), needed, stream.left()));
    }
    use(header, stream);
  } catch (const std::invalid_argument& fault) {
    throw error(name, fault.what());
  }
}

npy::Header NpzArchive::header(const std::string& name) const {
  npy::Header found;
  open(name, [&](const npy::Header& header, Stream& /*stream*/) { found = header; });
  return found;
}

std::vector<double> NpzArchive::entries(const std::string& name) const {
  std::vector<double> values;
  open(name, [&](const npy::Header& header, Stream& stream) {
    parallel::require_memory(2 * sizeof(double) * header.count());
    values.resize(static_cast<std::size_t>(header.count()));
    npy::read_entries(header, stream.reader(), std::ssize(values), values.data());
    stream.finish();
    if (!header.fortran_order || header.shape.size() != 2) return;
    const std::vector<double> stored = values;
    const Index rows = header.shape[0];
    const Index columns = header.shape[1];
    parallel::transpose({stored.data(), rows, columns, rows},
                        {values.data(), columns, rows, columns});
  });
  return values;
}

void NpzArchive::read_in_parts(const std::string& name, Index first,
                               const std::function<void(const Take&)>& use) const {
  open(name, [&](const npy::Header& header, Stream& stream) {
    stream.skip(first * header.item_size);
    use([&](std::span<double> part) {
      try {
        npy::read_entries(header, stream.reader(), std::ssize(part), part.data());
      } catch (const std::invalid_argument& fault) {
        throw error(name, fault.what());
      }
    });
    stream.finish();
  });
}

void NpzArchive::read_columns(const std::string& name, parallel::Range columns,
                              parallel::MatrixView into) const {
  if (into.rows == 0 || into.columns == 0) return;
  open(name, [&](const npy::Header& header, Stream& stream) {
    const parallel::Range rows{0, into.rows};
    // The file is a sequence of lines, of which the same part of each is wanted.
    const parallel::Range lines = header.fortran_order ? columns : rows;
    const parallel::Range part = header.fortran_order ? rows : columns;
    const Index length = header.shape[header.fortran_order ? 0 : 1];
    const npy::ReadBytes read = stream.reader();
    Index gap = lines.begin * length + part.begin;
    const auto read_line = [&](double* out) {
      stream.skip(std::exchange(gap, length - part.size()) * header.item_size);
      npy::read_entries(header, read, part.size(), out);
    };
    if (header.fortran_order) {
      for (Index line = 0; line < lines.size(); ++line) read_line(into.column(line));
    } else {
      const Index height =
          std::min(into.rows, parallel::round_up(kEntriesPerBlock / into.columns + 1, 8));
      parallel::Buffer<double> block(height, into.columns);
      for (Index first = 0; first < into.rows; first += height) {
        const parallel::Range strip{first, std::min(into.rows, first + height)};
        for (Index line = 0; line < strip.size(); ++line) read_line(&block[line * into.columns]);
        transpose_by_slabs({block.data(), into.columns, strip.size(), into.columns},
                           into.row_range(strip));
      }
    }
    stream.finish();
  });
}

}  // namespace denselp::io
