#include "io/journal/appended_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "io/files/file_error.hpp"
#include "io/files/output_file.hpp"

namespace denselp::io {

AppendedFile::AppendedFile(std::string path, std::string_view text)
    : path_(std::move(path)), size_(std::ssize(text)) {
  OutputFile file(path_, {});
  file.write(text);
  file.commit();
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor_ < 0) throw unwritable(path_, errno);
}

AppendedFile::~AppendedFile() {
  fsync(descriptor_);
  close(descriptor_);
}

void AppendedFile::append(std::string_view line, bool flushed) {
  for (std::int64_t done = 0; done < std::ssize(line);) {
    const ssize_t written =
        pwrite(descriptor_, line.data() + done, line.size() - done, size_ + done);
    if (written < 0 && errno != EINTR) {
      const int cause = errno;
      [[maybe_unused]] const int status = ftruncate(descriptor_, size_);
      throw unwritable(path_, cause);
    }
    done += std::max<ssize_t>(written, 0);
  }
  size_ += std::ssize(line);
  if (flushed && fdatasync(descriptor_) != 0 && errno != EINVAL) throw unwritable(path_, errno);
}

}  // namespace denselp::io
