#include "io/files/decompression.hpp"

#include <algorithm>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filtering_streambuf.hpp>

#include "io/files/file_error.hpp"
#include "io/files/zip_archive.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestStep = 1U << 20U;
constexpr std::size_t kLongestMagic = 10;

constexpr std::streamsize kBufferBytes = 1U << 16U;

enum class Packing { none, gzip, bzip2, xz };

// A pipe is waited on only while its first bytes could be a magic number.
Packing packing_of(ByteSource& source) {
  const std::string_view first = source.peek(1).substr(0, 1);
  if (first != "\x1F" && first != "B" && first != "\xFD") return Packing::none;
  const std::string_view start = source.peek(kLongestMagic);
  if (start.starts_with("\x1F\x8B")) return Packing::gzip;
  if (start.starts_with("\3757zXZ\0"sv)) return Packing::xz;
  const std::string_view block = start.substr(std::min<std::size_t>(start.size(), 4));
  return start.starts_with("BZh") && (block.starts_with("1AY&SY") || block.starts_with("\x17rE8P"))
             ? Packing::bzip2
             : Packing::none;
}

struct Device : boost::iostreams::source {
  std::streamsize read(char* out, std::streamsize size) const {
    const std::size_t count = bytes->peek(1).copy(out, size);
    bytes->take(count);
    return count > 0 ? static_cast<std::streamsize>(count) : -1;
  }
  ByteSource* bytes;
};

// `read` gives a count, which is zero at the end.
template <class Read>
GrowingBytes all_of(std::size_t limit, const Read& read) {
  GrowingBytes bytes{limit};
  for (std::streamsize count = 1; count > 0; bytes.size += count) {
    count = read(bytes.room());
    parallel::count_work(count);
  }
  return bytes;
}

// Such as folders, and what macOS adds.
bool is_clutter(std::string_view name) {
  return name.ends_with('/') || name.starts_with("__MACOSX/") ||
         name.substr(name.rfind('/') + 1).starts_with('.');
}

}  // namespace

std::span<char> GrowingBytes::room() {
  if (size == capacity) {
    capacity = std::max<std::size_t>(2 * size, 1U << 14U);
    if (capacity > limit) throw std::bad_alloc();
    parallel::require_memory(static_cast<double>(capacity));
    char* const old = data.release();
    char* const grown = static_cast<char*>(std::realloc(old, capacity));
    data.reset(grown != nullptr ? grown : old);
    if (grown == nullptr) throw std::bad_alloc();
  }
  return {data.get() + size, std::min(capacity - size, kLargestStep)};
}

bool is_compressed(ByteSource& source) { return packing_of(source) != Packing::none; }

GrowingBytes decompressed(ByteSource& source, const std::string& path, std::size_t limit) {
  namespace streams = boost::iostreams;
  streams::filtering_istreambuf stream;
  switch (packing_of(source)) {
    case Packing::gzip:
      stream.push(streams::gzip_decompressor(15, kBufferBytes), kBufferBytes);
      break;
    case Packing::bzip2:
      stream.push(streams::bzip2_decompressor(false, kBufferBytes), kBufferBytes);
      break;
    case Packing::xz: stream.push(streams::lzma_decompressor(kBufferBytes), kBufferBytes); break;
    case Packing::none: break;
  }
  stream.push(Device{{}, &source}, kBufferBytes);
  try {
    return all_of(limit,
                  [&](std::span<char> out) { return stream.sgetn(out.data(), std::ssize(out)); });
  } catch (const std::ios_base::failure&) {
    throw FileError(path, "the compressed data is damaged or cut off, or other bytes follow it");
  }
}

GrowingBytes file_in_zip(zip* archive, std::uint64_t number, const std::string& path,
                         std::size_t limit) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive, number, 0),
                                                               zip_fclose);
  if (!file) throw FileError(path, fmt::format("cannot be unpacked: {}", zip_strerror(archive)));
  return all_of(limit, [&](std::span<char> out) {
    const zip_int64_t count = zip_fread(file.get(), out.data(), out.size());
    if (count < 0)
      throw FileError(path, fmt::format("is damaged: {}", zip_file_strerror(file.get())));
    return count;
  });
}

std::optional<GrowingBytes> only_file_in_zip(std::string_view bytes, const std::string& path,
                                             std::size_t limit) {
  if (!is_zip(bytes)) return std::nullopt;
  const ZipArchive archive = open_zip(path, bytes);
  std::optional<zip_uint64_t> only;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive.get(), 0); ++i) {
    const char* const stored = zip_get_name(archive.get(), i, 0);
    const std::string_view name = stored != nullptr ? stored : "";
    if (is_clutter(name)) continue;
    if (only || name.ends_with(".npy")) return std::nullopt;
    only = i;
  }
  if (!only) return std::nullopt;
  GrowingBytes unpacked = file_in_zip(archive.get(), *only, path, limit);
  BytesInMemory inner(unpacked.view());
  if (is_compressed(inner)) return decompressed(inner, path, limit);
  return unpacked;
}

}  // namespace denselp::io
