#include "io/npz/zip_writer.hpp"

#include <algorithm>
#include <array>

#include "io/files/file_error.hpp"

namespace denselp::io {

ZipWriter::ZipWriter(const std::string& path) : path_(path), file_(path) {
  zip_source_t* const sink = zip_source_function_create(receive, this, nullptr);
  if (sink == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(sink, ZIP_CREATE | ZIP_TRUNCATE, nullptr));
  if (archive_) return;
  zip_source_free(sink);
  throw FileError(path_, "cannot be written: libzip does not begin an archive");
}

void ZipWriter::add(const std::string& name, zip_source_callback serve, void* state) {
  zip_source_t* const source = zip_source_function(archive_.get(), serve, state);
  const zip_int64_t index = zip_file_add(archive_.get(), name.c_str(), source, 0);
  if (index < 0) zip_source_free(source);
  require(index >= 0 && zip_set_file_compression(archive_.get(), index, ZIP_CM_STORE, 0) == 0);
}

void ZipWriter::commit() {
  require(zip_close(archive_.get()) == 0);
  static_cast<void>(archive_.release());  // zip_close has freed it
  file_.commit();
}

void ZipWriter::require(bool done) const {
  if (failure_) std::rethrow_exception(failure_);
  if (!done)
    throw FileError(path_, fmt::format("cannot be written: {}", zip_strerror(archive_.get())));
}

zip_int64_t ZipWriter::receive(void* self, void* data, zip_uint64_t length,
                               zip_source_cmd_t command) {
  auto& writer = *static_cast<ZipWriter*>(self);
  try {
    return writer.obey(data, length, command);
  } catch (...) {
    writer.failure_ = std::current_exception();
    return -1;
  }
}

// To a reader it is an empty file.
zip_int64_t ZipWriter::obey(void* data, zip_uint64_t length, zip_source_cmd_t command) {
  switch (command) {
    case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_WRITABLE;
    case ZIP_SOURCE_STAT:
      zip_stat_init(static_cast<zip_stat_t*>(data));
      static_cast<zip_stat_t*>(data)->size = 0;
      static_cast<zip_stat_t*>(data)->valid = ZIP_STAT_SIZE;
      return sizeof(zip_stat_t);
    case ZIP_SOURCE_ERROR: {
      constexpr std::array<int, 2> kCodes{ZIP_ER_WRITE, 0};
      std::ranges::copy(kCodes, static_cast<int*>(data));
      return sizeof kCodes;
    }
    case ZIP_SOURCE_WRITE:
      file_.write({static_cast<const char*>(data), length});
      position_ += length;
      size_ = std::max(size_, position_);
      return static_cast<zip_int64_t>(length);
    case ZIP_SOURCE_SEEK_WRITE: {
      const zip_int64_t to =
          zip_source_seek_compute_offset(position_, size_, data, length, nullptr);
      if (to < 0) return -1;
      file_.seek(to);
      position_ = to;
      return 0;
    }
    case ZIP_SOURCE_TELL_WRITE: return static_cast<zip_int64_t>(position_);
    default: return 0;
  }
}

}  // namespace denselp::io
