#include "io/batch/own_files.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

#include "core/model/names.hpp"
#include "io/batch/journal.hpp"
#include "io/files/file_error.hpp"

namespace denselp::io {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> solution_beginnings() {
  std::vector<std::string> all{"kind,name,value,dual,lower,upper,basis,ray"};
  for (const Status status :
       {Status::optimal, Status::infeasible, Status::unbounded, Status::time_limit,
        Status::iteration_limit, Status::interrupted, Status::numerical_failure}) {
    all.push_back(fmt::format("{{\n \"format\": 1,\n \"status\": \"{}\",\n \"objective\": ",
                              to_string(status)));
    all.push_back(fmt::format("status: {}, proved\n", to_string(status)));
    all.push_back(fmt::format("status: {}, not proved\n", to_string(status)));
  }
  return all;
}

// None unless it is an ordinary file that can be read.
std::optional<std::string> first_bytes(const std::string& path) {
  if (std::error_code ignored; !fs::is_regular_file(fs::symlink_status(path, ignored)))
    return std::nullopt;
  std::ifstream file(path, std::ios::binary);
  std::string bytes(128, '\0');
  file.read(bytes.data(), std::ssize(bytes));
  bytes.resize(file.gcount());
  return file.is_open() && !file.bad() ? std::optional(bytes) : std::nullopt;
}

bool could_begin_with(std::string_view bytes, std::string_view beginning) {
  const std::string_view before_zeros = bytes.substr(0, bytes.find_last_not_of('\0') + 1);
  return beginning.starts_with(before_zeros.substr(0, beginning.size()));
}

}  // namespace

bool is_foreign(const std::string& path, BatchFile kind) {
  if (std::error_code ignored; !fs::exists(fs::symlink_status(path, ignored))) return false;
  const std::optional<std::string> bytes = first_bytes(path);
  if (!bytes) return true;
  switch (kind) {
    case BatchFile::journal: return !is_journal(kBatchJournal, *bytes);
    case BatchFile::checkpoint: return !could_begin_with(*bytes, "{\n \"kind\": \"checkpoint\"");
    case BatchFile::summary:
      return !could_begin_with(*bytes, "file,status,objective,reference,difference,primal,dual,");
    case BatchFile::solution: break;
  }
  return std::ranges::none_of(solution_beginnings(), [&](const std::string& beginning) {
    return could_begin_with(*bytes, beginning);
  });
}

bool is_own_solution(const std::string& path) {
  const std::string bytes = first_bytes(path).value_or("");
  return std::ranges::any_of(solution_beginnings(), [&](const std::string& beginning) {
    return bytes.starts_with(beginning);
  });
}

std::string set_aside(const std::string& path) {
  std::error_code failure;
  std::string aside = path + ".kept";
  for (int number = 2; fs::exists(fs::symlink_status(aside, failure)); ++number)
    aside = fmt::format("{}.kept-{}", path, number);
  fs::rename(path, aside, failure);
  if (failure) throw unwritable(aside, failure.value());
  return aside;
}

}  // namespace denselp::io
