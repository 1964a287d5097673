#include "io/npz/archive.hpp"

#include <zip.h>

#include <algorithm>

#include "io/text/encoding.hpp"
#include "parallel/transpose.hpp"

namespace denselp::io {
namespace {

constexpr Index kEntriesPerBlock = 1 << 18;

zip* open_archive(const std::string& path, std::string_view bytes) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source == nullptr) throw std::bad_alloc();
  if (zip* archive = zip_open_from_source(source, ZIP_RDONLY, &error)) return archive;
  zip_source_free(source);
  const std::string cause = zip_error_code_zip(&error) == ZIP_ER_NOZIP
                                ? "its directory is missing, so it may be cut off"
                                : zip_error_strerror(&error);
  zip_error_fini(&error);
  throw FileError(path, "cannot be read as an .npz archive: " + cause);
}

// The checksum is compared only when a read passes the end.
void read_to_end(const npy::ReadBytes& read) { read(nullptr, 0); }

}  // namespace

NpzArchive::NpzArchive(std::string path, FileBytes bytes)
    : path_(std::move(path)),
      bytes_(std::move(bytes)),
      archive_(open_archive(path_, bytes_.view()), zip_discard) {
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

void NpzArchive::open(const std::string& name, const Use& use) const {
  if (!has(name)) throw error(name, "is missing");
  zip_stat_t status;
  zip_stat_index(archive_.get(), entries_.at(name), 0, &status);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), entries_.at(name), 0), zip_fclose);
  if (!file) throw error(name, fmt::format("cannot be read: {}", zip_strerror(archive_.get())));

  std::uint64_t consumed = 0;
  const npy::ReadBytes read = [&](char* out, std::size_t size) {
    char beyond = 0;
    const zip_int64_t got =
        out == nullptr ? zip_fread(file.get(), &beyond, 1) : zip_fread(file.get(), out, size);
    if (got < 0) throw error(name, fmt::format("is damaged: {}", zip_file_strerror(file.get())));
    if (static_cast<std::size_t>(got) != size) throw error(name, "is cut off");
    constexpr std::uint64_t kBetweenReleases = 1U << 24U;
    if ((consumed + size) / kBetweenReleases > consumed / kBetweenReleases)
      bytes_.release(bytes_.view());
    consumed += size;
  };
  try {
    const npy::Header header = npy::read_header(read);
    const double needed = header.count() * static_cast<double>(header.item_size);
    if (needed != static_cast<double>(status.size - consumed)) {
      throw error(name, fmt::format("has the shape {}, which needs {:.0f} bytes, but it holds {}",
                                    header.shape_text(), needed, status.size - consumed));
    }
    use(header, read);
  } catch (const std::invalid_argument& fault) {
    throw error(name, fault.what());
  }
}

npy::Header NpzArchive::header(const std::string& name) const {
  npy::Header found;
  open(name, [&](const npy::Header& header, const npy::ReadBytes& /*read*/) { found = header; });
  return found;
}

std::vector<double> NpzArchive::entries(const std::string& name) const {
  std::vector<double> values;
  open(name, [&](const npy::Header& header, const npy::ReadBytes& read) {
    parallel::require_memory(2 * sizeof(double) * header.count());
    values.resize(static_cast<std::size_t>(header.count()));
    npy::read_entries(header, read, std::ssize(values), values.data());
    read_to_end(read);
    if (!header.fortran_order || header.shape.size() != 2) return;
    const std::vector<double> stored = values;
    const Index rows = header.shape[0];
    const Index columns = header.shape[1];
    parallel::transpose({stored.data(), rows, columns, rows},
                        {values.data(), columns, rows, columns});
  });
  return values;
}

void NpzArchive::read_matrix(const std::string& name, parallel::MatrixView into) const {
  if (into.rows == 0 || into.columns == 0) return;
  open(name, [&](const npy::Header& header, const npy::ReadBytes& read) {
    if (header.fortran_order) {
      for (Index j = 0; j < into.columns; ++j)
        npy::read_entries(header, read, into.rows, into.column(j));
    } else {
      const Index height =
          std::min(into.rows, parallel::round_up(kEntriesPerBlock / into.columns + 1, 8));
      parallel::Buffer<double> block(height, into.columns);
      for (Index first = 0; first < into.rows; first += height) {
        const parallel::Range rows{first, std::min(into.rows, first + height)};
        npy::read_entries(header, read, rows.size() * into.columns, block.data());
        parallel::transpose({block.data(), into.columns, rows.size(), into.columns},
                            into.row_range(rows));
      }
    }
    read_to_end(read);
  });
}

}  // namespace denselp::io
