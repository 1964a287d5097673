// Undoes gzip, bzip2, xz and a ZIP archive of one file, each told from its first bytes. The result
// may take half the available memory. Faults throw FileError, and std::bad_alloc beyond that limit.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct zip;

namespace denselp::io {

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // The bytes that have come and are not yet taken: at least that many, unless the input ends.
  virtual std::string_view peek(std::size_t least) = 0;
  virtual void take(std::size_t count) = 0;
};

class BytesInMemory : public ByteSource {
 public:
  explicit BytesInMemory(std::string_view bytes) : rest_(bytes) {}
  std::string_view peek(std::size_t /*least*/) override { return rest_.substr(0, 1U << 16U); }
  void take(std::size_t count) override { rest_.remove_prefix(count); }

 private:
  std::string_view rest_;
};

// It grows by realloc, which moves a large block's pages where a string would copy and fill them.
struct GrowingBytes {
  static constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max();

  // Where at least one more byte fits.
  std::span<char> room();
  std::string_view view() const { return {data.get(), size}; }

  std::size_t limit = kNoLimit;
  std::unique_ptr<char, void (*)(void*)> data{nullptr, std::free};
  std::size_t size = 0;
  std::size_t capacity = 0;
};

bool is_compressed(ByteSource& source);

// All of the source. It joins a file's members.
GrowingBytes decompressed(ByteSource& source, const std::string& path,
                          std::size_t limit = GrowingBytes::kNoLimit);

GrowingBytes file_in_zip(zip* archive, std::uint64_t number, const std::string& path,
                         std::size_t limit = GrowingBytes::kNoLimit);

// None unless the bytes are an archive of just one file, other than a NumPy array.
std::optional<GrowingBytes> only_file_in_zip(std::string_view bytes, const std::string& path,
                                             std::size_t limit = GrowingBytes::kNoLimit);

}  // namespace denselp::io
