#include "apps/cli/common/output_paths.hpp"

#include <sys/stat.h>

#include <filesystem>
#include <map>
#include <set>

#include "io/files/file_bytes.hpp"
#include "io/files/file_error.hpp"
#include "io/files/output_file.hpp"

namespace denselp::cli {
namespace {

namespace fs = std::filesystem;

// With links resolved, as far as it exists.
std::string place_of(const std::string& path) {
  std::error_code failure;
  const fs::path absolute = fs::absolute(path, failure);
  const fs::path resolved = fs::weakly_canonical(absolute, failure);
  return failure ? absolute.lexically_normal() : resolved;
}

// The same for every name of a file. Empty for a device or a pipe, in which nothing is overwritten.
std::string identity_of(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0) return place_of(path);
  return S_ISREG(file.st_mode) ? fmt::format("{} {}", file.st_dev, file.st_ino) : "";
}

// Two hard links are two places, since each output is renamed into its own.
std::string destination_of(const std::string& path) {
  if (io::is_standard_output(path)) return place_of("/dev/stdout");
  std::error_code ignored;
  return fs::is_other(path, ignored) ? "" : place_of(path);
}

}  // namespace

void check_apart(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::map<std::string, std::string> read;
  for (const std::string& path : inputs) {
    if (!path.empty())
      read.emplace(identity_of(io::is_standard_input(path) ? "/dev/stdin" : path), path);
  }
  read.erase("");
  std::set<std::string> written;
  for (const std::string& path : outputs) {
    if (path.empty()) continue;
    const auto input = read.find(identity_of(io::is_standard_output(path) ? "/dev/stdout" : path));
    if (input != read.end()) {
      throw io::FileError(path,
                          fmt::format("is an input{}, and would be overwritten",
                                      input->second == path ? "" : " (" + input->second + ")"));
    }
    if (const std::string place = destination_of(path);
        !place.empty() && !written.insert(place).second)
      throw io::FileError(path, "is named for two outputs");
  }
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  check_apart(outputs, inputs);
  for (const std::string& path : outputs) {
    if (!path.empty()) io::OutputFile::check_writable(path);
  }
}

}  // namespace denselp::cli
