#include "io/model_file.hpp"

#include <array>
#include <filesystem>
#include <fstream>

#include "io/mps/mps_reader.hpp"
#include "io/mps/mps_writer.hpp"
#include "io/npz/npz_reader.hpp"
#include "io/npz/npz_writer.hpp"
#include "parallel/memory.hpp"

namespace denselp::io {
namespace {

// Empty for a pipe, which cannot be read twice.
std::string first_bytes(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return "";
  std::array<char, 6> bytes{};
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), bytes.size());
  return {bytes.data(), static_cast<std::size_t>(file.gcount())};
}

Model read_any_format(const std::string& path, const ReadOptions& options) {
  const std::string start = first_bytes(path);
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6")) return read_npz(path, options);
  if (start == "\x93NUMPY")
    throw FileError(path, "holds a single array; save a model's arrays together with numpy.savez");
  if (start.starts_with("BZh") ||
      start.starts_with("\xFD"
                        "7zXZ") ||
      start.starts_with("\x28\xB5\x2F\xFD")) {
    throw FileError(path, "is compressed by bzip2, xz or zstd; decompress it, or use gzip");
  }
  return read_mps(TextFile::read(path), options);
}

}  // namespace

Model read_model(const std::string& path, const ReadOptions& options) {
  try {
    Model model = read_any_format(path, options);
    parallel::return_free_memory();
    validate(model);
    return model;
  } catch (const std::invalid_argument& fault) {
    throw FileError(path, fault.what());
  } catch (const parallel::OutOfMemory& fault) {
    throw FileError(path, fault.what());
  } catch (const std::bad_alloc&) {
    throw FileError(path, "there is not enough memory to read it");
  }
}

void write_model(const Model& model, const std::string& path) {
  OutputFile::check_writable(path);
  if (path.ends_with(".npz")) return write_npz(model, path);
  OutputFile file(path);
  write_mps(model, file);
  file.commit();
}

}  // namespace denselp::io
