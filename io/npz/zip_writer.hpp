// A ZIP archive that libzip writes to an OutputFile.
#pragma once

#include "io/files/output_file.hpp"
#include "io/files/zip_archive.hpp"

namespace denselp::io {

// libzip's own way to write would leave its temporary file behind at a signal.
class ZipWriter {
 public:
  explicit ZipWriter(const std::string& path);
  ZipWriter(const ZipWriter&) = delete;
  ZipWriter& operator=(const ZipWriter&) = delete;

  // Stores the entry uncompressed. `serve` is called with `state` during `commit`.
  void add(const std::string& name, zip_source_callback serve, void* state);
  void commit();

 private:
  static zip_int64_t receive(void* self, void* data, zip_uint64_t length, zip_source_cmd_t command);
  zip_int64_t obey(void* data, zip_uint64_t length, zip_source_cmd_t command);
  void require(bool done) const;

  std::string path_;
  OutputFile file_;
  zip_uint64_t position_ = 0;
  zip_uint64_t size_ = 0;
  std::exception_ptr failure_;  // which must not pass through libzip
  ZipArchive archive_{nullptr, zip_discard};
};

}  // namespace denselp::io
