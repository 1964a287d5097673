#include "io/files/zip_archive.hpp"

#include "io/files/file_error.hpp"

namespace denselp::io {

ZipArchive open_zip(const std::string& path, std::string_view bytes) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source == nullptr) throw std::bad_alloc();
  if (zip* archive = zip_open_from_source(source, ZIP_RDONLY, &error))
    return {archive, zip_discard};
  zip_source_free(source);
  const std::string cause = zip_error_code_zip(&error) == ZIP_ER_NOZIP
                                ? "its directory is missing, so it may be cut off"
                                : zip_error_strerror(&error);
  zip_error_fini(&error);
  throw FileError(path, "cannot be read as an .npz or ZIP archive: " + cause);
}

}  // namespace denselp::io
