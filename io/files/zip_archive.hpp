// ZIP archives, which libzip reads from memory.
#pragma once

#include <zip.h>

#include <memory>
#include <string>
#include <string_view>

namespace denselp::io {

using ZipArchive = std::unique_ptr<zip, void (*)(zip*)>;

inline bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

// The bytes must outlive it. Faults throw FileError.
ZipArchive open_zip(const std::string& path, std::string_view bytes);

}  // namespace denselp::io
