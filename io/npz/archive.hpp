// The arrays of an .npz file, which is a ZIP archive of .npy files, or of a folder of those. Each
// is streamed, so reading takes no memory beyond its destination. Faults throw FileError naming the
// array.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/files/file_bytes.hpp"
#include "io/files/file_error.hpp"
#include "io/npz/npy_format.hpp"
#include "parallel/dense/dense_matrix.hpp"

struct zip;

namespace denselp::io {

class NpzArchive {
 public:
  // With no bytes, the path is a folder.
  NpzArchive(std::string path, std::optional<FileBytes> bytes);

  std::vector<std::string> names() const;
  bool has(const std::string& name) const { return entries_.contains(name); }
  FileError error(const std::string& name, const std::string& cause) const;

  npy::Header header(const std::string& name) const;
  // In C order, whichever order the file has.
  std::vector<double> entries(const std::string& name) const;
  // Some columns of a two-dimensional array. What lies outside is passed over unread
  // unless it is compressed, and only a reader of everything can compare the checksum.
  void read_columns(const std::string& name, parallel::Range columns,
                    parallel::MatrixView into) const;

  // The entries of an array as they are stored, a part at a time.
  using Take = std::function<void(std::span<double>)>;
  // From that entry on. `use` may read another array in step.
  void read_in_parts(const std::string& name, Index first,
                     const std::function<void(const Take&)>& use) const;

 private:
  class Stream;
  template <class Use>
  void open(const std::string& name, const Use& use) const;

  std::string path_;
  std::optional<FileBytes> bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> entries_;
};

}  // namespace denselp::io
