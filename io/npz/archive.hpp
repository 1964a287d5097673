// The arrays of an .npz file, which is a ZIP archive of .npy files. Each is streamed, so reading
// takes no memory beyond its destination. Faults throw FileError naming the array.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/file_error.hpp"
#include "io/npz/npy_format.hpp"
#include "io/text/file_bytes.hpp"
#include "parallel/dense_matrix.hpp"

struct zip;

namespace denselp::io {

class NpzArchive {
 public:
  NpzArchive(std::string path, FileBytes bytes);

  std::vector<std::string> names() const;
  bool has(const std::string& name) const { return entries_.contains(name); }
  FileError error(const std::string& name, const std::string& cause) const;

  npy::Header header(const std::string& name) const;
  // In C order, whichever order the file has.
  std::vector<double> entries(const std::string& name) const;
  // The destination must have as many entries as the array.
  void read_matrix(const std::string& name, parallel::MatrixView into) const;

 private:
  using Use = std::function<void(const npy::Header&, const npy::ReadBytes&)>;
  void open(const std::string& name, const Use& use) const;

  std::string path_;
  FileBytes bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> entries_;
};

}  // namespace denselp::io
